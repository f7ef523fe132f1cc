"""The text of a file of baskets, and the notations by which its lines fall into cells."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from ...model.notation import ARROW
from ...scaling.several import BRACKETS, printed_values, split_values
from ..source import Source
from .evidence import counts_up, filled
from .quoting import SEPARATOR_HINT, split_lines

DELIMITERS = "\t;,|"

_SAMPLE = 500  # lines
_SAMPLE_LENGTH = 100_000  # characters
_QUOTED = re.compile(r'"[^"]*"')
_LINE = re.compile(r"[^\r\n]*(\r\n?|\n|$)")
_AROUND_A_LIST = re.compile(r"^\[[0-9]+\]\s+(?=\{)|,$")  # the numbering of R, or a last comma
_NAME_IN_FRONT = re.compile(
    r"([^:]+):(?:\s+|(?![0-9])|$)(.*)|(\w*[0-9][.)]?)\s+(?:- )?(.*)", re.DOTALL
)


def has_brackets(lines: Sequence[str]) -> bool:
    """Return whether each line, apart from a header, is a list such as `{a, b}` or `['a', 'b']`."""
    lists = [_AROUND_A_LIST.sub("", line) for line in lines[len(lines) > 1 :]]
    if all(printed_values(line) is not None for line in lists):
        return True
    are_lists = all(BRACKETS.fullmatch(line) or printed_values(line) is not None for line in lists)
    return are_lists and any("," in line for line in lines) and not re.search(ARROW, lines[0])


def _items_in_brackets(line: str) -> list[str]:
    """Return the items of a list. An empty list is a basket, as a line of padding is."""
    items = list(split_values(_AROUND_A_LIST.sub("", line.strip()), ","))
    return ["", ""] if line.strip() and not items else items


def rough_cells(line: str) -> list[str]:
    """Split a line at every usual delimiter, which is enough to tell what kind of line it is."""
    return [cell.strip(" \"'[]{}") for cell in re.split(f"[{DELIMITERS}]", line)]


class BasketLines:
    """The lines of a file that are still in play. `first_line` is the number of the first."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text_of_short_lines
        self.first_line = 1
        self.skipped: list[str] = []
        self.header = ""
        self.named_delimiter = None
        if hint := SEPARATOR_HINT.match(self.text):
            self.text = self.text[hint.end() :]
            self.first_line = 2
            self.named_delimiter = hint[1]

    def skip_first(self, count: int) -> None:
        """Take some filled lines at the top out of play."""
        start = 0
        for line in _LINE.finditer(self.text):
            if not count:
                break
            start = line.end()
            self.first_line += 1
            if _is_filled(line[0]):
                self.skipped.append(line[0].strip())
                count -= 1
        self.text = self.text[start:]

    def skip_last(self, count: int) -> None:
        """Take some filled lines at the foot out of play."""
        end = len(self.text)
        while count and end:
            start = max(self.text.rfind("\n", 0, end - 1), self.text.rfind("\r", 0, end - 1)) + 1
            if _is_filled(self.text[start:end]):
                self.skipped.append(self.text[start:end].strip())
                count -= 1
            end = start
        self.text = self.text[:end]

    @property
    def top(self) -> list[str]:
        """The whole lines near the top that are filled, or else a part of the first."""
        lines = self.text[:_SAMPLE_LENGTH].splitlines()
        if len(self.text) > _SAMPLE_LENGTH and len(lines) > 1:
            lines.pop()
        return [line.strip() for line in lines if _is_filled(line)] or [""]

    @property
    def foot(self) -> list[str]:
        """The filled lines near the end, the last one first."""
        lines = self.text[-_SAMPLE_LENGTH:].splitlines()
        return [line.strip() for line in reversed(lines) if _is_filled(line)]

    def split(self, delimiter: str) -> Iterator[list[str]]:
        """Yield the cells of each line."""
        if has_brackets(self.top):
            return map(_items_in_brackets, self.text.splitlines())
        options = {"delimiter": delimiter, "skipinitialspace": True}
        return (
            cells for _, cells in split_lines(self.source, self.text, self.first_line, **options)
        )

    def sample(self, delimiter: str) -> list[list[str]]:
        """Return the cells of the first filled lines."""
        return list(filter(filled, islice(self.split(delimiter), _SAMPLE)))

    def separator_in_quotes(self) -> str | None:
        """Return what parts the items if a spreadsheet has saved each basket as one quoted cell."""
        lines = [line.rstrip(DELIMITERS) for line in self.top]
        quoted = "".join(filter(_QUOTED.fullmatch, lines))
        others = "".join(line for line in lines if not _QUOTED.fullmatch(line))
        if set(others) & set(DELIMITERS + '"') or not set(quoted) & set(DELIMITERS):
            return None
        return max(DELIMITERS, key=quoted.count)


def _is_filled(line: str) -> bool:
    return bool(line.strip().strip(DELIMITERS))


def usual_delimiter(lines: Sequence[str]) -> str | None:
    """Return the delimiter that most lines have outside of quotation marks, if any has one."""
    bare = [_QUOTED.sub("item", line) for line in lines]
    uses = {delimiter: sum(delimiter in line for line in bare) for delimiter in DELIMITERS}
    best = max(uses, key=uses.__getitem__)
    return best if uses[best] else None


def space_or_comma(source: Source, lines: Sequence[str]) -> str:
    """Return the delimiter of lines that have no usual one, which is a space if they have that."""
    distinct = {_QUOTED.sub("item", line) for line in lines}
    if not any(" " in line for line in distinct):
        return ","
    words = Counter(word for line in distinct for word in set(line.split()))
    if 3 * sum(n > 1 for n in words.values()) < len(words):
        source.warn(
            "spaces may part the items, as they were read, or be part of their names. "
            "Pass delimiter=' ' or delimiter=','."
        )
    return " "


def have_names_in_front(sample: Sequence[list[str]]) -> bool:
    """Return whether each first cell is a name and an item, as `T1: twine` or `1. twine` is."""
    matches = [_NAME_IN_FRONT.fullmatch(cells[0].strip()) for cells in sample]
    names = [match[1] or match[3] for match in matches if match]
    if not sample or len(names) < len(sample):
        return False
    if not all(match and match[1] for match in matches):
        return counts_up([re.sub(r"\D", "", name) for name in names])
    has_one_colon = not any(":" in cell for cells in sample for cell in cells[1:])
    may_recur = has_one_colon and all(": " in f"{cells[0]} " for cells in sample)
    return len(set(names)) == len(names) or (may_recur and len(set(names)) > 1)


def with_name_apart(cells: list[str]) -> list[str]:
    """Part such a first cell into two."""
    match = _NAME_IN_FRONT.fullmatch(cells[0].strip()) if cells else None
    if not match:
        return cells
    return [match[1] or match[3], match[2] or match[4] or "", *cells[1:]]
