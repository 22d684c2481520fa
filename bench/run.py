"""Runs the benchmarks beside their twins in other languages, and prints time and peak memory as ratios."""

import argparse
import sys
from pathlib import Path

import peers
import report
import suite
from measure import Meter


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the benchmarks to run (default: all)")
    parser.add_argument("--lazuli", type=Path, required=True, help="the compiler; programs are built beside it")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each program (default: 5)")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    return arguments


def run(compiler: Path, names: list[str], rounds: int) -> None:
    subject = peers.lazuli(str(compiler))
    benchmarks = suite.select(names)
    meter = Meter(compiler.parent / "bench")
    results: report.Results = {}
    for benchmark in benchmarks:
        print(f"measuring {benchmark.name}", file=sys.stderr)
        results[benchmark.name] = meter.compare(benchmark, [subject, *peers.RIVALS], rounds)

    for rival in peers.RIVALS:
        if any(rival in samples for samples in results.values()):
            print(f"\n{report.comparison(results, subject, rival)}")
    print(f"\nMedians of {rounds} rounds, with each ratio's range. A ratio below 1 favours {subject.name}.")


if __name__ == "__main__":
    options = parse_arguments()
    try:
        run(options.lazuli.resolve(), options.names, options.rounds)
    except (suite.BenchmarkError, OSError) as error:
        sys.exit(f"bench: {error}")
