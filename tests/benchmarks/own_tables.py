"""Every view on generated tables, or on the user's, against its own rebuild."""

import os
from pathlib import Path

import fca_dynamic
from fca_dynamic import Context, LimitError

from . import generated
from .measure import duration, live, ratio, table

VIEWS = {
    "lattice": lambda context, support: context.attach_lattice(min_support=support),
    "canonical direct basis": lambda context, support: context.attach_basis(min_support=support),
    "D-basis": lambda context, support: context.attach_basis("d", min_support=support),
    "Duquenne-Guigues basis": lambda context, support: context.attach_basis(
        "duquenne-guigues", min_support=support
    ),
    "rules": lambda context, support: context.attach_rules(0.9, min_support=support or 0.01),
}


def _tables():
    if "FCA_TABLES" not in os.environ:
        return {
            "500 by 30 at 0.3": generated.uniform(500, 30, 0.3),
            "20,000 baskets": Context.frombaskets(generated.baskets(20_000, 300)),
        }
    return {
        path.name: fca_dynamic.load(path)
        for path in sorted(Path(os.environ["FCA_TABLES"]).iterdir())
        if path.is_file()
    }


def every_view():
    lines = []
    for name, context in _tables().items():
        support = context.shape.objects // 1000 * (context.shape.objects > 10_000)
        for view, attach in VIEWS.items():
            try:
                size, build, *edits = live(
                    context, lambda c, attach=attach, support=support: attach(c, support)
                )
            except LimitError:
                lines.append([name, view, "past the limit", "", "", ""])
            else:
                lines.append(
                    [
                        name,
                        view,
                        f"{size:,}",
                        duration(build),
                        *(ratio(build, seconds) for seconds in edits),
                    ]
                )
    return table(["table", "view", "members", "its own rebuild", "mean add", "mean removal"], lines)
