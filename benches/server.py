"""Times `wemi serve` on loopback, beside `oxigraph serve-read-only`.

Run it through `benches/run`. docs/performance.md gives the method.
"""

import argparse
import contextlib
import http.client
import json
import random
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from records import unpack

SAMPLE = 300
# For each example query, a pattern that gives a text of the catalogue to put in place of its own.
FINDS = {
    "find-by-title": "[] frbrer:P3020 ?v",
    "find-by-identifier": "[] frbrer:P3028 ?v",
    "find-by-creator": "[] frbrer:P2009/frbrer:P3039 ?v",
    "find-by-responsibility": "[] frbrer:P2007/frbrer:P3043 ?v",
    "find-by-series": "[] frbrer:P2058/frbrer:P3001 ?v",
    "find-by-subject": "[] frbrer:P2023/rdfs:label ?v",
    "find-expressions-of-work": "[] frbrer:P2002/frbrer:P3001 ?v",
}
WRK = """
paths = {}
for line in io.lines("%s") do paths[#paths + 1] = line end
at = 0
request = function() at = at + 1; return wrk.format("GET", paths[at %% #paths + 1]) end
"""


class Server(NamedTuple):
    port: int
    process: int

    def get(self, paths: list[str]) -> list[tuple[float, bytes]]:
        """Each reply with its milliseconds, on one connection."""
        connection, replies = http.client.HTTPConnection("127.0.0.1", self.port), []
        for path in paths:
            start = time.perf_counter()
            connection.request("GET", path)
            response = connection.getresponse()
            body = response.read()
            if response.status != 200:
                raise RuntimeError(f"{path}: {response.status}")
            replies.append((1000 * (time.perf_counter() - start), body))
        return replies

    def sample(self, pattern: str, size: int = SAMPLE) -> list[str]:
        body = self.get([f"/sparql?query={quote(f'SELECT DISTINCT ?v {{ {pattern} }}')}"])[0][1]
        values = sorted(row["v"]["value"] for row in json.loads(body)["results"]["bindings"])
        return random.Random(1).sample(values, size)

    def p95(self, paths: list[str]) -> float:
        self.get(paths[:20])
        return sorted(taken for taken, _ in self.get(paths))[len(paths) * 95 // 100]

    def megabytes(self) -> int:
        """Its own memory. That of mapped files is the system's cache."""
        status = Path(f"/proc/{self.process}/status").read_text()
        return int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) * 1024 // 10**6

    def load(
        self, folder: Path, paths: list[str], clients: int, seconds: int
    ) -> "subprocess.Popen[str]":
        (folder / "paths").write_text("\n".join(paths))
        (folder / "wrk.lua").write_text(WRK % (folder / "paths"))
        flags = ["-t1", f"-c{clients}", f"-d{seconds}", "--timeout=30", "-s", f"{folder}/wrk.lua"]
        command = ["wrk", *flags, f"http://127.0.0.1:{self.port}"]
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


