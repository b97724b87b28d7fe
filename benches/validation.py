"""Times `wemi validate` beside other SHACL validators, on one data file and one shapes file.

Run it through `benches/run`, which builds wemi and installs the peers.
"""

import argparse
import gzip
import re
import shutil
import sys
import tempfile
from pathlib import Path

from timing import Run, median

# Each program reads the data and the shapes, validates, and prints its number of results.
PEERS = {
    "shacl": """
import sys, shacl
print(len(shacl.Shapes.from_file(sys.argv[2]).validate_file(sys.argv[1])))
""",
    "pyshifty": """
import pathlib, sys, rdflib, shifty
data, shapes = map(pathlib.Path, sys.argv[1:])
_, report, _ = shifty.validate(data, shapes, infer=False)
print(len(list(report.objects(None, rdflib.SH.result))))
""",
    "pyshacl": """
import sys, pyshacl, rdflib
_, report, _ = pyshacl.validate(sys.argv[1], shacl_graph=sys.argv[2])
print(len(list(report.objects(None, rdflib.SH.result))))
""",
}


def multiply(data: Path, larger: Path, times: int) -> None:
    """Writes the data several times over, each copy about nodes of its own."""
    with data.open("rb") as lines:
        subjects = {line.split(b" ", 1)[0] for line in lines}
    triple = re.compile(rb"(\S+) (\S+) (.*) \.\s*")

    def renamed(term: bytes, copy: int) -> bytes:
        if term.startswith(b"_:"):
            return b"%sx%d" % (term, copy)
        return b"%s-%d>" % (term[:-1], copy) if term in subjects else term

    shutil.copyfile(data, larger)
    with larger.open("ab") as out:
        for copy in range(1, times):
            with data.open("rb") as lines:
                for found in filter(None, map(triple.fullmatch, lines)):
                    subject, value = renamed(found[1], copy), renamed(found[3], copy)
                    out.write(b"%s %s %s .\n" % (subject, found[2], value))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("workload", type=Path, help="a folder with data.nt.gz and shapes.ttl")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=["shacl", "pyshifty"])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--times", type=int, default=10, help="how much larger the last run is")
    arguments = parser.parse_args()
    shapes = str(arguments.workload / "shapes.ttl")

    def wemi(data: Path) -> Run:
        return median([arguments.wemi, "validate", str(data), "--shapes", shapes], arguments.runs)

    with tempfile.TemporaryDirectory() as folder:
        data, larger = Path(folder, "data.nt"), Path(folder, "larger.nt")
        with gzip.open(arguments.workload / "data.nt.gz") as packed, data.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        medians = {"wemi": wemi(data)}
        for peer in arguments.peers:
            command = [sys.executable, "-c", PEERS[peer], str(data), shapes]
            medians[peer] = median(command, arguments.runs)
        multiply(data, larger, arguments.times)
        medians[f"wemi, {arguments.times} times the data"] = wemi(larger)

    ours = medians["wemi"]
    print("| validator | seconds | peak MB | time ratio | memory ratio | results |")
    print("|---|---|---|---|---|---|")
    for name, run in medians.items():
        print(
            f"| {name} | {run.seconds:.2f} | {run.megabytes:.0f} "
            f"| {run.seconds / ours.seconds:.1f} | {run.megabytes / ours.megabytes:.1f} "
            f"| {run.last_line} |"
        )


if __name__ == "__main__":
    main()
