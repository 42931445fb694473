"""Sets with large constants and long conditions, matched against long words, and proofs about them."""

from collections.abc import Iterator

from growth import machines
from growth.shape import ABC, VERDICT_OR_REFUSAL, Shape, around, followed_by, repeated, sized, spec

# A set, and a word for it.
MATCHED = {
    "two-exponents": ("{ a^n b^n }", "#a#bb"),
    "three-exponents": ("{ a^n b^m c^k | n == m and m == k }", "#a#bc"),
    "same-letter": ("{ a^n a^m b^k | n == m + 1 and m == k }", "#a#a#b"),
    "same-letter-thrice": ("{ a^i a^j a^k b^n | i + j + k < n }", "#a#b"),
    "four-exponents": ("{ a^i b^j a^k b^m | i + k == j + m }", "#a#b#a#bb"),
    "sum-exponent": ("{ a^n b^m a^(n + m) }", "#a#b#a#aa"),
    "repeated-word": ('{ "ab"^n c^n }', "#w"),
    "square-exponent": ("{ a^(n*n) }", "#aaa"),
    "power-exponent": ("{ a^(2^n) }", "#a"),
    "product": ("{ a^(n*m) | n > 1 and m > 1 }", "#aa"),
    "prime": ("{ w | prime(len(w)) }", "#w"),
    "palindrome": ("{ w | w == reverse(w) }", "#ab#a"),
    "mirror": ("{ u reverse(u) }", "#ab#aa"),
    "copy": ("{ u u }", "#ab#aa"),
    "marked-copy": ("{ u c u }", "#wc#wa"),
    "different-halves": ("{ u v | len(u) == len(v) and u != v }", "#w#w"),
    "three-parts": ("{ u v reverse(u) | len(u) > len(v) }", "#ab#b"),
    "middle": ("{ u b v | len(u) == len(v) }", "#ba#b"),
    "power-of-a-word": ("{ u^n | n > 1 }", "#ab"),
    "counts": ('{ w | count(w, "a") == count(w, "b") }', "#w"),
    "split-counts": ('{ u v | count(u, "a") == count(v, "b") + len(v) + 1 }', "#b#b"),
    "value": ("{ w | value(w, 12) % 7 == len(w) }", "#w"),
    "prefixes": ('{ w | forall x in prefixes(w): count(x, "a") >= count(x, "b") }', "#a#b"),
    "suffixes": ('{ w | forall x in suffixes(w): count(x, "b") >= count(x, "a") }', "#a#b"),
    "runs": ('{ w | forall x in runs(w, "a"): len(x) < count(w, "b") }', "#w"),
    "contains": ("{ u c v | contains(u, v) }", "#a#ac#ab"),
    "in": ("{ u v | u in /a*/ and v in /a*c/ and len(u) == len(v) }", "#a#a"),
    "exists": ("{ w | exists k: len(w) == k*k }", "#aaa"),
}

# Sets whose automata grow in proportion to the constant.
COMPILED = {
    "length": "{ w | len(w) <= #n }",
    "remainder": "{ w | len(w) % #n == 1 }",
    "multiple": "{ w | len(w) == #n * k }",
    "quotient": "{ w | len(w) / #n == 2 }",
    "sum-of-counts": '{ w | count(w, "a") + count(w, "b") + count(w, "c") <= #n }',
    "weighted-counts": '{ w | count(w, "a") + 2 * count(w, "b") == #n }',
    "difference": '{ w | (count(w, "a") - count(w, "b")) % #n == 0 }',
    "value": "{ w | value(w, 13) % #n == 0 }",
    "exponent": "{ a^#n b }",
    "bounded-pair": "{ a^n b^n | n <= #n }",
    "bounded-sum": "{ a^n b^m | n + m <= #n }",
    "bounded-triple": "{ a^i b^j c^k | i + j + k == #n }",
    "two-parts": "{ u c v | len(u) == #n and v in /a*/ }",
    "depth": '{ w | forall x in prefixes(w): 0 <= count(x, "a") - count(x, "b") <= #n }',
    "runs": '{ w | forall x in runs(w, "a"): len(x) <= #n }',
    "starts": '{ w | starts(w, "#w") }',
    "ends": '{ w | ends(w, "#w") }',
    "contains": '{ w | contains(w, "#w") }',
    "count-of-a-word": '{ w | count(w, "#a") == 1 }',
    "literal": '{ "#w" u }',
    "minimum": "{ w | min(len(w), #n) == 7 }",
}

