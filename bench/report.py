"""Words the measurements as a Markdown table."""

from dataclasses import dataclass
from statistics import geometric_mean, median

from measure import Samples
from peers import Peer

Results = dict[str, dict[Peer, Samples]]


@dataclass(frozen=True)
class Ratio:
    """The median and the extremes of the ratios within each round."""

    middle: float
    low: float
    high: float

    @staticmethod
    def of(ours: list[float], theirs: list[float]) -> "Ratio":
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        return Ratio(median(ratios), min(ratios), max(ratios))

    def __str__(self) -> str:
        return f"{self.middle:.2f} ({self.low:.2f}-{self.high:.2f})"


def markdown(rows: list[list[str]]) -> str:
    """The first row is the heading. Every column but the first is set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    cells = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def comparison(results: Results, subject: Peer, rival: Peer) -> str:
    """A table of the benchmarks that the rival has; at least one must."""
    rows = [["program", subject.name, rival.name, "time ratio", subject.name, rival.name, "memory ratio"]]
    times, memories = [], []
    for name, samples in results.items():
        if rival not in samples:
            continue
        pair = ours, theirs = samples[subject], samples[rival]
        times.append(Ratio.of(ours.seconds, theirs.seconds))
        memories.append(Ratio.of(ours.mebibytes, theirs.mebibytes))
        seconds = [f"{median(side.seconds):.3f} s" for side in pair]
        sizes = [f"{median(side.mebibytes):.1f} MiB" for side in pair]
        rows.append([name, *seconds, str(times[-1]), *sizes, str(memories[-1])])
    time, memory = (f"{geometric_mean(ratio.middle for ratio in ratios):.2f}" for ratios in (times, memories))
    rows.append(["geometric mean", "", "", time, "", "", memory])
    return markdown(rows)
