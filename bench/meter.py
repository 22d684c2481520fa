"""Measures one run of a command, through meter.c."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from building import run_tool
from suite import BenchmarkError

SHORTEST_TIME = 1e-4  # keeps ratios finite


@dataclass(frozen=True)
class Reading:
    wall_seconds: float
    cpu_seconds: float
    mebibytes: float


class Meter:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._executable = folder / "meter"
        source = Path(__file__).resolve().with_name("meter.c")
        run_tool(["gcc", "-O2", "-static", str(source), "-o", str(self._executable)])

    def run(self, command: list[str], expected: bytes | None = None, folder: Path | None = None) -> Reading:
        """The command must succeed, and print `expected` if that is given."""
        with tempfile.NamedTemporaryFile("r") as report:
            metered = [str(self._executable), report.name, *command]
            result = subprocess.run(metered, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
            figures = report.read().split()
        if result.returncode != 0:
            complaint = result.stderr.decode(errors="replace")
            raise BenchmarkError(f"{' '.join(command)} ended with status {result.returncode}\n{complaint}")
        if expected is not None and result.stdout != expected:
            raise BenchmarkError(f"{' '.join(command)} printed {result.stdout[:200]!r}, not {expected[:200]!r}")
        wall, cpu, kibibytes = map(float, figures)
        return Reading(wall, max(cpu, SHORTEST_TIME), kibibytes / 1024)
