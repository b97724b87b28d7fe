"""Wall time and peak memory of a command."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    last_line: str


def median(command: list[str], runs: int) -> Run:
    return sorted(measure(command) for _ in range(runs))[runs // 2]


def measure(command: list[str]) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(max(0, output.seek(0, os.SEEK_END) - 1000))
        lines = output.read().decode(errors="replace").strip().splitlines()
    # wemi exits with 1 when the data does not conform.
    if os.waitstatus_to_exitcode(status) not in (0, 1) or not lines:
        sys.exit(f"{command[0]} failed")
    return Run(seconds, usage.ru_maxrss / 1024, lines[-1])
