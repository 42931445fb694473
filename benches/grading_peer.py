"""Decides with automata-lib which JFLAP files in a folder are equivalent to a reference, and prints how many."""

import sys
from pathlib import Path
from xml.etree import ElementTree

from automata.fa.dfa import DFA


def read(path: Path) -> DFA:
    root = ElementTree.parse(path).getroot()
    states = {state.get("id", ""): state for state in root.iter("state")}
    moves: dict[str, dict[str, str]] = {name: {} for name in states}
    for edge in root.iter("transition"):
        moves[edge.findtext("from", "")][edge.findtext("read", "")] = edge.findtext("to", "")
    return DFA(
        states=set(states),
        input_symbols={"a", "b"},
        transitions=moves,
        initial_state=next(name for name, state in states.items() if state.find("initial") is not None),
        final_states={name for name, state in states.items() if state.find("final") is not None},
        allow_partial=True,
    )


reference = read(Path(sys.argv[1]))
print(sum(read(path) == reference for path in Path(sys.argv[2]).iterdir()))