@contextlib.contextmanager
def serving(command: list[str], ready: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    process = subprocess.Popen([*command, "--bind", f"127.0.0.1:{port}"], stderr=subprocess.DEVNULL)
    try:
        while process.poll() is None:
            with contextlib.suppress(ConnectionError):
                Server(port, process.pid).get([ready])
                break
            time.sleep(0.01)
        yield Server(port, process.pid)
    finally:
        process.terminate()
        process.wait()


def outcome(load: "subprocess.Popen[str]") -> tuple[float, int]:
    """Requests a second, and how many failed."""
    report = load.communicate()[0]
    faults = re.findall(r"(?:Socket errors|responses):(.*)", report)
    return float(re.findall(r"Requests/sec: *([\d.]+)", report)[0]), sum(
        map(int, re.findall(r"\d+", " ".join(faults)))
    )


def pages(server: Server) -> tuple[list[str], list[str]]:
    kinds = ["frbrer:C1001", "frbrer:C1003", "frbrer:C1005", "frbrer:C1006", "frbrer:C1007"]
    entities = [iri for kind in kinds for iri in server.sample(f"?v a {kind}")]
    words = [re.findall(r"\w{4,}", title) for title in server.sample("[] frbrer:P3020 ?v", 1000)]
    searches = [" ".join(title[: 1 + at % 3]) for at, title in enumerate(words) if title]
    return [f"{urlsplit(iri).path}.html" for iri in entities], [
        f"/search?q={quote(it)}" for it in searches
    ]


def with_slip(search: str) -> str:
    """Two letters of the longest word change places."""
    words = unquote(search.partition("=")[2]).split()
    word = max(words, key=len)
    words[words.index(word)] = word[:2] + word[3] + word[2] + word[4:]
    return f"/search?q={quote(' '.join(words))}"


def queries(server: Server, name: str) -> list[str]:
    text = re.sub(r"# .*", "", Path(f"examples/queries/{name}.rq").read_text())
    start, _, end = text.split('"')
    return [
        f"?query={quote(start + json.dumps(value, ensure_ascii=False) + end)}"
        for value in server.sample(FINDS[name], 100)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument(
        "records", type=Path, help="the folder with catalogue/ and gpo-updates.mrc.gz"
    )
    arguments = parser.parse_args()
    wemi, files = arguments.wemi, sorted(arguments.records.glob("catalogue/*.mrc.gz"))

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def build(sources: list[Path], out: str) -> str:
            source = unpack(sources, folder / "records.mrc")
            subprocess.run(
                [wemi, "build", source, "--out", folder / out], check=True, capture_output=True
            )
            return str(folder / out)

        with serving([wemi, "serve", build(files[:1], "small")], "/health") as server:
            small = [server.p95(paths) for paths in pages(server)]
        release = build(files, "large")
        with serving([wemi, "serve", release], "/health") as server:
            print("| request | ms, 95th percentile | on the first tenth |\n|---|---|---|")
            entities, searches = pages(server)
            print(f"| entity page | {server.p95(entities):.1f} | {small[0]:.1f} |")
            print(f"| search | {server.p95(searches):.1f} | {small[1]:.1f} |")
            print(f"| search with a slip | {server.p95([*map(with_slip, searches)]):.1f} | |")
            mix = []
            for find in FINDS:
                mix += (own := queries(server, find))
                print(
                    f"| `{find}` | {server.p95([f'/sparql{it}' for it in own]):.1f} | |", flush=True
                )
            random.Random(1).shuffle(mix)

            ours = outcome(server.load(folder, [f"/sparql{it}" for it in mix], 4, 20))
            store, dump = str(folder / "store"), f"{release}/current/catalogue.nt.gz"
            subprocess.run(["oxigraph", "load", "--location", store, "--file", dump], check=True)
            subprocess.run(["oxigraph", "optimize", "--location", store], check=True)
            peer = ["oxigraph", "serve-read-only", "--location", store]
            with serving(peer, "/query?query=ASK%7B%7D") as oxigraph:
                theirs = outcome(oxigraph.load(folder, [f"/query{it}" for it in mix], 4, 20))
            print(f"\nQueries a second, and failures: wemi {ours}, oxigraph {theirs}", flush=True)

            # The updates may withdraw an entity, so only manifestations are asked for.
            paths = (
                [it for it in entities if "/manifestation/" in it]
                + searches
                + [f"/sparql{it}" for it in mix]
            )
            random.Random(1).shuffle(paths)
            memory, failures, rates = [server.megabytes()], 0, []
            rebuild = subprocess.Popen(
                [wemi, "build", *files, arguments.records / "gpo-updates.mrc.gz", "--out", release],
                stderr=subprocess.DEVNULL,
            )
            after = 0
            while after < 4:
                rate, failed = outcome(server.load(folder, paths, 64, 20))
                after += b"wemi_reloads_total 1" in server.get(["/metrics"])[0][1]
                memory.append(server.megabytes())
                rates.append(round(rate))
                failures += failed
                if rebuild.poll():
                    raise RuntimeError("the rebuild failed")
            print(
                f"64 clients across a rebuild: {failures} failed\nrequests a second: {rates}\nMB: {memory}"
            )


if __name__ == "__main__":
    main()
