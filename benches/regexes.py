"""Compares the pairs of regexes.txt over Unicode, beside regex-automata, interegular and greenery.

Each program gets all pairs in one process. The Python libraries read `\\w`, `\\d` and `\\s` as ASCII, which is less work
and sometimes another answer, and greenery has no flags. So only autc and regex-automata must agree with the file.
"""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Result, check, in_turns, once, require, row, table

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Pair:
    left: str
    right: str
    verdict: str


def pairs() -> list[Pair]:
    found = []
    _, *groups = (HERE / "regexes.txt").read_text(encoding="utf-8").split("\n\n")
    for group in groups:
        left, *others = group.splitlines()
        for other in others:
            sign, right = other.split(" ", 1)
            found.append(Pair(left, right, {"=": "equal", "!": "unequal"}[sign]))
    return found


def ours(work: Path) -> Command:
    def between_slashes(regex: str) -> str:
        return "/" + regex.replace("/", "\\/") + "/"

    claims = [f"assert {between_slashes(pair.left)} == {between_slashes(pair.right)}\n" for pair in pairs()]
    return [*check(work / "regexes.aut", "alphabet unicode\n" + "".join(claims)), "--format", "json"]


def verify(verdicts: list[str]) -> None:
    for pair, verdict in zip(pairs(), verdicts, strict=True):
        require(verdict == pair.verdict, pair)


def our_verdicts(result: Result) -> list[str]:
    assertions = json.loads(result.output)["files"][0]["assertions"]
    return [{"pass": "equal", "fail": "unequal"}.get(assertion["status"], "undecided") for assertion in assertions]


def answers(work: Path) -> None:
    verify(our_verdicts(once(ours(work))))
    print(f"{len(pairs())} passed, 0 failed")


def rust_peer(work: Path) -> Path:
    target = work / "regex-peer"
    manifest = HERE / "regex_peer" / "Cargo.toml"
    build: Command = ["cargo", "build", "--quiet", "--release", "--manifest-path", manifest, "--target-dir", target]
    subprocess.run(build, check=True)
    return target / "release" / "regex-peer"


def summary(verdicts: list[str]) -> str:
    right = sum(verdict == pair.verdict for pair, verdict in zip(pairs(), verdicts, strict=True))
    refused = verdicts.count("refused")
    slow = verdicts.count("slow")
    other = len(verdicts) - right - refused - slow
    counts = {"right": right, "answered otherwise": other, "refused": refused, "given up after 1 s": slow}
    return ", ".join(f"{count} {what}" for what, count in counts.items() if count)


def timings(work: Path, runs: int) -> None:
    listed = work / "regexes.tsv"
    listed.write_text("".join(f"{pair.left}\t{pair.right}\n" for pair in pairs()), encoding="utf-8")
    rust = rust_peer(work)
    python: Command = [sys.executable, HERE / "regexes_peer.py"]

    others: list[Command] = [[rust, "lazy", listed], [rust, "dense", listed], [*python, "interegular", listed]]
    own, lazy, dense, interegular = in_turns([ours(work), *others], runs)
    # It takes so long that one run must do.
    greenery = once([*python, "greenery", listed], patience=600)
    verify(our_verdicts(own))
    verify(lazy.output.split())
    verify(dense.output.split())

    table(f"{len(pairs())} pairs of regexes", ["Program", "Time and memory", "Verdicts", "Ratio"])
    row("autc, with witnesses", own, summary(our_verdicts(own)), "")
    peers = {
        "regex-automata, lazy DFAs": lazy,
        "regex-automata, dense DFAs": dense,
        "interegular": interegular,
        "greenery": greenery,
    }
    for name, peer in peers.items():
        row(name, peer, summary(peer.output.split()), f"{peer.wall / own.wall:.1f}×")
