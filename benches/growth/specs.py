"""Specs with many statements, long expressions, long words and large numbers."""

from collections.abc import Iterator

from growth import machines
from growth.shape import (
    AB,
    ABC,
    BAD_INPUT,
    VERDICT_OR_REFUSAL,
    Job,
    Shape,
    Text,
    around,
    each,
    followed_by,
    repeated,
    sized,
    spec,
    word,
)

# A link of a chain of `let`s. `L` is the link before it.
LINKS = {
    "union": 'L | "#w"',
    "union-left": '"#w" | L',
    "union-regex": "L | /#w(ab)*/",
    "concat": 'concat(L, "ab")',
    "concat-left": 'concat("ab", L)',
    "concat-both": 'concat("a", L, "b")',
    "concat-union": 'concat(L, "a") | "b"',
    "intersection": 'L & !"#w"',
    "difference": 'L - "#w"',
    "difference-left": '"#w" - L',
    "add-and-remove": '(L | "#w") - "#wa"',
    "complement": "!L",
    "star": "star(L)",
    "reverse": "reverse(L)",
    "reversed-union": 'reverse(L) | "#w"',
    "prefixes": "prefixes(L)",
    "after": 'after(L, "a")',
    "image": 'image(L, a -> "b", b -> "a")',
    "minimize": "minimize(L)",
    "alias": "L",
    "doubled": "L | L",
}


def lets(link: str, claim: str = "", first: str = "/a*bb?/") -> Text:
    step = "let L#j = " + link.replace("L", "L#i") + claim
    return around(f"{AB}let L0 = {first}\n", repeated(step), "\nassert classes(L#n) > 0")


def backwards(n: int) -> str:
    return lets(LINKS["union"])(n) + "\n" + each(n, lambda i: f'assert L{n - i} rejects "{word(19, i)}a"')


def chains() -> Iterator[Shape]:
    for name, link in LINKS.items():
        yield spec(f"lets/{name}", 10_000, lets(link))
    for name in ("union", "union-left", "concat", "difference", "complement", "alias", "star"):
        size = 1000 if name in ("concat", "star") else 5000
        yield spec(f"lets/{name}/accepts", size, lets(LINKS[name], '\nassert not L#j accepts "#w", "ba"'))
    yield spec("lets/union/failing", 5000, lets(LINKS["union"], '\nassert L#j rejects "#w"'))
    yield spec("lets/words/finite", 5000, lets(LINKS["union"], "\nassert finite L#j", first="{}"))
    yield spec("lets/union/backwards", 5000, backwards)
    for name in ("difference", "intersection", "add-and-remove"):
        yield spec(f"lets/{name}/growing", 5000, lets(LINKS[name], first="/.*/"))
    for name in ("union", "concat", "complement"):
        yield spec(f"lets/{name}/not-empty", 5000, lets(LINKS[name], "\nassert not empty L#j"))
        yield spec(f"lets/{name}/finite", 5000, lets(LINKS[name], "\nassert not finite L#j"))
    yield spec("lets/numbers", 20_000, around("let N0 = 1\n", repeated("let N#j = N#i"), "\nassert N#n == 1"))

    for name, sign in {"union": " | ", "intersection": " & ", "difference": " - "}.items():
        yield spec(f"flat/{name}", 10_000, around(AB + f"assert finite /.*/{sign}", repeated('"#w"', sign)))
        yield spec(f"flat/{name}/negated", 5000, around(AB + f"assert finite /.*/{sign}", repeated('!"#w"', sign)))
    yield spec("flat/mixed", 5000, around(AB + "assert finite ", repeated('"#w" - "a"', " | ")))
    yield spec("flat/concat", 20_000, around(AB + "assert classes(concat(", repeated('"#w"', ", "), ")) > 1"))
    yield spec("flat/shuffle", 5000, around(AB + "assert finite shuffle(", repeated('"a"', ", "), ")"))
    yield spec("flat/words", 40_000, around(AB + "assert classes({", repeated('"#w"', ", "), "}) > 1"))
    yield spec("flat/and", 40_000, around(AB + "assert ", repeated('/a/ != "#w"', " and ")))
    yield spec("flat/and/failing", 20_000, around(AB + "assert ", repeated('/a/ == "#w"', " and ")))


