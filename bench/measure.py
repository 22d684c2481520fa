"""Times the peers' versions of a benchmark, and checks what each prints."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from peers import Peer
from suite import Benchmark, BenchmarkError, build, compile_in


@dataclass
class Samples:
    """One entry for each round."""

    seconds: list[float] = field(default_factory=list)
    mebibytes: list[float] = field(default_factory=list)


class Meter:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._executable = folder / "meter"
        source = Path(__file__).resolve().with_name("meter.c")
        compile_in(folder, ["gcc", "-O2", "-static", str(source), "-o", str(self._executable)])

    def compare(self, benchmark: Benchmark, peers: list[Peer], rounds: int) -> dict[Peer, Samples]:
        """Runs the peers by turns, so that a change in the machine's load falls on all alike."""
        commands = {peer: build(benchmark, peer, self._folder) for peer in peers if benchmark.source(peer).exists()}
        expected = benchmark.expected_output()
        for command in commands.values():
            self._run(command, expected, Samples())  # warms the file cache

        samples = {peer: Samples() for peer in commands}
        order = list(commands)
        for _ in range(rounds):
            for peer in order:
                self._run(commands[peer], expected, samples[peer])
            order.reverse()
        return samples

    def _run(self, command: list[str], expected: bytes, samples: Samples) -> None:
        report = self._folder / "meter.out"
        result = subprocess.run(
            [self._executable, report, *command], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False
        )
        if result.returncode != 0:
            raise BenchmarkError(f"{command[0]} ended with status {result.returncode}")
        if result.stdout != expected:
            raise BenchmarkError(f"{command[0]} printed {result.stdout[:200]!r}, not {expected[:200]!r}")
        seconds, kibibytes = report.read_text().split()
        samples.seconds.append(float(seconds))
        samples.mebibytes.append(int(kibibytes) / 1024)
