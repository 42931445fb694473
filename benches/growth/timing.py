"""Times the shapes, and says which fall short."""

import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from growth import courses, files, machines, server, sets, specs
from growth.shape import Job, Shape
from growth.steep import STEEP
from measure import AUTC, row, table

GROUPS = {
    "Operations and claims": machines.shapes,
    "Specs": specs.shapes,
    "Sets and proofs": sets.shapes,
    "Formats and worked solutions": files.shapes,
    "Grading": courses.shapes,
    "The language server": server.shapes,
}

# Below this many seconds of CPU, start-up and caches blur how time grows.
NOTICEABLE = 0.5
# Seconds of CPU after which a run is ended.
PATIENCE = int(os.environ.get("PATIENCE", "15"))


@dataclass(frozen=True)
class Run:
    cpu: float
    code: int
    complaint: str


def write(texts: dict[str, str], folder: str) -> None:
    for name, text in texts.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def run(job: Job) -> Run:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as said:
        write(job.files, folder)
        given.write(job.stdin.encode())
        given.seek(0)

        limited = ["prlimit", f"--cpu={PATIENCE}", "--core=0", AUTC]
        if job.before:
            subprocess.run([*limited, *job.before], cwd=folder, capture_output=True, check=False)
            write(job.then, folder)
        child = subprocess.Popen([*limited, *job.arguments], cwd=folder, stdin=given, stdout=said, stderr=said)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)

        said.seek(0)
        first_line = said.readline(200).decode(errors="replace").strip()
        return Run(usage.ru_utime + usage.ru_stime, child.returncode, first_line)


def shortfall(shape: Shape, large: Run) -> str | None:
    """Ten times the size may take twice what the shape's power explains."""
    if large.code < 0:
        return f"no end in {large.cpu:.0f} s"
    if large.code not in shape.codes:
        return f"exit {large.code} after {large.cpu:.2f} s: {large.complaint}"
    if large.cpu <= NOTICEABLE:
        return None

    small = run(shape.job(shape.size // 10))
    if large.cpu <= 2 * 10**shape.power * small.cpu:
        return None
    return f"{small.cpu:.2f} s, then {large.cpu:.2f} s"


def as_known(shape: Shape) -> Shape | None:
    """The shape as it is run, if it is known to be steep."""
    for steep in STEEP:
        if shape.name in steep.sizes:
            return replace(shape, size=steep.sizes[shape.name], power=steep.power)
    return None


def timings(pattern: str = "") -> list[str]:
    """Prints the table of the shapes whose names `pattern` finds, and returns those that fall short unexpectedly."""
    table("Shapes at ten times the size", ["Group", "Shapes", "Hold", "Known to be steep", "Slowest"])
    short = []
    for group, shapes in GROUPS.items():
        seconds = {}
        held = 0
        steep = 0
        for given in shapes():
            if not re.search(pattern, given.name):
                continue
            known = as_known(given)
            shape = known or given
            large = run(shape.job(shape.size))
            seconds[shape.name] = large.cpu

            if reason := shortfall(shape, large):
                print(f"short: {shape.name}: {reason}", file=sys.stderr, flush=True)
                short.append(shape.name)
            elif known:
                steep += 1
            else:
                held += 1
        if seconds:
            slowest = max(seconds, key=lambda name: seconds[name])
            row(group, len(seconds), held, steep, f"`{slowest}`, {seconds[slowest]:.2f} s")
    return short


def all_shapes() -> None:
    short = timings()
    table("Shapes that are known to be steep", ["Why", "At most", "Shapes"])
    for steep in STEEP:
        row(steep.reason, f"`n^{steep.power}`", ", ".join(f"`{name}`" for name in steep.sizes))
    if short:
        raise SystemExit(f"these shapes fall short: {', '.join(short)}")