# Statements of which a spec has many.
STATEMENTS = {
    "passing": 'assert /[ab]*/ accepts "#w"',
    "failing": 'assert /a*/ == "#w" else "no #i"',
    "automata": "dfa D#i { start p; accept p; p: _ -> p } assert complete D#i",
    "unused": "let U#i = /#w/",
    "alphabets": 'alphabet {a, x#i} assert /./ accepts "x#i"',
    "sets": 'assert { w | len(w) % 7 == #i } rejects "#wb"',
    "warnings": "nfa D#i { start p; p: a -> p }",
    "bounded": "assert /a*/ != /a*|bb/ up to 3",
    "comments": "// #w",
}
MISTAKES = {
    "unknown-names": "let Name#i = /a/ assert empty Nome#i",
    "redeclared": "let L = /a/",
    "syntax-errors": "let L#i = = ",
    "unknown-symbols": 'assert /a/ accepts "z#i"',
    "bad-regexes": "let L#i = /(a/",
    "incomplete": "dfa D#i { start p; p: a -> p }",
    "open-strings": 'let L#i = "a',
    "open-regexes": "let L#i = /a",
    "open-braces": "let L#i = { a^n",
    "missing-imports": 'import I#i from "none#i.aut"',
}
ROW_MISTAKES = {
    "missing-arms": "s#i: a -> s0",
    "doubled-arms": "s#i: a -> s0, a -> s#i, b -> s0",
    "unknown-symbols": "s#i: z#i -> s0",
    "unknown-states": "states s#i; s#i: _ -> t#i",
    "one-doubled-row": "s0: a -> s#i",
}
REPORTS = ("human", "json", "junit", "github", "html")


def statements() -> Iterator[Shape]:
    for name, statement in STATEMENTS.items():
        yield spec(f"many/{name}", 20_000, around(AB, repeated(statement)))
        yield spec(f"many/{name}/fmt", 40_000, around(AB, repeated(statement)), "fmt")
        if name != "comments":
            yield spec(f"many/{name}/one-line", 10_000, around(AB, repeated(statement, " ")), "check --verbose")
    for name, statement in MISTAKES.items():
        yield spec(f"many/{name}", 20_000, around(AB, repeated(statement)), codes=BAD_INPUT)
        yield spec(f"many/{name}/json", 20_000, around(AB, repeated(statement, " ")), "check --format json", BAD_INPUT)
    for name, row in ROW_MISTAKES.items():
        yield spec(f"rows/{name}", 40_000, around(AB + "dfa A { start s0\n", repeated(row), "}"), codes=BAD_INPUT)
    for report in REPORTS:
        for name in ("passing", "failing"):
            text = around(AB, repeated(STATEMENTS[name]))
            yield spec(f"report/{report}/{name}", 10_000, text, f"check --verbose --format {report}")
        text = followed_by(machines.chain, "assert empty A")
        yield spec(f"report/{report}/long-run", 100_000, text, f"check --format {report}")
    yield spec("report/snapshot", 20_000, around(AB, repeated(STATEMENTS["failing"])), "test --update")
    yield Shape("report/snapshot-diff", 10_000, outdated_snapshot)


def outdated_snapshot(n: int) -> Job:
    old = AB + repeated('assert /a*/ accepts "#w"')(n)
    new = old.replace("accepts", "rejects")
    return Job(["test", "spec.aut"], {"spec.aut": old}, before=["test", "spec.aut", "--update"], then={"spec.aut": new})


