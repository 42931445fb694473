"""Benchmarks on generated automata: minimization, start-up, growth and equivalence."""

import json
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import workloads
from measure import AUTC, STATIC_AUTC, Command, check, foma, in_turns, once, require, row, table
from workloads import Automaton

# The states of trim(minimize(A)).
SIZES = {
    "rand2": 797_313,
    "rand26": 100_000,
    "collapse": 1000,
    "nth20": 1 << 20,
    "fib": 832_040,
    "chain": 1_000_000,
    "fib2": 832_040,
    "chain2": 1_000_000,
}

TENTHS: dict[str, Callable[[], Automaton]] = {
    "rand2": lambda: workloads.random_dfa(100_000, 2, seed=1),
    "rand26": lambda: workloads.random_dfa(10_000, 26, seed=2),
    "collapse": lambda: workloads.collapsing_product(316, 316, seed=3),
    "fib": lambda: workloads.fibonacci_cycle(75_000),
    "chain": lambda: workloads.chain(100_000),
    "nth20": lambda: workloads.nth_from_end(17),
    "fib2": lambda: workloads.with_second_symbol(workloads.fibonacci_cycle(75_000), lambda state: state),
}

SMALL_SPEC = """alphabet {a, b}
dfa A {
  start 0
  accept 4
  0: a -> 1, b -> 0
  1: a -> 1, b -> 2
  2: a -> 1, b -> 3
  3: a -> 4, b -> 0
  4: a -> 1, b -> 2
}
assert minimal A
assert A == /(a|b)*abba/
"""


