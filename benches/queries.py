"""Times SPARQL queries on loopback, beside Virtuoso, and compares the answers.

Run it through `benches/run`. docs/performance.md gives the method.
"""

import argparse
import contextlib
import gzip
import http.client
import json
import re
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from records import unpack
from server import serving

GRAPH = "urn:catalogue"
SETTINGS = """
[Database]
DatabaseFile = v.db
ErrorLogFile = v.log
TransactionFile = v.trx
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 340000
MaxDirtyBuffers = 250000
MaxQueryMem = 2G
ThreadsPerQuery = 2
CheckpointInterval = -1
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 10
[SPARQL]
ResultSetMaxRows = 1000000
"""
LOAD = f"ld_dir('.', '*.nt', '{GRAPH}'); rdf_loader_run(); checkpoint;"


class Answer(NamedTuple):
    milliseconds: float
    rows: list[list[tuple[str, str]]]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def virtuoso(folder: Path, dump: Path) -> Iterator[int]:
    sql, port = free_port(), free_port()
    (folder / "virtuoso.ini").write_text(SETTINGS.format(sql=sql, port=port))
    with gzip.open(dump) as source, (folder / "catalogue.nt").open("wb") as target:
        shutil.copyfileobj(source, target)
    process = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stderr=subprocess.DEVNULL)
    try:
        while process.poll() is None:
            with contextlib.suppress(ConnectionError):
                socket.create_connection(("127.0.0.1", port)).close()
                break
            time.sleep(0.5)
        # A new database has this account.
        load = ["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={LOAD}"]
        subprocess.run(load, check=True, capture_output=True)
        yield port
    finally:
        process.kill()
        process.wait()


def ask(port: int, form: dict[str, str], runs: int = 3) -> Answer:
    """The best time. The rows are sorted, and have only the text of each value."""
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "Accept": "application/sparql-results+json",
    }
    times = []
    for _ in range(runs):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        start = time.perf_counter()
        connection.request("POST", "/sparql", urlencode(form), headers)
        response = connection.getresponse()
        body = response.read()
        times.append(1000 * (time.perf_counter() - start))
        if response.status != 200:
            raise RuntimeError(f"{form['query']}: {body[:300]!r}")
    rows = json.loads(body)["results"]["bindings"]
    texts = [sorted((name, cell["value"]) for name, cell in row.items()) for row in rows]
    return Answer(min(times), sorted(texts))


def compare(files: list[Path], prologue: str, ours: int, theirs: int) -> None:
    print("\n| query | wemi, ms | Virtuoso, ms | ratio | rows | same |\n|---|---|---|---|---|---|")
    ratios = []
    for file in files:
        text = file.read_text()
        declared = set(re.findall(r"(?im)^PREFIX (\w+:)", text))
        lines = [line for line in prologue.splitlines() if line.split()[1] not in declared]
        query = "\n".join([*lines, text])
        own = ask(ours, {"query": query})
        peer = ask(theirs, {"query": query, "default-graph-uri": GRAPH})
        ratios.append(own.milliseconds / peer.milliseconds)
        same = "yes" if own.rows == peer.rows else "NO"
        times = f"{own.milliseconds:.1f} | {peer.milliseconds:.1f} | {ratios[-1]:.2f}"
        print(f"| {file.stem} | {times} | {len(own.rows):,} | {same} |", flush=True)
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("catalogue", type=Path, help="a folder of .mrc.gz files")
    parser.add_argument("queries", type=Path, nargs="+", help="folders of .rq files")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = unpack(sorted(arguments.catalogue.glob("*.mrc.gz")), folder / "records.mrc")
        release = folder / "release"
        build = [arguments.wemi, "build", source, "--out", release]
        subprocess.run(build, check=True, capture_output=True)
        with gzip.open(next(release.glob("current/**/*.ttl.gz")), "rt") as turtle:
            prefixes = re.findall(r"@prefix (\w+: <\S+>)", turtle.read(10_000))
        prologue = "\n".join(f"PREFIX {prefix}" for prefix in prefixes)
        with (
            virtuoso(folder, next(release.glob("current/**/*.nt.gz"))) as peer,
            serving([arguments.wemi, "serve", str(release)], "/health") as server,
        ):
            for queries in arguments.queries:
                compare(sorted(queries.glob("*.rq")), prologue, server.port, peer)


if __name__ == "__main__":
    main()
