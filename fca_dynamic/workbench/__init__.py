"""One page with a table, its diagram and its implications: in a browser, a notebook or a report.

A `document.Document` is the user's work: the table, its arrangement, the accepted implications and
the settings. It is cheap to edit, so `bench.py` makes an edit and has it rescued at once. What
follows from it, the `figures.Figures`, is computed only when the page asks to see them, and then
for the latest document. `scene.py` turns both into data, and the modules in `page/` only show that.
"""
