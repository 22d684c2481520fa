"""Runs the benchmarks beside their twins in other languages, and prints time and peak memory as ratios."""

import argparse
import sys
from pathlib import Path

import compilation
import earlier
import machines
import measure
import peers
import playground
import publish
import report
import scores
import stepping
import suite
from meter import Meter
from peers import Contest
from reduction import Reductions

CHARTED = ("ghc", "ghc-tuned")


def parse_arguments() -> argparse.Namespace:
    known = list(peers.contests(""))
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the benchmarks to run (default: all)")
    parser.add_argument("--lazuli", type=Path, required=True, help="the compiler")
    parser.add_argument("--peers", metavar="A,B", help=f"some of {','.join(known)} (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="timed runs of each program (default: 3)")
    parser.add_argument("--compilation", action="store_true", help="measure compile times, and only what else is named")
    parser.add_argument("--reduction", action="store_true", help="measure `reduce`, and only what else is named")
    parser.add_argument("--stepping", action="store_true", help="measure `step` and the loop's `:step`, likewise")
    parser.add_argument("--machines", action="store_true", help="measure the abstract machines, likewise")
    parser.add_argument("--playground", action="store_true", help="measure the page in Chromium, likewise")
    parser.add_argument("--against", type=Path, metavar="LAZULI", help="measure only beside this other build")
    parser.add_argument("--build-dir", type=Path, help="for the executables (default: bench/ beside the compiler)")
    parser.add_argument("--write-docs", action="store_true", help="rewrite docs/performance.md and its chart")
    options = parser.parse_args()

    chose_programs = bool(options.names or options.peers)
    chose_parts = options.compilation or options.reduction or options.stepping or options.machines or options.playground
    everything = not chose_programs and not chose_parts
    if options.write_docs and (chose_programs or options.compilation):
        parser.error("--write-docs needs a whole run, or only --reduction, --stepping, --machines or --playground")
    if options.against and (options.peers or chose_parts or options.write_docs):
        parser.error("--against takes only the names of benchmarks, --rounds and --build-dir")
    options.compilation |= everything
    options.stepping |= everything
    options.reduction |= everything
    options.machines |= everything
    options.playground |= everything
    options.peers = options.peers.split(",") if options.peers else known if everything or chose_programs else []
    for peer in options.peers:
        if peer not in known:
            parser.error(f"there is no peer {peer}; there are {', '.join(known)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def measure_programs(
    names: list[str], contests: list[Contest], rounds: int, meter: Meter, root: Path
) -> scores.Results:
    results: scores.Results = {}
    for benchmark in suite.select(names):
        entered = [contest for contest in contests if benchmark.source(contest.rival).exists()]
        entrants = dict.fromkeys(peer for contest in entered for peer in (contest.subject, contest.rival))
        if entrants:
            print(f"measuring {benchmark.name}", file=sys.stderr)
            results[benchmark.name] = measure.compare(benchmark, list(entrants), rounds, meter, root)
    return results


class Tables(dict[str, str]):
    """By the names of their places in the docs."""

    def show(self, key: str, title: str, table: str) -> None:
        self[key] = table
        print(f"\n{title}\n\n{table}", flush=True)


def run_programs(options: argparse.Namespace, compiler: Path, meter: Meter, root: Path) -> None:
    contests = {key: contest for key, contest in peers.contests(str(compiler)).items() if key in options.peers}
    tables = Tables()
    results = measure_programs(options.names, list(contests.values()), options.rounds, meter, root)
    standings: dict[Contest, list[scores.Score]] = {}
    for key, contest in contests.items():
        if scored := scores.of_contest(results, contest):
            standings[contest] = scored
            tables.show(key, contest.title, report.comparison((contest.subject.name, contest.rival.name), scored))
    if standings:
        tables.show("summary", "Summary: a ratio below 1 favours Lazuli", report.summary(standings))
    elif contests:
        raise suite.BenchmarkError("these peers have no twins of these benchmarks")

    if options.compilation:
        lazuli, scratch = peers.lazuli(str(compiler)), root / "compilation"
        small = compilation.small(lazuli, options.rounds, meter, scratch)
        tables.show("small-build", "Compiling a small program", report.small_build(small))
        large = [compilation.large(lazuli, lines, meter, scratch) for lines in compilation.LARGE_SIZES]
        tables.show("large-builds", "Compiling generated programs", report.large_builds(large))

    if options.write_docs:
        publish.write_programs(tables, {contests[key]: standings[contests[key]] for key in CHARTED}, options.rounds)


def run_reduction(options: argparse.Namespace, compiler: Path, meter: Meter, root: Path) -> None:
    reductions = Reductions(str(compiler), options.rounds, meter, root / "reduction")
    tables = Tables()
    ghc, uncounted = reductions.against_ghc()
    tables.show("reduction-ghc", "Normalising, against GHC -O2", report.comparison(("Lazuli", "GHC"), ghc))
    tables.show("counting", "The cost of counting steps", report.comparison(("counted", "uncounted"), uncounted))
    coq = reductions.against_coq()
    tables.show("reduction-coq", "Normalising, against Coq's vm_compute", report.comparison(("Lazuli", "Coq"), coq))
    tables.show("waits", "Waiting for an answer", report.waits("lazuli reduce -e", reductions.waits()))
    if options.write_docs:
        publish.write_reduction(tables, options.rounds)


def run_stepping(options: argparse.Namespace, compiler: Path, meter: Meter) -> None:
    tables = Tables()
    tables.show("stepping", "Stepping", report.growths(stepping.measure(str(compiler), options.rounds, meter)))
    if options.write_docs:
        publish.write_stepping(tables, options.rounds)


def run_against(options: argparse.Namespace, compiler: Path, meter: Meter, root: Path) -> None:
    other = options.against.resolve()
    scored = earlier.against(str(compiler), str(other), options.names, options.rounds, meter, root)
    Tables().show("earlier", f"Against {other}", report.comparison(("this", "that"), scored))


def run_machines(options: argparse.Namespace, compiler: Path, meter: Meter, root: Path) -> None:
    tables = Tables()
    scored = machines.against_bytecode(str(compiler), options.rounds, meter, root)
    tables.show("machines", "The machines, against OCaml's bytecode", report.comparison(("Lazuli", "OCaml"), scored))
    if options.write_docs:
        publish.write_machines(tables, options.rounds)


def run_playground(options: argparse.Namespace, compiler: Path) -> None:
    tables = Tables()
    timings = playground.measure(str(compiler), options.rounds)
    tables.show("playground-steps", "From a key to the next picture", report.waits("one step", timings.steps))
    tables.show("playground-heap", "The longest frame", report.waits("a heap of 10,000 nodes", timings.heap))
    if options.write_docs:
        publish.write_playground(tables, timings.browser, options.rounds)


def run(options: argparse.Namespace) -> None:
    compiler = options.lazuli.resolve()
    root = (options.build_dir or compiler.parent / "bench").resolve()
    meter = Meter(root)
    if options.against:
        return run_against(options, compiler, meter, root)
    if options.peers or options.compilation:
        run_programs(options, compiler, meter, root)
    if options.reduction:
        run_reduction(options, compiler, meter, root)
    if options.stepping:
        run_stepping(options, compiler, meter)
    if options.machines:
        run_machines(options, compiler, meter, root)
    if options.playground:
        run_playground(options, compiler)


if __name__ == "__main__":
    try:
        run(parse_arguments())
    except (suite.BenchmarkError, OSError) as error:
        sys.exit(f"bench: {error}")
