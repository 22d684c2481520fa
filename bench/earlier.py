"""Times one build of Lazuli beside another, to see what a change has cost."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import machines
import measure
import peers
import suite
import terms
from measure import Samples
from meter import Meter
from scores import Score

Pair = tuple[str, list[Samples]]


def built(compilers: list[str], names: list[str], meter: Meter, root: Path) -> Iterator[Pair]:
    ours, theirs = peers.lazuli(compilers[0]), replace(peers.lazuli(compilers[1]), folder="lazuli-earlier")
    for benchmark in suite.select(names):
        yield benchmark.name, [measure.prepare(benchmark, peer, meter, root) for peer in (ours, theirs)]


def in_process(compilers: list[str], root: Path) -> Iterator[Pair]:
    def pair(name: str, arguments: list[str], expected: bytes) -> Pair:
        return name, [Samples([compiler, *arguments], expected) for compiler in compilers]

    for term in terms.ALL:
        source = root / f"{term.name}.lam"
        source.write_text(term.lam(term.size))
        yield pair(f"reduce {term.name}", ["reduce", "--format", "size", str(source)], term.expected_output(term.size))
    engines = [(machine, "tak") for machine in machines.MACHINES] + [("interpreter", "queens"), ("native", "queens")]
    for machine, name in engines:
        arguments = ["run", "--no-cache", "--machine", machine, str(suite.PROGRAMS / f"{name}.lml")]
        yield pair(f"{machine}: {name}", arguments, suite.Benchmark(name).expected_output())


def against(compiler: str, other: str, names: list[str], rounds: int, meter: Meter, root: Path) -> list[Score]:
    """With no names, every program, and `reduce` and the machines too."""
    scores = []
    compilers = [compiler, other]
    for name, (ours, theirs) in [*built(compilers, names, meter, root), *([] if names else in_process(compilers, root))]:
        print(f"measuring {name} beside the other build", file=sys.stderr)
        measure.by_turns([ours, theirs], rounds, meter)
        scores.append(Score(name, ours, theirs))
    return scores
