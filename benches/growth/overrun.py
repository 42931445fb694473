"""Runs work that would go on for very long, and measures how soon `--timeout` ends it."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from growth import machines
from growth.shape import AB, ABC, each, repeated, word
from measure import AUTC, once, row, table

# So high that time runs out first.
LIMITS = ["--max-states", "1000000000", "--max-memory", "8G"]


def claim(text: str, before: str = AB) -> str:
    return f"{before}\nassert {text}\n"


def permutations(n: int) -> str:
    """Its two letters generate every permutation of the states."""
    rows = each(n, lambda i: f"s{i}: a -> s{(i + 1) % n}, b -> s{1 - i if i < 2 else i}")
    return machines.declared("dfa", "s0", "s0", rows)


def specs() -> Iterator[tuple[str, str]]:
    rings = [f'{{ w | count(w, "{letter}") % {size} == 0 }}' for letter, size in (("a", 9973), ("b", 9967))]
    primes = [f"/(a{{{size}}})*/" for size in (101, 103, 107, 109, 113)]
    yield "subsets, as one word", claim("classes(/.*a.{40}/) > 1")
    yield "subsets, as blocks", claim("classes(/.*a.{400}/) > 1")
    yield "subsets, as lists", claim("classes(/.*a.{40}|b{20000}/) > 1")
    yield "large subsets", claim("classes(/.*a{300000}.*/) > 1")
    yield "named subsets", claim("states(determinize(A)) > 1", nth_from_end(40))
    yield "subsets, many symbols", claim("classes(/.*(a.{20}a|b.{20}b|c.{20}c|d.{20}d)/) > 1", "alphabet {a..z}")
    yield "minimizing", claim("classes(!(!/.*a.{22}/ & !/.*b.{21}/) & /(...)*/ | /.*a.{40}/) > 1")
    yield "product", claim(f"classes({' & '.join(rings)}) > 1")
    yield "shuffle", claim("classes(shuffle(/a{10000}/, /b{10000}/)) > 1")
    yield "quotient", claim(f"finite after({rings[0]}, {rings[1]})")
    yield "look-ahead", claim("classes(/(?=.*a.{30})(?!.*b.{29}).*/) > 1")
    yield "intersection", claim(f"empty /a+/ & {' & '.join(primes)}")
    yield "comparison", claim(f"/a+/ <= {' | '.join('!' + prime for prime in primes)}")
    yield "counting", claim("count(/(a|ab|bba)*/, 100000000) > 1")
    yield "counting subsets", claim("count(/.*a.{40}/, 80) > 1")
    yield "empty moves", claim("states(remove_eps(A)) > 1", optionals(40_000))
    yield "preimage", claim(f'finite preimage(A, a -> "{word(100_000)}")', machines.ring(20_000))
    yield "one long word", claim(f'/.*a.{{50000}}/ rejects "{"a" * 1_000_000}b"')
    yield "many words", claim("/.*a.{900}/ rejects " + each(30_000, lambda _: f'"{"a" * 300}"', ", "))
    yield "many claims", claim(repeated("trimmed A", " and ")(20_000), machines.random_dfa(50_000))
    yield "chain of lets", claim("finite L20000", minimized_lets(20_000))
    yield "forbidden factor", claim("thin /(.{40}a)*(.*a.{40}b)?/ & !/.*a.{41}a.*/")
    yield "set, remainders", claim('classes({ w | count(w, "a") % 9973 == count(w, "b") % 9967 }) > 1')
    yield "set, state maps", claim("classes({ w | w reverse(w) in A }) > 1", permutations(14))
    yield "set, factors", claim('classes({ w | forall x in factors(w): len(x) != 40 or count(x, "a") > 9 }) > 1')
    yield "set, matches", claim(f'{{ u v w x | len(u) * len(v) * len(w) < len(x) - 5000 }} rejects "{word(3000)}"')
    yield "set, all words", claim("{ u u } <= { w | len(w) % 2 == 0 } up to 60")
    yield "set, numbers", claim('{ w | len(w) + 10^9 == 4*i*j*k*m + 2 and i + j + k + m < 10^9 } rejects "a"')
    yield (
        "set, powers",
        claim('{ w | forall x in factors(w): 3^(300000 + len(x)) % 7 > 0 } accepts "' + word(300) + '"'),
    )
    yield "matrix", claim("separates { u u }, /.{16}/, /.{16}/")
    yield "pumping", claim(f'pumpable {{ a^n b^n }}, "{"a" * 2000}{"b" * 2000}", 2000')
    yield "arithmetic", claim("separates { a^n b^m c^k | 9973*n + 9967*m == 9949*k }, { a^n b^m }, { c^k }", ABC)
    yield "arithmetic, many variables", claim(f"regular {many_exponents()}", ABC)
    yield "shapes of a proof", claim("regular { u v w x u | len(v) + 2*len(w) + 3*len(x) != 5*len(u) + 1 }", ABC)
    yield "rounds of a game", claim("bisimilar remove_eps(A), remove_eps(A.s1)", optionals(9000))


def nth_from_end(n: int) -> str:
    return machines.declared("nfa", "h", f"s{n}", "h: a -> {h, s0}, b -> h\n" + repeated("s#i: _ -> s#j")(n))


def optionals(n: int) -> str:
    return machines.declared("nfa", "s0", f"s{n}", repeated("s#i: a -> s#j, ε -> s#j")(n))


def minimized_lets(n: int) -> str:
    return AB + "let L0 = {}\n" + repeated('let L#j = minimize(L#i | "#w")')(n)


def many_exponents() -> str:
    return "{ a^i b^j c^k a^m b^n c^p | 31*i + 37*j + 41*k == 43*m + 47*n + 53*p }"


def cases() -> Iterator[tuple[str, str, list[str]]]:
    for name, text in specs():
        yield name, text, ["check", "spec.aut"]
    yield "`compare`", AB + "let L = /.*a.{40}/ & /.*b.{39}/", ["compare", "spec.aut", "spec.aut:minimize(L)"]
    yield "`info`", nth_from_end(40), ["info", "spec.aut"]
    yield "`show --to regex`", machines.random_dfa(3000), ["show", "spec.aut", "--to", "regex"]
    yield "`explain pumping`", permutations(400), ["explain", "pumping", "spec.aut", "--max-explain", "1000"]


def timings(timeouts: list[float]) -> None:
    """An overrun of more than a tenth of the timeout, and than half a second, is in bold."""
    table("Seconds past the timeout", ["Work", *(f"`--timeout {timeout:g}`" for timeout in timeouts)])
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "spec.aut")
        for name, text, arguments in cases():
            command = [AUTC, *(argument.replace("spec.aut", str(spec)) for argument in arguments), *LIMITS]

            # Reading the spec is no part of an assertion. After a claim that fails, nothing else is done.
            spec.write_text(text.replace("\nassert ", "\nassert 1 == 2 and "), encoding="utf-8")
            reading = once(command).wall if arguments[0] == "check" else 0

            spec.write_text(text, encoding="utf-8")
            cells = []
            for timeout in timeouts:
                result = once([*command, "--timeout", str(timeout)], 10 * timeout + 10)
                overrun = result.wall - reading - timeout
                if overrun > max(timeout / 10, 0.5):
                    cells.append(f"**{overrun:.2f}**")
                else:
                    cells.append(f"{max(overrun, 0):.2f}" if overrun > -0.2 else "ends sooner")
            row(name, *cells)
