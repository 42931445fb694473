"""Runs ordinary shapes of input at a size and at a tenth of it, to find work that grows faster than the input."""
