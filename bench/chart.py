"""Draws the ratios against GHC as an SVG bar chart, with a panel for time and one for memory."""

from dataclasses import dataclass
from html import escape

from peers import Contest
from scores import Quantity, Score, mean

WIDTH, TOP, FOOT = 860, 92, 52
ROW_HEIGHT, BAR_HEIGHT, PANEL_WIDTH = 28, 10, 300
LARGEST_RATIO = 1.5  # longer bars are cut off here
TITLE = "Lazuli's figure over GHC's: shorter is better"
MEAN = "geometric mean"

STYLE = """
text { font: 12px sans-serif; fill: #1f2328 }
.small { font-size: 10px } .strong { font-weight: bold } .end { text-anchor: end } .middle { text-anchor: middle }
.paper { fill: #ffffff } .grid { stroke: #d8dee4 } .parity { stroke: #59636e }
.series0 { fill: #2f6fdb } .series1 { fill: #e69f2e }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .paper { fill: #0d1117 } .grid { stroke: #30363d } .parity { stroke: #9198a1 }
  .series0 { fill: #5b93f0 }
}
"""


@dataclass(frozen=True)
class Panel:
    title: str
    quantity: Quantity
    left: int

    def x(self, ratio: float) -> float:
        return self.left + PANEL_WIDTH * min(ratio, LARGEST_RATIO) / LARGEST_RATIO


PANELS = (Panel("CPU time", Score.time, 140), Panel("Peak memory", Score.memory, 510))


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{style}">{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" class="{style}"/>'


def axes(panel: Panel, bottom: int) -> list[str]:
    shapes = [text(panel.left, TOP - 12, panel.title, "strong")]
    for ratio in (0, 0.5, 1, LARGEST_RATIO):
        x, style = panel.x(ratio), "parity" if ratio == 1 else "grid"
        shapes.append(f'<path d="M{x:.1f} {TOP - 4}V{bottom}" class="{style}"/>')
        shapes.append(text(x, bottom + 14, f"{ratio:g}", "small middle"))
    return shapes


def bars(panel: Panel, series: int, scores: list[Score], labels: list[str]) -> list[str]:
    ratios = {score.program: panel.quantity(score).middle for score in scores} | {MEAN: mean(scores, panel.quantity)}
    shapes = []
    for row, label in enumerate(labels):
        if (ratio := ratios.get(label)) is not None:
            y = TOP + row * ROW_HEIGHT + series * (BAR_HEIGHT + 1)
            shapes.append(box(panel.left, y, panel.x(ratio) - panel.left, BAR_HEIGHT, f"series{series}"))
            figure = f"{ratio:.2f}" if ratio <= LARGEST_RATIO else f"» {ratio:.2f}"
            shapes.append(text(panel.x(ratio) + 4, y + BAR_HEIGHT - 1, figure, "small"))
    return shapes


def svg(standings: dict[Contest, list[Score]], caption: str) -> str:
    """Takes two contests, and orders the programs by their time in the first."""
    first = sorted(next(iter(standings.values())), key=lambda score: score.time().middle)
    labels = [*(score.program for score in first if not score.optimised_away()), MEAN]
    bottom = TOP + len(labels) * ROW_HEIGHT
    height = bottom + FOOT

    shapes = [box(0, 0, WIDTH, height, "paper"), text(16, 26, TITLE, "strong")]
    for row, label in enumerate(labels):
        y = TOP + row * ROW_HEIGHT + BAR_HEIGHT + 4
        shapes.append(text(PANELS[0].left - 10, y, label, "end strong" if label == MEAN else "end"))
    for panel in PANELS:
        shapes += axes(panel, bottom)
    for series, (contest, scores) in enumerate(standings.items()):
        x = 16 + 170 * series
        shapes += [box(x, 40, BAR_HEIGHT, BAR_HEIGHT, f"series{series}"), text(x + 16, 49, contest.title)]
        for panel in PANELS:
            shapes += bars(panel, series, scores, labels)
    shapes.append(text(16, height - 12, caption, "small"))

    size = f'width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>\n<style>{STYLE}</style>'
    return "\n".join([opening, *shapes, "</svg>\n"])
