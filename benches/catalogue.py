"""Times wemi on a MARC catalogue, beside yaz, mrrc and oxigraph.

Run it through `benches/run`.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from records import tenfold, unpack
from timing import Run, median

PROFILES = "model basic-record isbd-minimum isbd-intermediate isbd-national authority quality"
COUNT = "SELECT (COUNT(*) AS ?n) { ?m a frbrer:C1003 }"
MRRC = """
import mrrc, sys
config = mrrc.BibframeConfig()
for record in mrrc.MARCReader(open(sys.argv[1], "rb"), permissive=True):
    if record is not None:
        sys.stdout.write(mrrc.marc_to_bibframe(record, config).serialize("ntriples"))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi", help="a build with the on-disk store")
    parser.add_argument("catalogue", type=Path, help="a folder of .mrc.gz files")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--million", action="store_true", help="also the catalogue ten times over")
    arguments = parser.parse_args()
    wemi, files = arguments.wemi, sorted(arguments.catalogue.glob("*.mrc.gz"))

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole = str(unpack(files, folder / "whole.mrc"))
        first = str(unpack(files[:1], folder / "first.mrc"))
        out, triples = f"{folder}/out", f"{folder}/whole.nt"
        records = Path(whole).read_bytes().count(b"\x1d")

        def row(
            job: str,
            command: list[str],
            beside: Run | None = None,
            *,
            of: int = 0,
            runs: int = arguments.runs,
        ) -> Run:
            def clear() -> None:
                if command[1] != "query":
                    shutil.rmtree(out, ignore_errors=True)

            run = median(command, runs, clear)
            ratio = f"{run.seconds / beside.seconds:.2f}" if beside else ""
            each = f"{run.lines / of:.0f}" if of else ""
            print(
                f"| {job} | {run.seconds:.2f} | {ratio} | {run.megabytes:,.0f} | {each} |",
                flush=True,
            )
            return run

        def convert(source: str, form: str = "ntriples") -> list[str]:
            return [wemi, "convert", source, "--to", form]

        print("| job | seconds | ratio | peak MB | triples a record |\n|---|---|---|---|---|")
        yaz = row("A: `yaz-marcdump -o marcxml`", ["yaz-marcdump", "-o", "marcxml", whole])
        row("`yaz-marcdump -n`, to A", ["yaz-marcdump", "-n", whole], yaz)
        row(
            "mrrc to BIBFRAME N-Triples, to A", [sys.executable, "-c", MRRC, whole], yaz, of=records
        )
        ours = row("B: `convert --to ntriples`, to A", convert(whole), yaz, of=records)
        row("`convert --to turtle`, to B", convert(whole, "turtle"), ours)
        row("`convert --to jsonld`, to B", convert(whole, "jsonld"), ours)
        row("`convert` of the first tenth, to B", convert(first), ours)
        row("`convert` of the sample", convert("examples/catalogue"))
        shapes = [f"--shapes={profile}" for profile in PROFILES.split()]
        row("`validate` with all profiles, to B", [wemi, "validate", whole, *shapes], ours)

        median([*convert(whole), "-o", triples], 1)
        load = row("C: `oxigraph load`", ["oxigraph", "load", "-l", out, "-f", triples], runs=1)
        row("`build` on disk, to C", [wemi, "build", whole, "--out", out], load, runs=1)
        row("a first `query`", [wemi, "query", out, "--query", COUNT], runs=1)
        if arguments.million:
            large = str(tenfold(Path(whole), folder / "large.mrc"))
            row(
                "`convert` of a synthetic million, to B",
                convert(large),
                ours,
                of=10 * records,
                runs=1,
            )
            row("`build` of that on disk", [wemi, "build", large, "--out", out], runs=1)


if __name__ == "__main__":
    main()
