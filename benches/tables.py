"""Prints the benchmark tables as Markdown, and stops at any wrong answer."""

import argparse
from collections.abc import Callable
from pathlib import Path

import bisimulation
import generated
import grading
import intersections
import limits
import real
import regexes
from growth import overrun, timing
from measure import ROOT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="the tables to print [default: all]")
    parser.add_argument("--real", type=Path, help="a folder of Mata files, with singles.tsv and pairs.tsv")
    parser.add_argument("--hard", type=Path, help="a folder of intersections, as intersections.py describes it")
    parser.add_argument("--older", type=Path, help="an older autc, to time bisimilarity beside")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--work", type=Path, default=ROOT / "target" / "bench", help="where inputs are kept")
    parser.add_argument("--answers", action="store_true", help="only check autc's answers, with no peers")
    args = parser.parse_args()
    work, folder = args.work.resolve(), args.real and args.real.resolve()
    work.mkdir(parents=True, exist_ok=True)
    parts: dict[str, Callable[[], None]] = {
        "minimization": lambda: generated.minimization(work, args.runs),
        "start-up": lambda: generated.start_up(work),
        "growth": lambda: generated.growth(work, args.runs),
        "shapes": timing.all_shapes,
        "overrun": lambda: overrun.timings([1, 10]),
        "equivalence": lambda: generated.equivalence(work, args.runs),
        "bisimulation": lambda: bisimulation.timings(work, args.runs, args.older and args.older.resolve()),
        "regexes": lambda: regexes.timings(work, args.runs),
        "grading": lambda: grading.timings(work, args.runs),
        "limits": lambda: limits.timings(work),
    }
    if args.answers:
        parts = {"sizes": lambda: generated.sizes(work), "limits": parts["limits"]}
        parts["bisimulation"] = lambda: bisimulation.answers(work)
        parts["regexes"] = lambda: regexes.answers(work)
    if args.hard and args.answers:
        parts["hard"] = lambda: intersections.answers(args.hard)
    elif args.hard:
        parts["hard"] = lambda: intersections.timings(args.hard, work, args.runs)
    if folder:
        parts["real"] = lambda: real.answers(folder, work) if args.answers else real.timings(folder, work, args.runs)
    if not set(args.parts) <= parts.keys():
        parser.error(f"the tables are {', '.join(parts)}")
    for name in args.parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
