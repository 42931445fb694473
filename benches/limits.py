"""Runs large and absurd inputs under a 4 GiB cap. Each must end as it should, with short output."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

from measure import AUTC, Command, check, once, require, row, table
from workloads import Rng

DEPTH = 100_000


def cases(work: Path) -> Iterator[tuple[str, Command, int]]:
    def spec(text: str) -> Command:
        return check(work / "limit.aut", "alphabet {a, b}\n" + text)

    def file(name: str, content: bytes) -> Command:
        (work / name).write_bytes(content)
        return [AUTC, "info", work / name]

    def nested(inner: str) -> str:
        return "(" * DEPTH + inner + ")" * DEPTH

    chain = "".join(f"q{q}: a -> q{q + 1}\n" for q in range(500_000))
    claims = "assert minimal A\nassert A == /a*/ - /a{0,9}/\nassert empty A\nassert bisimilar A, A.q1\nassert isomorphic A, minimize(A)"
    yield (
        "A chain of 500,000 states, with failures",
        spec(f"partial dfa A {{ start q0; accept q500000\n{chain}}}\n{claims}"),
        1,
    )
    yield "500,000 comment lines", spec("// comment\n" * 500_000 + "assert /a/ != /b/"), 0
    yield "`/a{200000}/`", spec("assert classes(/a{200000}/) == 200002 and /a{200000}/ != /a{199999}/"), 0
    words = [f"{number:b}".translate(str.maketrans("01", "ab")) for number in range(20_000)]
    unions = [
        " | ".join(f'"{word}"' for word in words),
        " | ".join(f"/{word}/" for word in words),
        f"/{'|'.join(words)}/",
        f'textbook("{"+".join(words)}")',
    ]
    yield (
        "A union of 20,000 words, written four ways",
        spec("".join(f"assert {union} == {{{', '.join(words)}}}\n" for union in unions)),
        0,
    )
    for step in ("L | L", "L & L", "concat(L, L)", "L - !L"):
        lets = "".join(f"let L{index + 1} = {step.replace('L', f'L{index}')}\n" for index in range(5000))
        name = step.replace("|", "\\|")
        yield f"5,000 `let`s of `{name}`", spec(f'let L0 = /a*/\n{lets}assert L5000 accepts "aa" and L5000 == /a*/'), 0
    yield (
        "`/.*a.{60}/`: a word, and a comparison",
        spec('assert /.*a.{60}/ rejects "ab" and /.*a.{60}/ != /.*a.{60}|b/'),
        0,
    )
    yield "`classes(/.*a.{60}/)`", spec("assert classes(/.*a.{60}/) > 1"), 3
    yield "`classes(/.*a.{600}/)`", spec("assert classes(/.*a.{600}/) > 1"), 3
    yield "Nested counted repeats", spec("assert empty /((a{1000}){1000}){1000}/"), 3
    for name, expression in {
        "an expression": nested("/a/"),
        "a regex": f"/{nested('a')}/",
        "a textbook regex": f'textbook("{nested("a")}")',
        "a condition": f"{{ w | {nested('1 > 0')} }}",
    }.items():
        yield f"100,000 parentheses in {name}", spec(f"assert empty {expression}"), 2
    yield "An enormous range", spec("alphabet {0..9999999999999}"), 2
    rng = Rng(1)
    yield "Binary junk", file("junk.aut", bytes(rng.below(256) for _ in range(1 << 20))), 2
    entities = "".join(f'<!ENTITY e{index + 1} "{f"&e{index};" * 10}">' for index in range(12))
    yield (
        "XML entity expansion",
        file("bomb.jff", f'<!DOCTYPE s [<!ENTITY e0 "a">{entities}]><structure>&e12;</structure>'.encode()),
        2,
    )
    if not (work / "bomb.zip").exists():
        with (
            zipfile.ZipFile(work / "bomb.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bomb,
            bomb.open("a.jff", "w", force_zip64=True) as entry,
        ):
            for _ in range(3 << 10):
                entry.write(bytes(1 << 20))
    yield (
        "A zip that unpacks to 3 GiB",
        [AUTC, "grade", spec("submission dfa S assert empty S")[-1], work / "bomb.zip"],
        2,
    )
    yield "An import of a folder, and of itself", spec('import A from "."\nimport B from "limit.aut"'), 2


def timings(work: Path) -> None:
    table("Large and absurd inputs", ["Input", "Exit code", "Time and memory"])
    for name, command, code in cases(work):
        result = once(["prlimit", f"--as={4 << 30}", *command])
        require(result.code == code and len(result.output) < 20_000, f"{name}: {result.code} {result.output[:2000]}")
        row(name, code, result)
