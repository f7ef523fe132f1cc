"""One page with a table, its diagram and its implications: in a browser, a notebook or a report.

`bench.py` takes the page's actions, `moment.py` holds what follows from one table, and `scene.py`
turns that into what the page shows. The modules in `page/` only show it.
"""
