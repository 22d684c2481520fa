"""Finds the benchmarks in programs/."""

from dataclasses import dataclass
from pathlib import Path

from peers import Peer

PROGRAMS = Path(__file__).resolve().parent / "programs"


class BenchmarkError(Exception):
    """Something that makes a measurement impossible or meaningless."""


@dataclass(frozen=True)
class Benchmark:
    name: str

    def source(self, peer: Peer) -> Path:
        return PROGRAMS / (self.name + peer.extension)

    def expected_output(self) -> bytes:
        return (PROGRAMS / f"{self.name}.expected").read_bytes()


def select(names: list[str]) -> list[Benchmark]:
    """The benchmarks with these names, or all of them if none is named."""
    known = sorted(path.stem for path in PROGRAMS.glob("*.lml"))
    for name in names:
        if name not in known:
            raise BenchmarkError(f"there is no benchmark {name}; there are {', '.join(known)}")
    return [Benchmark(name) for name in names or known]
