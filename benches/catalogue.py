"""Times wemi on a MARC catalogue, beside yaz and mrrc.

Run it through `benches/run`.
"""

import argparse
import shutil
import sys
import tempfile
import time
from pathlib import Path

from queries import ask
from records import copied, extremes, unpack
from server import serving
from timing import Run, median

PROFILES = "model basic-record isbd-minimum isbd-intermediate isbd-national authority quality"
COUNT = "SELECT (COUNT(*) AS ?n) { ?m a frbrer:C1003 }"
SAMPLE = "examples/catalogue"
MRRC = """
import mrrc, sys
config = mrrc.BibframeConfig()
for record in mrrc.MARCReader(open(sys.argv[1], "rb"), permissive=True):
    if record is not None:
        sys.stdout.write(mrrc.marc_to_bibframe(record, config).serialize("ntriples"))
"""


class Table:
    def __init__(self, wemi: str, runs: int) -> None:
        self.wemi = wemi
        self.runs = runs
        print("| job | seconds | times as long as | target | peak MB |\n|---|---|---|---|---|")

    def row(
        self,
        job: str,
        command: list[str],
        peer: tuple[str, Run] | None = None,
        target: str = "",
        runs: int = 0,
    ) -> Run:
        def clear() -> None:
            if "--out" in command:
                shutil.rmtree(command[-1], ignore_errors=True)

        run = median(command, runs or self.runs, clear, keeps_output=False)
        ratio = f"{run.seconds / peer[1].seconds:.1f} × {peer[0]}" if peer else ""
        cells = [job, f"{run.seconds:.3f}", ratio, target, f"{run.megabytes:,.0f}"]
        print(f"| {' | '.join(cells)} |", flush=True)
        return run

    def convert(self, source: object, form: str = "ntriples") -> list[str]:
        return [self.wemi, "convert", str(source), "--to", form]

    def build(self, source: object, out: Path) -> list[str]:
        return [self.wemi, "build", str(source), "--out", str(out)]

    def openings(self, sample: Path, release: Path) -> None:
        for command, words in [("query", ["--query", COUNT]), ("find", ["history"])]:
            job = f"A first `{command}`"
            small = self.row(
                f"{job} on the sample", [self.wemi, command, str(sample), *words], runs=9
            )
            peer = ("the sample", small)
            self.row(job, [self.wemi, command, str(release), *words], peer, "5 ×", runs=9)


def serve_million(wemi: str, release: Path, queries: Path) -> None:
    start = time.perf_counter()
    with serving([wemi, "serve", str(release)], "/") as server:
        seconds = time.perf_counter() - start
        print(f"\n`serve` answers after {seconds:.2f} s, in {server.megabytes()} MB of its own")
        times = {
            file.stem: ask(server.port, {"query": file.read_text()}, 1).milliseconds
            for file in sorted(queries.glob("*.rq"))
        }
        slowest = max(times, key=times.__getitem__)
        print(f"All {len(times)} queries answer, the slowest in {times[slowest]:.0f} ms: {slowest}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("catalogue", type=Path, help="a folder of .mrc.gz files")
    parser.add_argument("queries", type=Path, help="a folder of .rq files")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--million", action="store_true", help="also the catalogue ten times over")
    parser.add_argument("--five-million", action="store_true", help="needs 60 GB of disk")
    arguments = parser.parse_args()
    table = Table(arguments.wemi, arguments.runs)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole = unpack(sorted(arguments.catalogue.glob("*.mrc.gz")), folder / "whole.mrc")
        marcdump = ["yaz-marcdump", "-o", "marcxml", str(whole)]
        yaz = ("yaz", table.row("`yaz-marcdump -o marcxml`", marcdump))
        table.row("mrrc to BIBFRAME", [sys.executable, "-c", MRRC, str(whole)], yaz, runs=1)
        ours = ("`convert`", table.row("`convert --to ntriples`", table.convert(whole), yaz, "1 ×"))
        table.row("`convert --to turtle`", table.convert(whole, "turtle"), ours)
        table.row("`convert --to jsonld`", table.convert(whole, "jsonld"), ours)
        shapes = [f"--shapes={profile}" for profile in PROFILES.split()]
        table.row(
            "`validate` with all profiles", [table.wemi, "validate", str(whole), *shapes], ours
        )
        built = table.row("`build`", table.build(whole, folder / "release"), yaz, "3 ×, 600 MB")
        table.row("`build` of the sample", table.build(SAMPLE, folder / "sample"))
        table.openings(folder / "sample", folder / "release")
        for extreme in extremes(folder):
            plain = median(table.convert(extreme.plain), 1, keeps_output=False)
            peer = (extreme.plain_name, plain)
            table.row(f"`convert` of {extreme.name}", table.convert(extreme.path), peer, runs=1)
        if arguments.million:
            million = table.build(copied(whole, folder / "large.mrc", 10), folder / "large")
            job = "`build` of a synthetic million"
            table.row(job, million, ("`build`", built), "12 ×, 2,000 MB", runs=1)
            serve_million(table.wemi, folder / "large", arguments.queries)
        if arguments.five_million:
            five = table.build(copied(whole, folder / "large.mrc", 50), folder / "large")
            table.row("`build` of five million", five, ("`build`", built), "8,000 MB", runs=1)


if __name__ == "__main__":
    main()
