"""Times wemi on a MARC catalogue, beside `yaz-marcdump`, which only changes the carrier.

Run it through `benches/run`.
"""

import argparse
import gzip
import shutil
import tempfile
from pathlib import Path

from timing import median

PROFILES = [
    "model",
    "basic-record",
    "isbd-minimum",
    "isbd-intermediate",
    "isbd-national",
    "authority",
    "quality",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("catalogue", type=Path, help="a folder of .mrc.gz files")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    wemi, files = arguments.wemi, sorted(arguments.catalogue.glob("*.mrc.gz"))

    with tempfile.TemporaryDirectory() as folder:
        whole, first = f"{folder}/whole.mrc", f"{folder}/first.mrc"
        for name, parts in [(whole, files), (first, files[:1])]:
            with open(name, "wb") as plain:
                for part in parts:
                    with gzip.open(part) as packed:
                        shutil.copyfileobj(packed, plain)
        jobs = {
            "yaz-marcdump -o marcxml": ["yaz-marcdump", "-o", "marcxml", whole],
            "convert --to ntriples": [wemi, "convert", whole, "--to", "ntriples"],
            "convert --to ntriples, first file": [wemi, "convert", first, "--to", "ntriples"],
            "validate, all profiles": [wemi, "validate", whole]
            + [f"--shapes={profile}" for profile in PROFILES],
        }
        print("| job | seconds | peak MB |\n|---|---|---|")
        for job, command in jobs.items():
            run = median(command, arguments.runs)
            print(f"| {job} | {run.seconds:.1f} | {run.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
