"""Families of automata, each with about `n` transitions, and every operation, claim and command on each of them."""

import random
from collections.abc import Iterator
from math import isqrt

from growth.shape import AB, VERDICT, VERDICT_OR_REFUSAL, Shape, Text, each, followed_by, repeated, spec, word


def declared(kind: str, starts: str, accepting: str, rows: str, alphabet: str = AB) -> str:
    return f"{alphabet}{kind} A {{ start {starts}; accept {accepting}\n{rows}\n}}"


def names(n: int) -> str:
    return repeated("s#i", ", ")(n)


def chain(n: int) -> str:
    letters = word(n)
    return declared("partial dfa", "s0", f"s{n}", each(n, lambda i: f"s{i}: {letters[i]} -> s{i + 1}"))


def unary_chain(n: int) -> str:
    return declared("partial dfa", "s0", f"s{n}", repeated("s#i: a -> s#j")(n))


def ring(n: int) -> str:
    return declared("dfa", "s0", "s0", each(n, lambda i: f"s{i}: a -> s{(i + 1) % n}, b -> s{i}"))


def holed_ring(n: int) -> str:
    rows = each(n, lambda i: f"s{i}: a -> s{(i + 1) % n}" + f", b -> s{i}" * (i > 0))
    return declared("partial dfa", "s0", "s0", rows)


def redundant_ring(n: int) -> str:
    return declared("dfa", "s0", names(n), each(n, lambda i: f"s{i}: _ -> s{(i + 1) % n}"))


def loops(n: int) -> str:
    return declared("partial dfa", "s0", f"s{n}", repeated("s#i: a -> s#i, b -> s#j")(n))