def att(work: Path, name: str, make: Callable[[], Automaton] | None = None) -> Path:
    path = work / f"{name}.att"
    if not path.exists():
        workloads.write_att((make or workloads.WORKLOADS[name])(), path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return path


def sized(path: Path, size: int) -> Command:
    return check(path.with_suffix(".size.aut"), f'import A from "{path}"\nassert states(trim(minimize(A))) == {size}\n')


def foma_minimize(path: Path) -> Command:
    return foma(f"read att {path}", "minimize net", "print size")


def sizes(work: Path) -> None:
    for name, size in SIZES.items():
        require(once(sized(att(work, name), size)).code == 0, name)
    print(f"{len(SIZES)} passed, 0 failed")


def as_spec(work: Path, name: str, ending: str) -> Command:
    written = subprocess.run([AUTC, "show", att(work, "rand2")], capture_output=True, text=True, check=True).stdout
    return check(work / name, written + ending)


def states_in(path: Path) -> int:
    with path.open(encoding="ascii") as lines:
        return len({line.split(maxsplit=1)[0] for line in lines})


def minimization(work: Path, runs: int) -> None:
    table("Minimization", ["Work", "autc", "foma", "Ratio"])
    our_file, peer_file = work / "minimal.att", work / "minimal-by-foma.att"
    for name, size in SIZES.items():
        path = att(work, name)
        commands: list[Command] = [
            [AUTC, "minimize", path, "--trim", "-o", our_file],
            foma(f"read att {path}", "minimize net", f"write att {peer_file}"),
        ]
        ours, peer = in_turns(commands, runs, outputs=[our_file, peer_file])
        require(once(commands[0]).code == 0 and states_in(our_file) == size, name)
        row(f"`{name}`", ours, peer, f"{peer.wall / ours.wall:.1f}×")
    passing = as_spec(work, "passing.aut", f"assert states(trim(minimize(A))) == {SIZES['rand2']}\n")
    failing = as_spec(work, "failing.aut", "assert minimal A\nassert A == A.1\n")
    passed, failed, peer = in_turns([passing, failing, foma_minimize(att(work, "rand2"))], runs)
    require(passed.code == 0 and "0 passed, 2 failed" in failed.output, "rand2 as a spec")
    row("`rand2` as a `.aut` file, counted only", passed, peer, f"{peer.wall / passed.wall:.1f}×")
    row("The same, with two failures explained", failed, "", f"{peer.wall / failed.wall:.1f}×")


def start_up(work: Path) -> None:
    checking = check(work / "small.aut", SMALL_SPEC)
    commands: list[Command] = [[STATIC_AUTC, *checking[1:]], checking, foma_minimize(att(work, "tiny"))]
    quoted = [" ".join(f"'{word}'" for word in command) for command in commands]
    report = work / "start-up.json"
    medians: list[list[float]] = [[] for _ in commands]
    for _ in range(11):
        subprocess.run(
            ["hyperfine", "-N", "-w5", "-r100", "--export-json", report, *quoted], capture_output=True, check=True
        )
        for own, result in zip(medians, json.loads(report.read_text())["results"], strict=True):
            own.append(result["median"] * 1000)
    static, installed, peer = (sorted(own)[len(own) // 2] for own in medians)
    table("Start-up", ["Program", "autc", "foma on `tiny`", "autc takes"])
    for name, ours in (("Static, from `ports/build`", static), ("From `cargo install`", installed)):
        row(name, f"{ours:.2f} ms", f"{peer:.2f} ms", f"{ours / peer:.2f}× as long")


def growth(work: Path, runs: int) -> None:
    table("Growth", ["Family", "Size", "Time", "CPU time", "Memory"])
    for name, make in TENTHS.items():
        small = att(work, f"{name}-tenth", make)
        tenth, whole = in_turns([sized(small, 0), sized(att(work, name), 0)], runs)
        factor = {"nth20": 8, "fib": 832_040 / 75_025, "fib2": 832_040 / 75_025}.get(name, 10)
        ratios = (factor, whole.wall / tenth.wall, whole.cpu / tenth.cpu, whole.megabytes / tenth.megabytes)
        row(f"`{name}`", *(f"{ratio:.1f}×" for ratio in ratios))


def renamed(automaton: Automaton) -> Automaton:
    name = [0, *(state + 1 for state in workloads.Rng(7).permutation(automaton.arcs[-1][0]))]
    arcs = sorted((name[source], name[target], label) for source, target, label in automaton.arcs)
    return Automaton(arcs, [name[state] for state in automaton.finals])


def hard_for_antichains(depth: int, entries: list[list[int]]) -> Automaton:
    """Words with more than `depth` symbols from 1 and 2, on both sides of a 3. Each entry is a branch that guesses where
    the last `depth` begin, by one of its symbols; after the 3 the same runs backwards, so neither direction is easy."""
    arcs, hub, fresh = [], 1, 3
    arcs += [(0, 0, 1), (0, 0, 2), (2, 2, 1), (2, 2, 2)]
    middles = []
    for symbols in entries:
        chain, fresh = range(fresh, fresh + depth), fresh + depth
        mirror, fresh = range(fresh, fresh + depth), fresh + depth
        arcs += [arc for a in symbols for arc in ((0, chain[0], a), (mirror[0], 2, a))]
        arcs += [
            arc
            for i in range(depth - 1)
            for a in (1, 2)
            for arc in ((chain[i], chain[i + 1], a), (mirror[i + 1], mirror[i], a))
        ]
        middles.append((chain[-1], mirror[-1]))
    arcs += [arc for last, first in middles for arc in ((last, hub, 3), (hub, first, 3))]
    return Automaton(sorted(arcs), [2])


def equivalence(work: Path, runs: int) -> None:
    table("Equivalence", ["Work", "autc", "foma", "Ratio"])
    pairs = {
        "`rand2` and a renamed copy": (
            att(work, "rand2"),
            att(work, "renamed", lambda: renamed(workloads.WORKLOADS["rand2"]())),
        ),
    }
    for depth in (16, 60):
        split = att(work, f"split{depth}", partial(hard_for_antichains, depth, [[1], [2]]))
        joined = att(work, f"joined{depth}", partial(hard_for_antichains, depth, [[1, 2]]))
        pairs[f"NFAs with antichains of 2^{depth} subsets either way"] = (split, joined)
    for name, (left, right) in pairs.items():
        script = foma(f"read att {left}", "minimize net", f"read att {right}", "minimize net", "test equivalent")
        ours, peer = in_turns([[AUTC, "compare", left, right], script], runs, patience=20)
        require(ours.code == 0, name)
        is_solved = "TRUE" in peer.output
        row(
            name, ours, peer if is_solved else "no answer in 20 s", f"{peer.wall / ours.wall:.1f}×" if is_solved else ""
        )
