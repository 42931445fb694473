"""Runs whole processes in turns, and keeps the median of their times and the peak of their memory."""

import os
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
AUTC = os.environ.get("AUTC", str(ROOT / "target" / "release" / "autc"))
STATIC_AUTC = os.environ.get("STATIC_AUTC", str(ROOT / "target" / "ports" / "autc"))

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Result:
    """Seconds and megabytes. `code` is negative if the process was killed."""

    wall: float
    cpu: float
    megabytes: float
    code: int
    output: str

    def __str__(self) -> str:
        return f"{self.wall:.3f} s, {self.cpu:.2f} s CPU, {self.megabytes:.0f} MB"


def once(command: Command, patience: float = 120) -> Result:
    """GNU time reports the memory, since a child of this process would count this process's pages as its own."""
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as memory:
        timed: Command = ["time", "--quiet", "--format=%M", f"--output={memory.name}", *command]
        started = time.perf_counter()
        child = subprocess.Popen(timed, stdout=output, stderr=subprocess.STDOUT, start_new_session=True)
        killer = threading.Timer(patience, os.killpg, (child.pid, 9))
        killer.start()
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - started
        killer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read(1 << 22).decode(errors="replace")
        return Result(wall, usage.ru_utime + usage.ru_stime, int(memory.read() or 0) / 1024, child.returncode, text)


def in_turns(
    commands: Sequence[Command], runs: int, patience: float = 120, outputs: Sequence[Path] = ()
) -> list[Result]:
    """Taking turns lets a noisy machine slow every command alike. One that was killed is not run again.

    The files `outputs` are removed after each run, so that no command waits for the disk to take an earlier one's."""
    results: list[list[Result]] = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, results, strict=True):
            if not own or own[0].code >= 0:
                own.append(once(command, patience))
            for output in outputs:
                output.unlink(missing_ok=True)
    return [
        Result(
            statistics.median(result.wall for result in own),
            statistics.median(result.cpu for result in own),
            max(result.megabytes for result in own),
            own[-1].code,
            own[-1].output,
        )
        for own in results
    ]


def foma(*steps: str) -> Command:
    return ["foma", "-q", *(word for step in steps for word in ("-e", step)), "-s"]


def check(spec: Path, text: str) -> Command:
    spec.write_text(text, encoding="utf-8")
    return [AUTC, "check", spec]


def require(holds: bool, what: object) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: {what}")


def table(title: str, header: Sequence[str]) -> None:
    print(f"\n### {title}\n")
    row(*header)
    print("|---" * len(header) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
