"""Prints the seconds that Mata's inclusion check takes on two files, without reading them."""

import sys
import time

from libmata import alphabets, parser
from libmata.nfa import nfa

alphabet = alphabets.OnTheFlyAlphabet()
left, right = (parser.from_mata(path, alphabet) for path in sys.argv[1:])
started = time.perf_counter()
nfa.is_included_with_cex(left, right, alphabet)
print(time.perf_counter() - started)
