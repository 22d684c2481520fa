"""Finds the benchmarks in programs/, and builds them."""

import subprocess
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


def compile_in(folder: Path, command: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise BenchmarkError(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr}")


def build(benchmark: Benchmark, peer: Peer, root: Path) -> list[str]:
    """Builds a peer's version of a benchmark under `root`, and gives the command that runs it."""
    folder = root / "".join(c if c.isalnum() else "_" for c in peer.name) / benchmark.name
    executable = folder / benchmark.name
    compile_in(folder, [word.format(source=benchmark.source(peer), executable=executable) for word in peer.build])
    return [str(executable), *peer.arguments]
