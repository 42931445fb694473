#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder.
set -euo pipefail
program="${AUTOGRADER:-/autograder}/source/autc"

if [ -f "$program" ]; then
  chmod +x "$program"
  "$program" --version
elif ! command -v autc; then
  echo "Put a Linux build of autc beside setup.sh, and zip the folder again." >&2
  exit 1
fi
