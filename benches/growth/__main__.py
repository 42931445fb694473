"""Usage, in `benches`: python3 -m growth [PATTERN]. Times the shapes whose names the regex finds."""

import sys

from growth.timing import timings

sys.exit(1 if timings("".join(sys.argv[1:2])) else 0)
