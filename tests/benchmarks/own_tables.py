"""Every view on a folder of your own tables, against its own rebuild."""

import fca_dynamic
from fca_dynamic import Context, LimitError

from .batches import rebuild, updates
from .builds import VIEWS, stem
from .measure import duration, ratio, table


def every_view(folder):
    lines = []
    for path in sorted(filter(lambda path: path.is_file(), folder.iterdir())):
        whole = fca_dynamic.load(path)
        rows = [list(whole.intension([name])) for name in whole.objects]
        start = len(rows) * 9 // 10
        support = max(1, len(rows) // 1000)
        for view, attach in (VIEWS | {"Duquenne-Guigues": stem}).items():
            context = Context.frombaskets(rows[:start])
            try:
                anew = rebuild(context, rows[start : start + 1], attach, min_support=support)
                size = len(attach(context, min_support=support))
                times = [updates(context, rows[start:], n) for n in (max(1, start // 100), 1)]
            except LimitError:
                lines.append([path.name, view, "past the limit", "", "", ""])
            else:
                gains = [ratio(anew, seconds) for seconds in times]
                lines.append([path.name, view, f"{size:,}", duration(anew), *gains])
    return table(["table", "view", "members", "rebuild", "1% more", "one row"], lines)
