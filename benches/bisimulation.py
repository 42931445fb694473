"""Times `bisimilar A, reduce(A)` on random NFAs, beside an older autc if one is given."""

from functools import partial
from pathlib import Path

from generated import att
from measure import Command, check, in_turns, once, require, row, table
from workloads import Automaton, Rng

STATES = 100_000

# The symbols, and the edges for each state.
SHAPES = [(2, 1), (2, 2), (2, 4), (2, 10), (26, 5)]


def random_nfa(symbols: int, density: int) -> Automaton:
    rng = Rng(seed=100 * symbols + density)
    arcs = {(rng.below(STATES), rng.below(STATES), 1 + rng.below(symbols)) for _ in range(density * STATES)}
    # The source of the first arc is the start state.
    arcs.add((0, 1, 1))
    return Automaton(sorted(arcs), [state for state in range(STATES) if rng.below(2)])


def ours(work: Path, symbols: int, density: int) -> Command:
    path = att(work, f"nfa-{symbols}-{density}", partial(random_nfa, symbols, density))
    return check(path.with_suffix(".aut"), f'import A from "{path}"\nassert bisimilar A, reduce(A)\n')


def answers(work: Path) -> None:
    for shape in SHAPES:
        require(once(ours(work, *shape)).code == 0, shape)
    print(f"{len(SHAPES)} passed, 0 failed")


def timings(work: Path, runs: int, older: Path | None) -> None:
    table(
        "Bisimilarity", [f"A random NFA of {STATES:,} states", "autc", *(["The older autc", "Ratio"] if older else [])]
    )
    for symbols, density in SHAPES:
        command = ours(work, symbols, density)
        results = in_turns([command, [older, *command[1:]]] if older else [command], runs)
        require(all(result.code == 0 for result in results), command)

        ratios = [f"{result.wall / results[0].wall:.1f}×" for result in results[1:]]
        row(f"{density * STATES:,} edges over {symbols} symbols", *results, *ratios)
