"""Benchmarks on a folder of Mata files with known answers.

`singles.tsv` has the columns file, states and min_dfa_states; `pairs.tsv` has lhs, rhs, included and shortest_cex.
"""

import csv
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from generated import foma_minimize
from measure import AUTC, Command, Result, check, foma, in_turns, once, require, row, table

PATIENCE = 10


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def minimizations(folder: Path, work: Path) -> Iterator[tuple[Path, Command]]:
    for case in rows(folder / "singles.tsv"):
        path = folder / case["file"]
        claim = f"states(trim(minimize(A))) == {case['min_dfa_states']}"
        yield path, check(work / "real.aut", f'import A from "{path}"\nassert {claim}\n')


def inclusions(folder: Path, work: Path) -> Iterator[tuple[dict[str, str], Command]]:
    for case in rows(folder / "pairs.tsv"):
        spec = f'import A from "{folder / case["lhs"]}"\nimport B from "{folder / case["rhs"]}"\nassert A <= B\n'
        yield case, [*check(work / "real.aut", spec), "--format", "json"]


def verify(case: dict[str, str], result: Result) -> None:
    verdict = json.loads(result.output)["files"][0]["assertions"][0]
    length = "-" if verdict["witness"] is None else str(len(verdict["witness"]))
    require(
        (verdict["status"], length) == ({"yes": "pass", "no": "fail"}[case["included"]], case["shortest_cex"]), case
    )


def answers(folder: Path, work: Path) -> None:
    count = 0
    for path, command in minimizations(folder, work):
        require(once(command).code == 0, path)
        count += 1
    for case, command in inclusions(folder, work):
        verify(case, once(command))
        count += 1
    print(f"{count} passed, 0 failed")


def for_foma(path: Path, work: Path) -> Path:
    """Symbols get a letter, since foma takes the label 0 for an empty move in some places."""
    converted = work / f"{path.stem}.att"
    if not converted.exists():
        written = subprocess.run([AUTC, "show", path, "--to", "att"], capture_output=True, text=True, check=True).stdout
        converted.write_text(re.sub(r"\t(\d+)\t\1\n", r"\ts\1\ts\1\n", written), encoding="utf-8")
    return converted


def mata_seconds(*paths: Path) -> float:
    """The time of the operation alone, and at most PATIENCE."""
    peer = Path(__file__).with_name("mata_peer.py")
    result = once([sys.executable, peer, "inclusion", *paths], patience=PATIENCE + 10)
    require(result.code <= 0, result.output)
    return min(PATIENCE, float(result.output.split()[0])) if result.code == 0 else PATIENCE


def timings(folder: Path, work: Path, runs: int) -> None:
    table("Real automata", ["Work", "autc", "Peer", "Ratio"])

    def summed(name: str, ours: list[Result], peer: str, seconds: float) -> None:
        wall, cpu, peak = sum(r.wall for r in ours), sum(r.cpu for r in ours), max(r.megabytes for r in ours)
        row(f"{len(ours)} {name}", Result(wall, cpu, peak, 0, ""), f"{peer}: {seconds:.1f} s", f"{seconds / wall:.1f}×")

    singles = []
    for path, command in minimizations(folder, work):
        singles.append(in_turns([command, foma_minimize(for_foma(path, work))], runs))
        require(singles[-1][0].code == 0, path)
    summed("minimizations", [ours for ours, _ in singles], "foma", sum(peer.wall for _, peer in singles))
    pairs, mata = [], 0.0
    for case, command in inclusions(folder, work):
        left, right = folder / case["lhs"], folder / case["rhs"]
        reading = (f"read att {for_foma(left, work)}", "define A", f"read att {for_foma(right, work)}", "define B")
        ours, peer = in_turns([command, foma(*reading, "regex A - B;", "test null")], runs, PATIENCE)
        verify(case, ours)
        pairs.append((ours, peer))
        mata += mata_seconds(left, right)
    summed("inclusions", [ours for ours, _ in pairs], "Mata's operation alone", mata)
    solved = [(ours, peer) for ours, peer in pairs if peer.code == 0]
    summed(
        f"inclusions that foma ends in {PATIENCE} s",
        [ours for ours, _ in solved],
        "foma",
        sum(peer.wall for _, peer in solved),
    )
