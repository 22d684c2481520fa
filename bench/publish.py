"""Writes the measurements into docs/performance.md and its chart."""

import os
import re
from pathlib import Path

import chart
from building import run_tool
from peers import Contest
from scores import Score
from suite import BenchmarkError

PAGE = Path(__file__).resolve().parent.parent / "docs" / "performance.md"
CHART = PAGE.with_suffix(".svg")

VERSION_COMMANDS = {
    "GHC": ["ghc", "--numeric-version"],
    "OCaml": ["ocamlopt", "-version"],
    "clang": ["clang-19", "-dumpversion"],
    "gcc": ["gcc", "-dumpfullversion"],
}


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    versions = ", ".join(f"{name} {run_tool(command).strip()}" for name, command in VERSION_COMMANDS.items())
    return f"{model[1] if model else 'unknown CPU'}, {len(os.sched_getaffinity(0))} cores; {versions}"


def replace_block(page: str, name: str, content: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    before, _, rest = page.partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        raise BenchmarkError(f"{PAGE} lacks the markers {begin} and {end}")
    return f"{before}{begin}\n\n{content}\n\n{end}{after}"


def write(tables: dict[str, str], charted: dict[Contest, list[Score]], rounds: int) -> None:
    """Each table goes between the markers that bear its name."""
    conditions = f"Measured on {describe_machine()}. Rounds: {rounds}."
    picture = f"![Time and peak memory of each program, relative to GHC]({CHART.name})"
    page = PAGE.read_text()
    for name, content in (tables | {"conditions": conditions, "chart": picture}).items():
        page = replace_block(page, name, content)
    PAGE.write_text(page)
    CHART.write_text(chart.svg(charted, conditions))
