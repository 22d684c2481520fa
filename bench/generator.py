"""Generates large Lazy ML programs, together with what they must print."""

from dataclasses import dataclass
from itertools import cycle
from random import Random
from string import Template

from stages import KINDS, MODULUS

# The seed depends on the arguments, so no compiler can know it.
OPENING = f"""\
let rec seed = 1 + length argv

and digest values = revitlist (\\value. \\total. (total * 31 + value) % {MODULUS}) values 0

and draws start n = [(start + i * i * 7919) % 1009 ;; i <- [1..n]]

and result0 = seed
"""

RESULT = "\nand result$n = stage$n result$previous\n"


@dataclass(frozen=True)
class Program:
    text: str
    output: str


def program(lines: int) -> Program:
    """A chain of stages, each of which takes the result of the one before, so all are needed."""
    random = Random(lines)
    parts, length, value = [OPENING], OPENING.count("\n"), 1
    kinds = cycle(KINDS)
    while length < lines:
        kind, number = next(kinds), len(parts)
        a, b, c = random.sample(range(2, 60), 3)
        parts.append(Template(kind.text + RESULT).substitute(n=number, previous=number - 1, a=a, b=b, c=c))
        length += parts[-1].count("\n")
        value = kind.model(value, a, b, c)
    return Program("".join(parts) + f'\nin itos result{len(parts) - 1} @ "\\n"\n', f"{value}\n")
