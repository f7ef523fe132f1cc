"""One page with a table, its diagram and its implications: in a browser, a notebook or a report.

The workbench holds a `document.Document`: the table, its arrangement, the accepted implications and
the settings. `bench.py` takes the page's requests and keeps the history, `files.py` opens, saves
and rescues a document, and `scene.py` turns one into what the page shows. The modules in `page/`
only show it.
"""
