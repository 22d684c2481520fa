"""Words the measurements as Markdown tables."""

from statistics import median

from compilation import LargeBuild, SmallBuild
from peers import Contest
from reduction import Wait
from scores import Quantity, Ratio, Score, mean
from stepping import Growth


def markdown(rows: list[list[str]]) -> str:
    """The first row is the heading. Every column but the first is set to the right; empty columns are left out."""
    rows = [list(row) for row in zip(*(column for column in zip(*rows) if any(column[1:])))]
    widths = [max(map(len, column)) for column in zip(*rows)]
    cells = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def mean_cell(scores: list[Score], quantity: Quantity) -> str:
    value = mean(scores, quantity)
    return "" if value is None else f"{value:.2f}"


def comparison(names: tuple[str, str], scores: list[Score]) -> str:
    rows = [["program", "+RTS", *names, "time ratio", *names, "memory ratio"]]
    for score in scores:
        label = score.program + (" †" if score.optimised_away() else "")
        seconds = [f"{median(side.seconds):.3f} s" for side in (score.ours, score.theirs)]
        sizes = [f"{median(side.mebibytes):.1f} MiB" for side in (score.ours, score.theirs)]
        rows.append([label, score.theirs.nursery_flag, *seconds, str(score.time()), *sizes, str(score.memory())])
    rows.append(["geometric mean", "", "", "", mean_cell(scores, Score.time), "", "", mean_cell(scores, Score.memory)])
    if any(score.optimised_away() for score in scores):
        return markdown(rows) + "\n\n† A compiler removed the work, so the program is left out of the means."
    return markdown(rows)


def summary(standings: dict[Contest, list[Score]]) -> str:
    rows = [["geometric means", "programs", "time ratio", "memory ratio", "worst time ratio"]]
    for contest, scores in standings.items():
        worst = max(scores, key=lambda score: score.time().middle)
        counted = sum(not score.optimised_away() for score in scores)
        means = [mean_cell(scores, Score.time), mean_cell(scores, Score.memory)]
        rows.append([contest.title, str(counted), *means, f"{worst.time().middle:.2f} ({worst.program})"])
    return markdown(rows)


def small_build(build: SmallBuild) -> str:
    seconds = [f"{median(side):.2f} s" for side in (build.ours, build.theirs)]
    row = [build.program, str(build.lines), *seconds, str(Ratio.of(build.ours, build.theirs))]
    return markdown([["program", "lines", "lazuli build", "ghc -O2", "time ratio"], row])


def large_builds(builds: list[LargeBuild]) -> str:
    rows = [["lines", "lazuli build", "time per line", "peak memory"]]
    for build in builds:
        seconds, size = build.reading.wall_seconds, f"{build.reading.mebibytes:.0f} MiB"
        rows.append([f"{build.lines:,}", f"{seconds:.2f} s", f"{1000 * seconds / build.lines:.2f} ms", size])
    return markdown(rows)


def waits(heading: str, jobs: list[Wait]) -> str:
    rows = [[heading, "median", "slowest"]]
    for each in jobs:
        seconds = median(each.wall_seconds), max(each.wall_seconds)
        rows.append([each.job, *(f"{time:.2f} s" if time >= 0.1 else f"{1000 * time:.1f} ms" for time in seconds)])
    return markdown(rows)


def growths(jobs: list[Growth]) -> str:
    rows = [["job", "time", "against", "time", "ratio"]]
    for each in jobs:
        ours, base = (f"{1000 * median(seconds):.1f} ms" for seconds in (each.seconds, each.base_seconds))
        ratio = Ratio.of(each.seconds, each.base_seconds)
        rows.append([each.job, ours, each.base, base, f"{ratio.middle:.3g} ({ratio.low:.3g}-{ratio.high:.3g})"])
    return markdown(rows)