# Claims that a spec makes many times about one large automaton.
QUESTIONS = {
    "accepts": 'not A accepts "#w"',
    "failing-accepts": 'A accepts "#w"',
    "subset": 'not "#w" <= A',
    "disjoint": 'not disjoint A, "#w"',
    "started-in": 'A.s#i rejects "ab"',
    "equal-states": "A.s#i != A.s#j",
    "reaching": 'reaching(A.s#i) rejects "ab"',
    "after": 'after(A, "#w") rejects "a"',
    "complement": '!A accepts "#w"',
    "star": 'star(A) accepts "#w#w"',
    "classes": "classes(A) > #i",
    "states": "states(A) > #i",
    "not-empty": "not empty A",
    "finite": "not finite A",
    "minimal": "minimal A",
    "complete": "complete A",
}


def questions() -> Iterator[Shape]:
    for name, claim in QUESTIONS.items():
        yield spec(f"questions/{name}", 20_000, asked(machines.random_dfa, claim))
    yield spec("questions/nfa", 20_000, asked(machines.ladder, 'A rejects "#w"'))
    words = repeated('"#w"', ", ")
    yield spec("questions/word-list", 100_000, lambda n: machines.chain(n) + f"assert A rejects {words(n)}")
    yield spec("questions/word-list/nfa", 100_000, lambda n: machines.ladder(n) + f"assert A rejects {words(n)}")