PROVED = {
    "bounded-pair": "regular { a^n b^n | n <= #n }",
    "offset": "not regular { a^n b^(n + #n) }",
    "threshold": "not regular { a^n b^n | n > #n }",
    "separates": "separates { a^n b^n | n <= #n }, { a^n }, { b^n }",
    "separates-up-to": "separates /a{#n}/, /a*/, {ε} up to #n",
    "finite": "finite { a^n b^m | n < m and m < #n }",
    "thin": "thin { a^n b^n c^#n }",
    "pumpable": 'pumpable { a^n b^n }, "#a#b", 3',
}


def shapes() -> Iterator[Shape]:
    for name, (language, word) in MATCHED.items():
        yield spec(f"match/{name}", 30_000, sized(f'{ABC}assert {language} accepts "{word}"'))
    for name, language in COMPILED.items():
        yield spec(f"compile/{name}", 10_000, sized(f"{ABC}assert classes({language}) > 0"))
    for name, claim in PROVED.items():
        yield spec(f"proof/{name}", 5000, sized(f"{ABC}assert {claim}"))

    classes = ABC + "assert classes({ "
    yield spec("condition/or", 2000, around(classes + "w | ", repeated("len(w) == #i", " or "), " }) > 0"))
    yield spec("condition/and", 2000, around(classes + "w | ", repeated("len(w) != #i", " and "), " }) > 0"))
    yield spec("condition/words", 1000, around(classes + "w | ", repeated('w == "#w"', " or "), " }) > 0"))
    yield spec("condition/sum", 20_000, around(classes + "w | ", repeated("len(w)", " + "), " == 0 }) > 0"))
    yield spec("condition/patterns", 2000, around(classes, repeated('"#w" c^n', ", "), " }) > 0"))
    yield spec("condition/pattern", 10_000, around(classes, repeated("a b", " "), " c^n }) > 0"))

    words = repeated('"#w"', ", ")
    yield spec("match/many-words", 20_000, around(ABC + "assert { u u u } rejects ", words))
    for family in (machines.chain, machines.ring, machines.loops):
        name = machines.title(family)
        yield spec(f"proof/{name}/separates", 1000, followed_by(family, "assert separates A, { a^n }, { a^n }"))
        yield spec(f"proof/{name}/regular", 1000, followed_by(family, "assert regular { a^n b^n } & A"))
    yield spec("proof/words", 1000, around(ABC + "assert not regular { a^n c^n } | {", words, "}"))
    yield spec("proof/patterns", 300, around(ABC + "assert finite { ", repeated("a^n b^#i c^n", ", "), " }"))
    yield spec("proof/many", 300, around(ABC, repeated("assert not regular { a^n b^(n + #i) }")))
    yield spec("proof/rows", 10_000, around(ABC + "assert separates /.*a/, {", words, '}, {"", "a"}'))
    yield spec("proof/columns", 10_000, around(ABC + 'assert separates /a.*/, {"", "a"}, {', words, "}"))
    yield spec("proof/factor", 1000, sized(ABC + "assert not regular { a^n b^(#n * n) }"), codes=VERDICT_OR_REFUSAL)
    yield spec("proof/long-word", 1000, sized(ABC + 'assert not regular { a^n "#w" c^n }'), codes=VERDICT_OR_REFUSAL)
    yield spec("proof/all-splits", 300, sized(ABC + 'assert pumpable { a^n b^n }, "#a#b", #n'), power=2)
    yield spec("opaque/thin-up-to", 1000, sized("alphabet {a} assert { a^(n*n) } <= /a*/ up to #n"), power=2)
    yield spec("opaque/two-exponents", 300, sized(ABC + "assert { a^n b^n } <= /a*b*/ up to #n"))
    yield spec("opaque/in-a-regex", 1000, sized(ABC + "assert /a*/ <= { w | w == reverse(w) } up to #n"), power=2)
