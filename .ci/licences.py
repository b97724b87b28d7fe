"""Fails if a crate that goes into the command has no licence that lets us ship it."""

import re
import subprocess
import sys

# MPL-2.0 binds only its own files, and CECILL-B wants the credit that the README gives.
# The others ask for no more than a notice.
ALLOWED = {
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "bzip2-1.0.6",
    "CC0-1.0",
    "CDLA-Permissive-2.0",
    "CECILL-B",
    "ISC",
    "MIT",
    "MIT-0",
    "MPL-2.0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
}


def is_allowed(expression: str) -> bool:
    """Of an SPDX expression. An exception only ever allows more."""
    expression = re.sub(r" WITH [\w.-]+", "", expression.replace("/", " OR "))
    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(inner[0], "MIT" if is_allowed(inner[1]) else "refused")
    choices = [choice.split(" AND ") for choice in expression.split(" OR ")]
    return any(all(name.strip() in ALLOWED for name in choice) for choice in choices)


def main() -> None:
    command = "cargo tree --locked --all-features --edges normal --prefix none --format {p}|{l}"
    tree = subprocess.check_output(command.split(), text=True)
    crates = {line.removesuffix(" (*)") for line in tree.splitlines()}
    refused = sorted(crate for crate in crates if not is_allowed(crate.partition("|")[2]))
    if refused:
        sys.exit("These licences are not allowed:\n" + "\n".join(refused))
    print(f"The licences of {len(crates)} crates are allowed")


if __name__ == "__main__":
    main()