def asked(family: Text, claim: str) -> Text:
    return lambda n: family(n) + "\n" + repeated("assert " + claim)(n // 2)


LARGE = {
    "word/accepts": (1_000_000, 'assert /(a|b)*abb/ accepts "#w"'),
    "word/nested": (1_000_000, 'assert star(concat(!/a/, /b*/)) & reverse(/.*a.../) accepts "#w"'),
    "word/equal": (200_000, 'assert "#w" == "#wa"'),
    "word/classes": (200_000, 'assert classes("#w") > 0'),
    "word/factors": (20_000, 'assert classes(factors("#w")) > 0'),
    "word/unary-factors": (20_000, 'assert classes(factors("#a")) > 0'),
    "word/unary-suffixes": (20_000, 'assert suffixes("#a") == prefixes("#a")'),
    "word/after": (200_000, 'assert after(/(a|b)*a/, "#w") == /.*a/'),
    "word/before": (200_000, 'assert before(/a(a|b)*/, "#w") == /a.*/'),
    "word/image": (200_000, 'assert finite image(/a*b/, a -> "#w")'),
    "word/preimage": (200_000, 'assert finite preimage(/(..)*/, a -> "#w")'),
    "word/pumpable": (100_000, 'assert pumpable /a*b*/, "#a#b", 5'),
    "word/pumpable-late": (2000, 'assert pumpable /a{#n}b*/, "#ab", #n'),
    "word/thin": (40_000, 'assert thin star("#w")'),
    "word/bounded": (100_000, 'assert bounded star("#w")'),
    "name": (1_000_000, "let N#a = /a/ assert empty N#a"),
    "message": (1_000_000, 'assert empty /a/ else "#w"'),
    "number": (200_000, "assert 1#n < count(/.*/, #n)"),
    "count/thin": (1_000_000, "assert count(/a*b*/, #n) > 0"),
    "count/chain": (20_000, "assert count(/a{#n}/, #n) == 1"),
    "count/bounded-repeat": (20_000, "assert count(/a{0,#n}/, #n) == 1"),
    "up-to": (1_000_000, "assert /a*/ == /(aa)*a?/ up to #n"),
    "up-to/rounds": (1_000_000, "assert bisimilar minimize(/a*/), minimize(/a*a*/) up to #n"),
    "regex/literal": (200_000, "assert classes(/#w/) > 0"),
    "regex/repeat": (100_000, "assert classes(/(ab){#n}/) > 0"),
    "regex/at-most": (100_000, "assert classes(/a{0,#n}/) > 0"),
    "regex/optionals": (20_000, "assert classes(/(a?){#n}/) > 0"),
    "regex/stars": (10_000, "assert classes(/(a*b*){#n}/) > 0"),
    "regex/search": (20_000, "assert classes(/.*#w.*/) > 0"),
    "regex/unary-search": (20_000, "assert classes(/.*a{#n}.*/) > 0"),
    "regex/look-ahead": (20_000, "assert classes(/(?=a{#n}).*/) > 0"),
    "regex/optional-pairs": (5000, "assert classes(/(a?b?){#n}/) > 0"),
    "regex/any-then": (200_000, 'assert /.*a.{#n}/ accepts "a#b"'),
    "textbook/literal": (200_000, 'assert classes(textbook("#w")) > 0'),
    "textbook/power": (100_000, 'assert classes(textbook("(a+b)^{#n}")) > 0'),
    "textbook/optionals": (20_000, 'assert classes(textbook("(ε+a)^{#n}")) > 0'),
}


def large_items() -> Iterator[Shape]:
    for name, (size, text) in LARGE.items():
        yield spec(name, size, sized(AB + text))
    yield spec("name/unknown", 200_000, sized(AB + "let N#a = /a/ assert empty N#ab"), codes=BAD_INPUT)
    yield spec("number/digits", 200_000, lambda n: f"assert {'7' * n} < {'6' * n}")
    yield spec("regex/alternatives", 20_000, around(AB + "assert classes(/", repeated("#w", "|"), "/) > 0"))
    yield spec("regex/keywords", 2000, around(AB + "assert classes(/.*(", repeated("#w", "|"), ")/) > 0"))
    yield spec("textbook/sum", 20_000, around(AB + 'assert classes(textbook("', repeated("#w", "+"), '")) > 0'))

    short_words = AB + "let L = star(concat(star(/a|ab/), star(/b/), /a|b/))\nassert L accepts "
    yield spec("word/short", 30, lambda n: short_words + each(1000, lambda i: f'"{word(n, i)}"', ", "))
    exploding = AB + "let L = star(!/.*a.{40}/ & /b.*/)\n"
    listed = around(exploding + "assert L rejects ", repeated('"a#w"', ", "))
    yield spec("failed/words", 1000, listed, "check --max-states 100000")
    asserted = around(exploding, repeated("assert classes(L) > #i"))
    yield spec("failed/assertions", 1000, asserted, "check --max-states 100000", VERDICT_OR_REFUSAL)
    large_set = AB + 'let L = { w | count(w, "a") % 1000 == count(w, "b") % 999 }\nassert L rejects '
    yield spec("failed/set", 300, around(large_set, repeated('"b#w"', ", ")))


def characters(n: int, template: str, between: str = "") -> str:
    return each(n, lambda i: template.replace("#c", chr(0x20000 + 2 * i)), between)


def alphabets() -> Iterator[Shape]:
    wide = "alphabet {0..#n}\n"
    for name, claim in {
        "subset": '"#i 7" <= A',
        "accepts": 'A accepts "#i 7"',
        "failing": 'A == "#i 7"',
        "complement": 'not empty !"#i"',
        "regex": '/../ accepts "#i 7"',
        "set": '{ w | len(w) == 2 } accepts "#i 7"',
        "image": 'not finite image(A, #i -> "7")',
        "textbook": 'textbook("#i + 7") <= A',
        "any-symbol": 'Σ accepts "#i"',
    }.items():
        yield spec(f"alphabet/{name}", 50_000, over_many_symbols(claim))
    yield spec("alphabet/listed", 200_000, around("alphabet {", repeated("x#i", ", "), "} assert universal /.*/"))
    yield spec("alphabet/long-word", 50_000, around(wide + 'assert classes("', repeated("#i", " "), '") > 0'))
    yield spec("alphabet/words", 50_000, around(wide + "assert classes({", repeated('"#i #j"', ", "), "}) > 0"))
    yield spec("alphabet/union", 20_000, around(wide + "assert finite ", repeated('"#i #j"', " | ")))
    yield spec("alphabet/concat", 20_000, around(wide + "assert finite concat(", repeated('"#i"', ", "), ")"))
    yield spec("alphabet/map", 50_000, around(wide + "assert finite image(/../, ", repeated('#i -> "#j"', ", "), ")"))
    yield spec("alphabet/textbook", 20_000, around(wide + 'assert finite textbook("', repeated("#i", "+"), '")'))
    yield spec("alphabet/bounded", 200_000, sized(wide + "assert bounded /./"), "check --verbose")
    yield spec("alphabet/incomplete", 200_000, sized(wide + "dfa A { start p; p: 0 -> p }"), codes=BAD_INPUT)
    arms = around(wide + "nfa A { start p\n", repeated("p: #i -> p"), "\np: _ -> q } assert complete A")
    yield spec("alphabet/arms", 100_000, arms)
    lets_with_own = around(
        AB + "let L0 = {}\n", repeated('alphabet {x#i} let L#j = L#i | "x#i"'), "\nassert finite L#n"
    )
    yield spec("alphabet/growing", 2000, lets_with_own, power=2)

    unicode = "alphabet unicode\nassert classes("
    yield spec("unicode/literal", 20_000, lambda n: f"{unicode}/{characters(n, '#c')}/) > 0")
    yield spec("unicode/class", 20_000, lambda n: f"{unicode}/[{characters(n, '#c')}]+/) > 0")
    yield spec("unicode/alternatives", 10_000, lambda n: f"{unicode}/{characters(n, '#c#c', '|')}/) > 0")
    yield spec("unicode/union", 10_000, lambda n: f"{unicode}{characters(n, '/#c+/', ' | ')}) > 0")
    rows = "alphabet unicode\nnfa A { start p; accept q\n"
    yield spec("unicode/arms", 20_000, lambda n: rows + characters(n, 'p: "#c" -> q', "\n") + "} assert finite A")
    yield spec("unicode/repeat", 10_000, sized(unicode + r"/\w{#n}/) > 0"))
    yield spec("unicode/regexes", 2000, around("alphabet unicode\n", repeated(r'assert /\w+#i/ accepts "a#i"')))
    yield spec("three-symbols", 1_000_000, sized(ABC + 'assert /[ab]*c/ accepts "#wc"'))


def imports() -> Iterator[Shape]:
    def library(n: int) -> str:
        return AB + repeated("let L#i = /#w/")(n)

    def check(main: str, others: dict[str, str]) -> Job:
        return Job(["check", "spec.aut"], {"spec.aut": main} | others)

    def small_files(n: int) -> dict[str, str]:
        return {f"f{i}.aut": AB + f"let L{i} = /a/ assert finite L{i}" for i in range(n)}

    one_by_one = repeated('import L#i from "lib.aut"')
    at_once = around("import ", repeated("L#i", ", "), ' from "lib.aut"')
    yield Shape("imports/one-by-one", 20_000, lambda n: check(one_by_one(n), {"lib.aut": library(n)}))
    yield Shape("imports/at-once", 20_000, lambda n: check(at_once(n), {"lib.aut": library(n)}))
    yield Shape("imports/files", 5000, lambda n: check(repeated('import L#i from "f#i.aut"')(n), small_files(n)))
    foreign = repeated('import A#i from "f#i.att"')
    yield Shape(
        "imports/foreign", 5000, lambda n: check(foreign(n), {f"f{i}.att": "0\t1\ta\ta\n1\n" for i in range(n)})
    )
    yield Shape("files/check", 5000, lambda n: Job(["check", "."], small_files(n)))
    yield Shape("files/fmt", 5000, lambda n: Job(["fmt", "."], small_files(n)))
    yield Shape("files/test", 5000, lambda n: Job(["test", ".", "--update"], small_files(n)))


def over_many_symbols(claim: str) -> Text:
    return lambda n: f"alphabet {{0..{n}}}\nlet A = /.*/\n" + repeated("assert " + claim)(n // 20)


def shapes() -> Iterator[Shape]:
    for group in (chains, statements, questions, large_items, alphabets, imports):
        yield from group()
