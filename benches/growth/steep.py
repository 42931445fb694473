"""The shapes that are known to take more than linear time although their results are small, and why.

They do not count as holding. They are run at a smaller size, and must be no steeper than their power says.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Steep:
    reason: str
    power: int
    # The larger size of each shape, by its name.
    sizes: dict[str, int]


STEEP = [
    Steep(
        "`n` subsets have about `n` states each",
        2,
        {
            "empty-tail/determinize": 4000,
            "lets/concat-union": 3000,
            "word/unary-suffixes": 5000,
            "word/unary-factors": 5000,
            "regex/stars": 3000,
            "regex/optional-pairs": 3000,
            "regex/unary-search": 5000,
        },
    ),
    Steep(
        "Each link, operand or assertion builds or searches a whole automaton",
        2,
        {
            "lets/add-and-remove": 500,
            "lets/add-and-remove/growing": 500,
            "lets/union/not-empty": 2000,
            "lets/union/finite": 500,
            "lets/concat/not-empty": 1000,
            "lets/concat/finite": 1000,
            "lets/complement/not-empty": 2000,
            "flat/mixed": 500,
            "questions/disjoint": 3000,
            "questions/reaching": 5000,
            "questions/star": 3000,
            "questions/finite": 3000,
        },
    ),
    Steep("A chain is asked link by link between the links that are built", 2, {"lets/union/backwards": 5000}),
    Steep("A shuffle is a product", 2, {"flat/shuffle": 1000}),
    Steep(
        "Each state of a set's automaton tries every symbol, and follows every comparison",
        2,
        {"wide-row/in-a-set": 2000, "condition/or": 2000, "condition/and": 2000, "compile/count-of-a-word": 1000},
    ),
    Steep("Three exponents of one letter are tried in every combination", 2, {"match/same-letter-thrice": 1000}),
    Steep("Every split of the word is tried", 2, {"word/pumpable-late": 2000, "proof/all-splits": 100}),
    Steep("Each of `n²` short words is matched", 3, {"opaque/two-exponents": 300}),
    Steep(
        "The automata of a proof's arithmetic grow with its periods and its fixed words",
        3,
        {"proof/ring/regular": 100, "proof/factor": 500, "proof/long-word": 100},
    ),
    Steep("Every simple path is tried, with every split of it", 5, {"explain/pumping/raised-limit": 60}),
]