def tree(n: int) -> str:
    rows = each(n // 2, lambda i: f"s{i}: a -> s{2 * i + 1}, b -> s{2 * i + 2}")
    return declared("partial dfa", "s0", each(n // 3, lambda i: f"s{3 * i}", ", "), rows)


def random_dfa(n: int) -> str:
    rng = random.Random(n)
    rows = each(n, lambda i: f"s{i}: a -> s{(i + 1) % n}, b -> s{rng.randrange(n)}")
    return declared("dfa", "s0", each(n // 2, lambda _: f"s{rng.randrange(n)}", ", "), rows)


def islands(n: int) -> str:
    return declared("dfa", "s0", names(n // 2), repeated("s#i: _ -> s#i")(n))


def empty_chain(n: int) -> str:
    return declared("nfa", "s0", f"s{n}", repeated("s#i: ε -> s#j")(n) + f"\ns{n}: a -> s{n}")


def empty_cycle(n: int) -> str:
    return declared("nfa", "s0", "f", each(n, lambda i: f"s{i}: ε -> s{(i + 1) % n}, a -> f"))


def empty_ladder(n: int) -> str:
    rows = repeated("s#i: ε -> {s#j, t#j}, a -> f; t#i: ε -> {s#j, t#j}, b -> f")(n // 2)
    return declared("nfa", "s0", "f", rows)


def empty_tree(n: int) -> str:
    inner = each(n // 2, lambda i: f"s{i}: ε -> {{s{2 * i + 1}, s{2 * i + 2}}}")
    return declared("nfa", "s0", "f", inner + "\n" + each(n // 2, lambda i: f"s{n // 2 + i}: a -> f"))


def empty_funnel(n: int) -> str:
    rows = repeated("h: a -> t#i; t#i: ε -> s0; s#i: ε -> s#j")(n // 2)
    return declared("nfa", "h", f"s{n // 2}", rows)


def empty_tail(n: int) -> str:
    rows = repeated("s#i: a -> s#j, ε -> t0; t#i: ε -> t#j")(n // 2)
    return declared("nfa", "s0", f"s{n // 2}, f", rows + f"\nt{n // 2}: b -> f")


def ladder(n: int) -> str:
    return declared("nfa", "s0", f"s{n // 2}", repeated("s#i: a -> {s#j, t#j}; t#i: a -> {s#j, t#j}")(n // 2))


def fan(n: int) -> str:
    return declared("nfa", "h", names(n), f"h: a -> {{{names(n)}}}")


def fan_of_fans(n: int) -> str:
    side = isqrt(n)
    leaves = [repeated(f"t{i}_#i", ", ")(side) for i in range(side)]
    rows = f"h: a -> {{{names(side)}}}\n" + each(side, lambda i: f"s{i}: a -> {{{leaves[i]}}}")
    return declared("nfa", "h", ", ".join(leaves), rows)


def flower(n: int) -> str:
    return declared("nfa", "h", "h", repeated("h: a -> s#i; s#i: b -> t#i; t#i: a -> h")(n // 2))


def symmetric_tree(n: int) -> str:
    rows = each(n // 2, lambda i: f"s{i}: a -> {{s{2 * i + 1}, s{2 * i + 2}}}")
    return declared("nfa", "s0", names(n), rows)


def wheels(n: int) -> str:
    """A hub with an arrow to each state of many short cycles, of two lengths."""
    rows = each(n // 2, lambda i: f"s{i}: b -> s{i - i % 5 + (1, 0, 3, 4, 2)[i % 5]}")
    return declared("nfa", "h", names(n // 2), f"h: a -> {{{names(n // 2)}}}\n{rows}")


def clique(n: int) -> str:
    side = isqrt(n)
    return declared("nfa", "s0", "s1", repeated(f"s#i: a -> {{{names(side)}}}")(side))


def comb(n: int) -> str:
    """One wide row above many narrow ones."""
    return declared("nfa", "h", "f", f"h: a -> {{{names(n // 5)}}}, b -> h\n" + repeated("s#i: a -> f, b -> f")(n // 5))


def many_starts(n: int) -> str:
    return declared("nfa", names(n), "f", repeated("s#i: a -> f, b -> s#i")(n))


def wide_row(n: int) -> str:
    rows = repeated("h: #i -> s#i; s#i: #i -> f")(n)
    return declared("partial dfa", "h", "f", rows, f"alphabet {{a, b, 0..{n}}}\n")


def wide_loop(n: int) -> str:
    rows = each(n, lambda i: f"s{i % 2}: {i} -> s{i // 2 % 2}")
    return declared("partial dfa", "s0", "s1", rows, f"alphabet {{a, b, 0..{n}}}\n")


def long_names(n: int) -> str:
    name = "s" * (10 * n)
    return declared("dfa", "s0", name, f"s0: _ -> {name}\n{name}: a -> s0, b -> {name}")


FAMILIES: list[Text] = [
    chain,
    unary_chain,
    ring,
    holed_ring,
    redundant_ring,
    loops,
    tree,
    random_dfa,
    islands,
    empty_chain,
    empty_cycle,
    empty_ladder,
    empty_tree,
    empty_funnel,
    empty_tail,
    ladder,
    fan,
    fan_of_fans,
    flower,
    symmetric_tree,
    wheels,
    clique,
    comb,
    many_starts,
    wide_row,
    wide_loop,
    long_names,
]

# Each is built in full, since `finite` cannot be decided by a word.
LANGUAGES = {
    "complement": "!A",
    "union": "A | /ab*/",
    "intersection": "A & /(..)*/",
    "difference": "A - /(..)*/",
    "concat": "concat(A, /b/, A)",
    "star": "star(A)",
    "reverse": "reverse(A)",
    "prefixes": "prefixes(A)",
    "suffixes": "suffixes(A)",
    "factors": "factors(A)",
    "after": "after(A, /a*b?/)",
    "before": "before(A, /a*b?/)",
    "shuffle": 'shuffle(A, "b")',
    "image": 'image(A, a -> "b", b -> ε)',
    "preimage": 'preimage(A, a -> "b", b -> ε)',
    "reaching": "reaching(A.s0)",
}

CLAIMS = {
    "minimize": "states(trim(minimize(A))) > 0",
    "determinize": "states(determinize(A)) > 0",
    "trim": "states(trim(A)) > 0",
    "with-sink": "states(with_sink(A)) > 0",
    "with-endmarker": "states(with_endmarker(A)) > 0",
    "remove-eps": "states(remove_eps(A)) > 0",
    "reduce": "states(reduce(A)) > 0",
    "count": "count(A, 12) == 7",
    "accepts": 'A accepts "a", "b"',
    "equal": "A == minimize(A)",
    "unequal": 'A == A - "a" | /bbb/',
    "subset": "A < A | /b*/",
    "empty": "empty A",
    "universal": "universal A",
    "disjoint": "disjoint A, /.*a.*/",
    "finite": "finite A",
    "minimal": "minimal A",
    "deterministic": "deterministic A",
    "complete": "complete A",
    "trimmed": "trimmed A",
    "bisimilar": "bisimilar A, A",
    "not-bisimilar": "bisimilar A, with_endmarker(A)",
    "isomorphic": "isomorphic A, A",
    "not-isomorphic": "isomorphic A, minimize(A)",
    "thin": "thin A",
    "bounded": "bounded A",
    "regular": "regular A",
    "separates": 'separates A, {"", "a", "b"}, {"", "a"}',
    "in-a-set": "finite { w | w in A and len(w) > 1 }",
}

COMMANDS = {
    "info": "info",
    "minimize-command": "minimize --trim",
    "run": "run @ a b",
    "fmt": "fmt",
    "test": "test --update",
}

# Those that need a transition for each state and symbol, where there are `n` of both.
COMPLETED = {
    "complement",
    "determinize",
    "with-sink",
    "equal",
    "not-isomorphic",
    "regular",
}


def title(family: Text) -> str:
    return family.__name__.replace("_", "-")


def shapes() -> Iterator[Shape]:
    claims = {name: f"finite {language}" for name, language in LANGUAGES.items()} | CLAIMS
    for family in FAMILIES:
        for name, claim in claims.items():
            may_refuse = name == "minimal" or family is wide_row and name in COMPLETED
            codes = VERDICT_OR_REFUSAL if may_refuse else VERDICT
            text = followed_by(family, f"assert {claim}")
            yield spec(f"{title(family)}/{name}", 40_000, text, "check --verbose", codes)
        for name, command in COMMANDS.items():
            may_refuse = family is wide_row and name in COMPLETED
            yield spec(
                f"{title(family)}/{name}", 40_000, family, command, VERDICT_OR_REFUSAL if may_refuse else VERDICT
            )

        # Only an automaton that a person might have typed is searched for misspelt states, and gets hints.
        yield spec(f"{title(family)}/typed", 990, followed_by(family, "assert A == /a*b/"))
        yield spec(f"{title(family)}/hints", 250, followed_by(family, "assert A == minimize(A) | /ab/ - /a/"))
