"""Run the benchmarks, and rewrite their tables and figures in docs/performance.md."""

import argparse
import re

from . import experiment, rivals, scaling, speed, table_free
from .measure import DOCS, machine

SECTIONS = {
    "machine": machine,
    "speed": speed.builds_and_updates,
    "memory": speed.memory,
    "bulk": speed.bulk,
    "scaling": scaling.growth,
    "table-free": table_free.operations,
    "closure": table_free.closures,
    "caspailleur": rivals.caspailleur,
    "cover": rivals.minimum_cover,
    "experiment": experiment.updates,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"default: all of {', '.join(SECTIONS)}")
    page = DOCS / "performance.md"
    for name in parser.parse_args().sections or SECTIONS:
        if name not in SECTIONS:
            parser.error(f"no section is named {name!r}")
        result = SECTIONS[name]()
        print(f"## {name}\n\n{result}\n", flush=True)
        before, _, after = re.split(f"<!-- /?{name} -->", page.read_text(encoding="utf-8"))
        text = f"{before}<!-- {name} -->\n{result}\n<!-- /{name} -->{after}"
        page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
