"""Benchmarks on hard intersections.

Each folder of the given one has Mata files of bit vectors, and a `spec.aut` whose one assertion says that they share no
word. It ends in `// fails` if they do.
"""

import json
import re
import sys
from pathlib import Path

from measure import AUTC, Command, Result, in_turns, once, require, row, table

PATIENCE = 12

VARIABLES = 16
EVERY_VECTOR = (1 << (1 << VARIABLES)) - 1


def specs(folder: Path) -> list[Path]:
    found = sorted(folder.glob("*/spec.aut"))
    require(bool(found), f"{folder} has no problems")
    return found


def ours(spec: Path) -> Command:
    return [AUTC, "check", spec, "--format", "json"]


def has_word(spec: Path) -> bool:
    return "// fails" in spec.read_text(encoding="utf-8")


def verified_answer(spec: Path, result: Result) -> str:
    verdict = json.loads(result.output)["files"][0]["assertions"][0]
    require(verdict["status"] == ("fail" if has_word(spec) else "pass"), spec)
    return f"A word of length {len(verdict['witness'])}" if has_word(spec) else "Empty"


def answers(folder: Path) -> None:
    for spec in specs(folder):
        verified_answer(spec, once(ours(spec)))
    print(f"{len(specs(folder))} passed, 0 failed")


def vectors_with(variable: int) -> int:
    """A set of bit vectors is a number with a bit for each."""
    half = 1 << variable
    return int(("1" * half + "0" * half) * (1 << (VARIABLES - variable - 1)), 2)


def satisfying(formula: str) -> int:
    """But for `!` and the constants, a formula is already an expression over such numbers."""
    expression = formula.replace("!", "~").replace("\\true", "~0").replace("\\false", "0")
    require(re.fullmatch(r"(a\d+|[0~&|() ])+", expression) is not None, formula)
    names = {f"a{variable}": vectors_with(variable) for variable in range(VARIABLES)}
    return int(eval(expression, names)) & EVERY_VECTOR


def explicit_copies(spec: Path, work: Path) -> list[Path]:
    """The files for Mata's Python binding, with one symbol for all the vectors that no formula tells apart."""
    names = re.findall(r'from "(.*)"', spec.read_text(encoding="utf-8"))
    files = [(spec.parent / name).read_text(encoding="utf-8").splitlines()[1:] for name in names]
    formulas = {" ".join(line.split()[1:-1]) for lines in files for line in lines if not line.startswith("%")}
    vectors = {formula: satisfying(formula) for formula in sorted(formulas)}

    blocks = [EVERY_VECTOR]
    for inside in vectors.values():
        blocks = [part for block in blocks for part in (block & inside, block & ~inside) if part]
    symbols = {formula: [n for n, block in enumerate(blocks) if block & inside] for formula, inside in vectors.items()}

    copies = []
    for name, lines in zip(names, files, strict=True):
        written = ["@NFA-explicit", "%Alphabet-auto"]
        for line in lines:
            if line.startswith("%"):
                written.append(line)
            else:
                source, *formula, target = line.split()
                written += [f"{source} {symbol} {target}" for symbol in symbols[" ".join(formula)]]
        copies.append(work / f"{spec.parent.name}-{name}")
        copies[-1].write_text("\n".join(written) + "\n", encoding="utf-8")
    return copies


def mata_seconds(spec: Path, work: Path) -> float | None:
    """The time of the operation alone, unless it gives no answer."""
    peer = Path(__file__).with_name("mata_peer.py")
    command: Command = ["prlimit", f"--as={4 << 30}", sys.executable, peer, "intersection"]
    result = once([*command, *explicit_copies(spec, work)], patience=PATIENCE + 3)
    if result.code < 0 or "MemoryError" in result.output or "bad_alloc" in result.output:
        return None

    require(result.code == 0, result.output)
    seconds, answer = result.output.split()
    require(answer == str(not has_word(spec)), f"Mata on {spec}")
    return float(seconds)


def timings(folder: Path, work: Path, runs: int) -> None:
    table("Hard intersections", ["Problem", "Answer", "autc", "Mata's operation alone", "Ratio"])
    for spec in specs(folder):
        (result,) = in_turns([ours(spec)], runs)
        cells = (f"`{spec.parent.name}`", verified_answer(spec, result), result)

        seconds = mata_seconds(spec, work)
        if seconds is None:
            row(*cells, f"no answer in {PATIENCE} s and 4 GiB", "")
        else:
            row(*cells, f"{seconds:.2f} s", f"{seconds / result.wall:.0f}×")
