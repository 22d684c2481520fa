"""Times stepping, whose cost must not grow with the steps that came before."""

import subprocess
import sys
import time
from dataclasses import dataclass

from meter import Meter
from reduction import ENDLESS_PROGRAM
from suite import BenchmarkError

FEW_STEPS, MANY_STEPS, FAR = 10_000, 100_000, 100_000_000


@dataclass(frozen=True)
class Growth:
    """The lists have one entry for each round."""

    job: str
    seconds: list[float]
    base: str
    base_seconds: list[float]


def after(steps: int) -> str:
    """The rule of that step of the endless program, and what it leads to. A turn of its loop is four steps."""
    turn, phase = divmod(steps, 4)
    if steps == 1:
        return "count\nif 0 < 0 then 0 else count (0 + 1)"
    return (
        f"count\nlet n = {turn - 1} + 1 in if n < 0 then 0 else count (n + 1)",
        f"+\nif {turn} < 0 then 0 else count ({turn} + 1)",
        f"<\nif false then 0 else count ({turn} + 1)",
        f"if, else\ncount ({turn} + 1)",
    )[phase]


def shown(steps: int) -> str:
    return f"-- step {steps}: {after(steps)}\n"


def on_the_command_line(compiler: str, rounds: int, meter: Meter) -> Growth:
    seconds: dict[int, list[float]] = {MANY_STEPS: [], FEW_STEPS: []}
    for _ in range(rounds):
        for steps, taken in seconds.items():
            expected = "count 0\n" + "".join(map(shown, range(1, steps + 1)))
            command = [compiler, "step", "--steps", str(steps), "-e", ENDLESS_PROGRAM]
            taken.append(meter.run(command, expected.encode()).cpu_seconds)
    return Growth(f"`step --steps {MANY_STEPS}`", seconds[MANY_STEPS], f"{FEW_STEPS:,} steps", seconds[FEW_STEPS])


def wait_for(loop: "subprocess.Popen[str]", command: str, expected: str) -> float:
    assert loop.stdin and loop.stdout
    began = time.perf_counter()
    print(command, file=loop.stdin, flush=True)
    answer = "".join(loop.stdout.readline() for _ in range(expected.count("\n")))
    seconds = time.perf_counter() - began
    if answer != expected:
        raise BenchmarkError(f"the loop answered {command} with {answer!r}, not {expected!r}")
    return seconds


def in_the_loop(compiler: str, rounds: int) -> Growth:
    far, one = [], []
    for _ in range(rounds):
        with subprocess.Popen([compiler], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as loop:
            wait_for(loop, f":step {ENDLESS_PROGRAM}", "count 0\n")
            far.append(wait_for(loop, f":step {FAR}", shown(FAR)))
            one.append(wait_for(loop, ":step", shown(FAR + 1)))
    return Growth("one more `:step` in the loop", one, f"the {FAR:,} before it", far)


def measure(compiler: str, rounds: int, meter: Meter) -> list[Growth]:
    print("measuring stepping", file=sys.stderr)
    return [on_the_command_line(compiler, rounds, meter), in_the_loop(compiler, rounds)]
