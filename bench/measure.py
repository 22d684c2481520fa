"""Times the peers' versions of a benchmark, and checks what each prints."""

from dataclasses import dataclass, field
from pathlib import Path

from building import Build
from meter import Meter
from peers import Peer
from suite import Benchmark

NURSERY_FLAGS = ("-A1m", "-A4m", "-A32m", "-A256m", "-A1g")


@dataclass
class Samples:
    """The lists have one entry for each round."""

    command: list[str]
    nursery_flag: str = ""
    seconds: list[float] = field(default_factory=list)
    mebibytes: list[float] = field(default_factory=list)


def prepare(benchmark: Benchmark, peer: Peer, meter: Meter, root: Path) -> Samples:
    executable = str(Build(benchmark.source(peer), peer, root).make())
    if not peer.tunes_nursery:
        return Samples([executable])
    commands = {flag: [executable, "+RTS", flag, "-RTS"] for flag in NURSERY_FLAGS}
    best = min(commands, key=lambda flag: meter.run(commands[flag], benchmark.expected_output()).cpu_seconds)
    return Samples(commands[best], best)


def compare(benchmark: Benchmark, peers: list[Peer], rounds: int, meter: Meter, root: Path) -> dict[Peer, Samples]:
    """Runs the peers by turns, so that a change in the machine's load falls on all alike."""
    results = {peer: prepare(benchmark, peer, meter, root) for peer in peers}
    order = list(results.values())
    for _ in range(rounds):
        for samples in order:
            reading = meter.run(samples.command, benchmark.expected_output())
            samples.seconds.append(reading.cpu_seconds)
            samples.mebibytes.append(reading.mebibytes)
        order.reverse()
    return results
