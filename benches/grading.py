"""Grades a generated class of JFLAP files, beside a script that only decides their equivalence."""

import json
import sys
from pathlib import Path

from measure import AUTC, in_turns, require, row, table
from workloads import Rng

STUDENTS = 1000
# An even number of a's, and ending in abb.
EXERCISE = """alphabet {a, b}
submission dfa S
assert S == { w | count(w, "a") % 2 == 0 and ends(w, "abb") } worth 0..10
"""
# A product of the two conditions, as a student would build it: state 4 * parity + progress.
PROGRESS = [(1, 0), (1, 2), (1, 3), (1, 0)]
TARGETS = [
    [4 * (1 - state // 4) + PROGRESS[state % 4][0], state // 4 * 4 + PROGRESS[state % 4][1]] for state in range(8)
]


def jff(rng: Rng, slips: int) -> str:
    targets, accepting = [list(row) for row in TARGETS], {3}
    for _ in range(slips):
        state, symbol = rng.below(8), rng.below(2)
        if rng.below(4) == 0:
            accepting ^= {state}
        else:
            targets[state][symbol] = (targets[state][symbol] + 1 + rng.below(7)) % 8
    name = rng.permutation(8)
    states = "".join(
        f'\t\t<state id="{name[state]}" name="q{name[state]}">\n\t\t\t<x>{rng.below(600)}.0</x>\n\t\t\t<y>{rng.below(400)}.0</y>\n'
        + "\t\t\t<initial/>\n" * (state == 0)
        + "\t\t\t<final/>\n" * (state in accepting)
        + "\t\t</state>\n"
        for state in range(8)
    )
    edges = "".join(
        f"\t\t<transition>\n\t\t\t<from>{name[state]}</from>\n\t\t\t<to>{name[to]}</to>\n\t\t\t<read>{symbol}</read>\n\t\t</transition>\n"
        for state in range(8)
        for symbol, to in zip("ab", targets[state], strict=True)
    )
    return f'<?xml version="1.0" encoding="UTF-8"?><structure>\n\t<type>fa</type>\n\t<automaton>\n{states}{edges}\t</automaton>\n</structure>'


def timings(work: Path, runs: int) -> None:
    rng, folder, exercise, reference = Rng(5), work / "class", work / "exercise.aut", work / "reference.jff"
    folder.mkdir(exist_ok=True)
    exercise.write_text(EXERCISE, encoding="utf-8")
    reference.write_text(jff(rng, 0), encoding="utf-8")
    for student in range(STUDENTS):
        # A slip may leave the language as it was, so a few more than half get some.
        (folder / f"{student}.jff").write_text(
            jff(rng, 1 + rng.below(3) if student % 100 < 55 else 0), encoding="utf-8"
        )
    ours, peer = in_turns(
        [
            [AUTC, "grade", exercise, folder, "--hints", "repair", "--format", "json"],
            [sys.executable, Path(__file__).with_name("grading_peer.py"), reference, folder],
        ],
        runs,
    )
    checks = [submission["checks"][0] for submission in json.loads(ours.output)["submissions"]]
    right, repaired = sum(check["status"] == "pass" for check in checks), sum(bool(check["repair"]) for check in checks)
    require(right == int(peer.output), "the number of right answers")
    table("Grading", ["Work", "autc, with hints and partial credit", "automata-lib, equivalence only", "Ratio"])
    row(
        f"{STUDENTS:,} JFLAP files, {STUDENTS - right} wrong, {repaired} repaired",
        ours,
        peer,
        f"{peer.wall / ours.wall:.1f}×",
    )
