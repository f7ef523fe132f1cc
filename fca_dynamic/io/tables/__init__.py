"""Readers and writers of tables, with one module for each format.

`reading.py` asks `detection.py` for the format. The reader of a grid gives its `cells`, in which
`grid.py` finds the table, with `header.py` and `margins.py`. `columns.py` then makes crosses, pairs
or scaled records of its columns, as it does for a frame. A later file takes the same way, and is
only helped by what `first_file.py` knows.
"""
