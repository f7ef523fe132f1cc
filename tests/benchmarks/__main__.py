"""Run the benchmarks. FCA_DATA names the public tables, and FCA_TABLES a folder of your own."""

import argparse
import re

from . import experiment, mining, own_tables, records, rivals, scaling, speed, table_free, views
from .measure import DOCS, has_data, machine, overview

ON_PUBLIC_TABLES = {
    "speed": speed.builds_and_updates,
    "lattice": views.lattice,
    "duquenne-guigues": views.duquenne_guigues,
    "short-premises": views.short_premises,
    "memory": speed.memory,
    "bulk": speed.bulk,
    "derivation": views.derivation,
    "table-free": table_free.operations,
    "closure": table_free.closures,
    "caspailleur": rivals.caspailleur,
    "cover": rivals.minimum_cover,
}
ANYWHERE = {
    "machine": machine,
    "own-tables": own_tables.every_view,
    "supported": mining.supported_basis,
    "rules": mining.rules,
    "mlxtend": mining.mlxtend,
    "growth": mining.growth,
    "records": records.scaling,
    "scaling": scaling.growth,
    "experiment": experiment.updates,
}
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
    for name in options.sections or (SECTIONS if has_data() else ANYWHERE):
        if name not in SECTIONS:
            parser.error(f"no section is named {name!r}")
        result = SECTIONS[name]()
        print(f"## {name}\n\n{result}\n", flush=True)
        for page in [DOCS / "performance.md", DOCS.parent / "README.md"][
            : options.write * (1 + (name == "overview"))
        ]:
            rewrite(page, name, result)


if __name__ == "__main__":
    main()
