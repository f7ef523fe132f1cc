"""Readers and writers of tables, with one module for each format.

`reading.py` asks `detection.py` for the format, whose reader gives a grid of cells. For the first
file, the named tests in `layout/` decide what no option settles, and the result is kept as a
`Reading`. For a later file, `later/` checks that reading against the grid and turns it into
options, so that the same code applies them and has nothing left to guess.
"""
