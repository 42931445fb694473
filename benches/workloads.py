"""Write the synthetic benchmark automata as four-column AT&T text and explicit .mata.

Usage: workloads.py OUT_DIR [NAME ...]        (no NAME: every workload)

The output is the same on every machine and Python version: all randomness
comes from the SplitMix64 below. State 0 is the only initial state and is the
source of the first line. Labels start at 1, because 0 is OpenFst's epsilon.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

Arc = tuple[int, int, int]  # source, target, label
MASK = (1 << 64) - 1


@dataclass(frozen=True)
class Automaton:
    """Arcs sorted by source, and the final states."""

    arcs: list[Arc]
    finals: list[int]


class Rng:
    """SplitMix64."""

    def __init__(self, seed: int) -> None:
        self.state = seed

    def below(self, bound: int) -> int:
        self.state = z = (self.state + 0x9E3779B97F4A7C15) & MASK
        z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & MASK
        z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & MASK
        return ((z ^ (z >> 31)) * bound) >> 64

    def permutation(self, size: int) -> list[int]:
        items = list(range(size))
        for i in range(size - 1, 0, -1):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
        return items


def random_dfa(states: int, symbols: int, seed: int) -> Automaton:
    """A uniform complete DFA; with 2 symbols about 20% of it is unreachable."""
    rng = Rng(seed)
    labels = range(1, symbols + 1)
    arcs = [(q, rng.below(states), a) for q in range(states) for a in labels]
    return Automaton(arcs, [q for q in range(states) if rng.below(2)])


def fibonacci_cycle(at_least: int) -> Automaton:
    """A unary cycle whose finals spell a Fibonacci word: Hopcroft's worst case."""
    previous, word = "0", "01"
    while len(word) < at_least:
        previous, word = word, word + previous
    size = len(word)
    arcs = [(q, (q + 1) % size, 1) for q in range(size)]
    return Automaton(arcs, [q for q, bit in enumerate(word) if bit == "1"])


def chain(states: int) -> Automaton:
    """A unary chain ending in a final self-loop: Moore's worst case."""
    last = states - 1
    return Automaton([(q, min(q + 1, last), 1) for q in range(states)], [last])


def with_second_symbol(unary: Automaton, target: Callable[[int], int]) -> Automaton:
    """Makes an automaton over one symbol branch, so that it takes the general algorithm."""
    arcs = [arc for first in unary.arcs for arc in (first, (first[0], target(first[0]), 2))]
    return Automaton(arcs, unary.finals)


def collapsing_product(core: int, noise: int, seed: int) -> Automaton:
    """A shuffled product of two permutation DFAs; only `core` decides acceptance."""
    rng = Rng(seed)
    moves = [(rng.permutation(core), rng.permutation(noise)) for _ in range(2)]
    accepts = [rng.below(2) for _ in range(core)]
    name = rng.permutation(core * noise)
    arcs = [
        (name[c * noise + n], name[on_core[c] * noise + on_noise[n]], label)
        for c in range(core)
        for n in range(noise)
        for label, (on_core, on_noise) in enumerate(moves, start=1)
    ]
    arcs.sort(key=lambda arc: arc[0])
    return Automaton(arcs, sorted(q for i, q in enumerate(name) if accepts[i // noise]))


def nth_from_end(n: int) -> Automaton:
    """The NFA for 'the n-th symbol from the end is 1'; its DFA has 2**n states."""
    arcs = [(0, 0, 1), (0, 1, 1), (0, 0, 2)]
    arcs += [(q, q + 1, a) for q in range(1, n) for a in (1, 2)]
    return Automaton(arcs, [n])


WORKLOADS: dict[str, Callable[[], Automaton]] = {
    "rand2": lambda: random_dfa(1_000_000, 2, seed=1),
    "rand26": lambda: random_dfa(100_000, 26, seed=2),
    "fib": lambda: fibonacci_cycle(800_000),
    "chain": lambda: chain(1_000_000),
    "fib2": lambda: with_second_symbol(fibonacci_cycle(800_000), lambda state: state),
    "chain2": lambda: with_second_symbol(chain(1_000_000), lambda _: 0),
    "collapse": lambda: collapsing_product(1000, 1000, seed=3),
    "nth20": lambda: nth_from_end(20),
    "tiny": lambda: nth_from_end(4),
}


def write_att(automaton: Automaton, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="\n") as out:
        out.writelines(f"{src}\t{dst}\t{a}\t{a}\n" for src, dst, a in automaton.arcs)
        out.writelines(f"{q}\n" for q in automaton.finals)


def write_mata(automaton: Automaton, path: Path) -> None:
    finals = "".join(f" q{q}" for q in automaton.finals)
    with path.open("w", encoding="ascii", newline="\n") as out:
        out.write(f"@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final{finals}\n")
        out.writelines(f"q{src} {a} q{dst}\n" for src, dst, a in automaton.arcs)


def main(args: list[str]) -> None:
    if not args or not set(args[1:]) <= WORKLOADS.keys():
        sys.exit(f"usage: workloads.py OUT_DIR [{' | '.join(WORKLOADS)} ...]")
    out_dir = Path(args[0])
    out_dir.mkdir(parents=True, exist_ok=True)
    for name in args[1:] or WORKLOADS:
        automaton = WORKLOADS[name]()
        write_att(automaton, out_dir / f"{name}.att")
        write_mata(automaton, out_dir / f"{name}.mata")


if __name__ == "__main__":
    main(sys.argv[1:])
