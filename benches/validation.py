"""Times `wemi validate` beside other SHACL validators, on one data file and one shapes file.

Run it through `benches/run`, which builds wemi and installs the peers.
"""

import argparse
import gzip
import shutil
import sys
import tempfile
from pathlib import Path

from timing import median

# Each program reads the data and the shapes, validates, and prints its number of results.
PEERS = {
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("workload", type=Path, help="a folder with data.nt.gz and shapes.ttl")
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=["pyshifty"])
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        data, shapes = f"{folder}/data.nt", str(arguments.workload / "shapes.ttl")
        with gzip.open(arguments.workload / "data.nt.gz") as packed, open(data, "wb") as plain:
            shutil.copyfileobj(packed, plain)
        commands = {"wemi": [arguments.wemi, "validate", data, "--shapes", shapes]}
        for peer in arguments.peers:
            commands[peer] = [sys.executable, "-c", PEERS[peer], data, shapes]
        medians = {name: median(command, arguments.runs) for name, command in commands.items()}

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
