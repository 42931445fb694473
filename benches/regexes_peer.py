"""Compares pairs of regexes with interegular or greenery, and prints a verdict for each.

Usage: regexes_peer.py interegular|greenery FILE
"""

import signal
import sys
from collections.abc import Callable
from pathlib import Path

# Seconds for one pair.
PATIENCE = 1


def with_interegular() -> Callable[[str, str], bool]:
    from interegular import parse_pattern

    return lambda left, right: bool(parse_pattern(left).to_fsm().equivalent(parse_pattern(right).to_fsm()))


def with_greenery() -> Callable[[str, str], bool]:
    from greenery import parse

    return lambda left, right: bool(parse(left).equivalent(parse(right)))


def give_up(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    are_equal = {"interegular": with_interegular, "greenery": with_greenery}[sys.argv[1]]()
    signal.signal(signal.SIGPROF, give_up)
    for line in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
        signal.setitimer(signal.ITIMER_PROF, PATIENCE)
        try:
            print("equal" if are_equal(*line.split("\t")) else "unequal")
        except TimeoutError:
            print("slow")
        except Exception:  # noqa: BLE001 (each library has several errors of its own for syntax that it lacks)
            print("refused")
    signal.setitimer(signal.ITIMER_PROF, 0)


if __name__ == "__main__":
    main()
