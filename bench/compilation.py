"""Times the compilers themselves, and checks the programs that they make."""

from dataclasses import dataclass
from pathlib import Path

import generator
from building import Build
from meter import Meter, Reading
from peers import GHC, Peer
from suite import Benchmark

SMALL_PROGRAM = Benchmark("sudoku")
LARGE_SIZES = (2_000, 5_000, 10_000, 20_000)


@dataclass(frozen=True)
class SmallBuild:
    """Wall seconds for each round, under Lazuli and under GHC."""

    program: str
    lines: int
    ours: list[float]
    theirs: list[float]


@dataclass(frozen=True)
class LargeBuild:
    lines: int
    reading: Reading


def time_build(source: Path, expected: bytes, peer: Peer, meter: Meter, root: Path) -> Reading:
    build = Build(source, peer, root)
    build.start_clean()
    reading = meter.run(build.command, folder=build.folder)
    meter.run([str(build.executable)], expected)
    return reading


def small(lazuli: Peer, rounds: int, meter: Meter, root: Path) -> SmallBuild:
    seconds: dict[Peer, list[float]] = {lazuli: [], GHC: []}
    for _ in range(rounds):
        for peer, times in seconds.items():
            reading = time_build(SMALL_PROGRAM.source(peer), SMALL_PROGRAM.expected_output(), peer, meter, root)
            times.append(reading.wall_seconds)
    lines = SMALL_PROGRAM.source(lazuli).read_text().count("\n")
    return SmallBuild(SMALL_PROGRAM.name, lines, seconds[lazuli], seconds[GHC])


def large(lazuli: Peer, lines: int, meter: Meter, root: Path) -> LargeBuild:
    program = generator.program(lines)
    source = root / f"generated{lines}.lml"
    root.mkdir(parents=True, exist_ok=True)
    source.write_text(program.text)
    return LargeBuild(program.text.count("\n"), time_build(source, program.output.encode(), lazuli, meter, root))
