"""What a shape is, and the pieces of text that shapes are made of."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

AB = "alphabet {a, b}\n"
ABC = "alphabet {a, b, c}\n"

# The exit codes that a shape may end with.
VERDICT = (0, 1)
BAD_INPUT = (2,)
VERDICT_OR_REFUSAL = (0, 1, 2, 3)

Text = Callable[[int], str]


@dataclass(frozen=True)
class Job:
    """One run of autc, in a folder that has just these files."""

    arguments: Sequence[str]
    files: dict[str, str] = field(default_factory=dict)
    stdin: str = ""
    # A run that writes the input of the measured one, and the files that change after it.
    before: Sequence[str] = ()
    then: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Shape:
    """`size` is the larger of the two sizes. `power` is 2 where the result itself grows with its square."""

    name: str
    size: int
    job: Callable[[int], Job]
    codes: Sequence[int] = VERDICT
    power: int = 1


def spec(
    name: str, size: int, text: Text, command: str = "check", codes: Sequence[int] = VERDICT, power: int = 1
) -> Shape:
    """A command on one spec. The spec's name goes where the command has `@`, or else last."""
    line = command.replace("@", "spec.aut") if "@" in command else command + " spec.aut"
    return Shape(name, size, lambda n: Job(line.split(), {"spec.aut": text(n) + "\n"}), codes, power)


def followed_by(text: Text, rest: str) -> Text:
    """In `rest`, `#n` stands for the size."""
    return lambda n: text(n) + "\n" + rest.replace("#n", str(n))


def each(count: int, item: Text, between: str = "\n") -> str:
    return between.join(item(index) for index in range(count))


def repeated(template: str, between: str = "\n") -> Text:
    """In `template`, `#i` stands for an item's number, `#j` for the next, and `#w` for a word of its own."""

    def item(index: int) -> str:
        text = template.replace("#i", str(index)).replace("#j", str(index + 1))
        return text.replace("#w", word(20, index)) if "#w" in text else text

    return lambda n: each(n, item, between)


def around(before: str, text: Text, after: str = "") -> Text:
    """In `before` and `after`, `#n` stands for the size."""
    return lambda n: before.replace("#n", str(n)) + text(n) + after.replace("#n", str(n))


def sized(template: str) -> Text:
    """In `template`, `#n` is the size, `#a` and `#b` so many of that letter, and `#w` a random word of that length."""

    def text(n: int) -> str:
        letters = template.replace("#a", "a" * n).replace("#b", "b" * n)
        return letters.replace("#w", word(n)).replace("#n", str(n))

    return text


def word(length: int, seed: int = 0) -> str:
    return "".join(random.Random(seed).choices("ab", k=length))
