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
REDUCTION_VERSION_COMMANDS = {"GHC": VERSION_COMMANDS["GHC"], "Coq": ["coqc", "-print-version"]}


def versions_of(tools: dict[str, list[str]]) -> str:
    return ", ".join(f"{name} {run_tool(command).split()[0]}" for name, command in tools.items())


def describe_conditions(versions: str, rounds: int) -> str:
    model = re.search(r"^model name\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    machine = f"{model[1] if model else 'unknown CPU'}, {len(os.sched_getaffinity(0))} cores"
    return f"Measured on {machine}; {versions}. Rounds: {rounds}."


def replace_block(page: str, name: str, content: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    before, _, rest = page.partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        raise BenchmarkError(f"{PAGE} lacks the markers {begin} and {end}")
    return f"{before}{begin}\n\n{content}\n\n{end}{after}"


def write_blocks(blocks: dict[str, str]) -> None:
    """Each goes between the markers that bear its name."""
    page = PAGE.read_text()
    for name, content in blocks.items():
        page = replace_block(page, name, content)
    PAGE.write_text(page)


def write_programs(tables: dict[str, str], charted: dict[Contest, list[Score]], rounds: int) -> None:
    conditions = describe_conditions(versions_of(VERSION_COMMANDS), rounds)
    picture = f"![Time and peak memory of each program, relative to GHC]({CHART.name})"
    write_blocks(tables | {"conditions": conditions, "chart": picture})
    CHART.write_text(chart.svg(charted, conditions))


def write_reduction(tables: dict[str, str], rounds: int) -> None:
    conditions = describe_conditions(versions_of(REDUCTION_VERSION_COMMANDS), rounds)
    write_blocks(tables | {"reduction-conditions": conditions})


def write_stepping(tables: dict[str, str], rounds: int) -> None:
    write_blocks(tables | {"stepping-conditions": describe_conditions("no peer", rounds)})


def write_machines(tables: dict[str, str], rounds: int) -> None:
    conditions = describe_conditions(versions_of({"OCaml": VERSION_COMMANDS["OCaml"]}), rounds)
    write_blocks(tables | {"machines-conditions": conditions})


def write_playground(tables: dict[str, str], browser: str, rounds: int) -> None:
    write_blocks(tables | {"playground-conditions": describe_conditions(f"Chromium {browser}", rounds)})
