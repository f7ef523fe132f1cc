"""Run the benchmarks. FCA_DATA names the public tables, or FCA_TABLES a folder of your own."""

import argparse
import gc
import os
import re
from pathlib import Path

from . import (
    batches,
    builds,
    dependencies,
    experiment,
    explaining,
    live,
    own_tables,
    records,
    results,
    rivals,
    surprises,
)
from .measure import DOCS, has_data, machine, overview

ON_PUBLIC_TABLES = {
    "single": live.single_rows,
    "queries": live.queries,
    "results": results.closed_sets,
    "files": results.files,
    "matches": results.new_records,
    "builds": builds.beside_pyfim,
    "support": builds.by_support,
    "updates": batches.beside_pyfim,
    "sizes": batches.by_size,
    "whole": batches.whole_bases,
    "loading": records.loading,
    "significant": records.significant,
    "explaining": explaining.columns,
    "surprises": surprises.of_a_day,
    "dependencies": dependencies.beside_hyfd,
    "rivals": rivals.whole_bases,
}
ANYWHERE = {"machine": machine, "commands": batches.commands, "experiment": experiment.updates}
SECTIONS = ON_PUBLIC_TABLES | ANYWHERE | {"overview": overview}


def rewrite(page, name, result):
    before, _, after = re.split(f"<!-- /?{name} -->", page.read_text(encoding="utf-8"))
    page.write_text(f"{before}<!-- {name} -->\n{result}\n<!-- /{name} -->{after}", encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"default: all of {', '.join(SECTIONS)}")
    parser.add_argument(
        "--write",
        action="store_true",
        help="put the results into docs/performance.md and the README",
    )
    options = parser.parse_args()
    if "FCA_TABLES" in os.environ:
        print(own_tables.every_view(Path(os.environ["FCA_TABLES"])))
        return
    for name in options.sections or (SECTIONS if has_data() else ANYWHERE):
        if name not in SECTIONS:
            parser.error(f"no section is named {name!r}")
        gc.collect()  # or one section pays for the garbage of the last
        result = SECTIONS[name]()
        print(f"## {name}\n\n{result}\n", flush=True)
        if options.write:
            page = DOCS.parent / "README.md" if name == "overview" else DOCS / "performance.md"
            rewrite(page, name, result)


if __name__ == "__main__":
    main()
