"""Prints the seconds that Mata takes on some files, without reading them, and its answer.

Usage: mata_peer.py inclusion LEFT RIGHT    (whether the right has all words of the left)
       mata_peer.py intersection FILE...    (whether no word is in all)
"""

import sys
import time

from libmata import alphabets, parser
from libmata.nfa import nfa

question, *paths = sys.argv[1:]
alphabet = alphabets.OnTheFlyAlphabet()
first, *others = (parser.from_mata(path, alphabet) for path in paths)

started = time.perf_counter()
if question == "inclusion":
    answer, _ = nfa.is_included_with_cex(first, others[0], alphabet)
else:
    for other in others:
        first = nfa.intersection(first, other)
        first.trim()
    answer = first.is_lang_empty()
print(time.perf_counter() - started, answer)
