"""Wall time and peak memory of a command."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    lines: int
    last_line: str


def median(
    command: list[str],
    runs: int,
    before: Callable[[], object] = lambda: None,
    keeps_output: bool = True,
) -> Run:
    results = []
    for _ in range(runs):
        before()
        results.append(measure(command, keeps_output))
    return sorted(results)[runs // 2]


def measure(command: list[str], keeps_output: bool = True) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as usage:
        # A child of this process would count our own memory as its peak.
        timed = ["time", "--quiet", "--format=%M", f"--output={usage.name}", *command]
        start = time.perf_counter()
        status = subprocess.run(
            timed,
            stdout=output if keeps_output else subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            check=False,
        ).returncode
        seconds = time.perf_counter() - start
        # wemi exits with 1 when the data does not conform.
        if status not in ((0, 1) if "validate" in command else (0,)):
            sys.exit(f"{command} failed")
        output.seek(0)
        lines = sum(block.count(b"\n") for block in iter(lambda: output.read(1 << 20), b""))
        output.seek(max(0, output.seek(0, os.SEEK_END) - 1000))
        last = output.read().decode(errors="replace").strip().rpartition("\n")[2]
        return Run(seconds, int(usage.read()) * 1024 / 1e6, lines, last)
