"""Which lines of a file are baskets, and how each of them falls into cells.

A line that has an item of another line, or of the table, is a basket. Of the others, a comment, a
header and a line of totals are left out. One at the top or the foot that may as well be a title or
a footer is refused.
"""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, takewhile
from string import digits
from typing import TYPE_CHECKING, Any

from ...model.notation import ARROW, counted
from ...scaling.several import BRACKETS, printed_values, split_values
from ..source import Source, brief
from . import evidence
from .checks import require_few_lines
from .evidence import REMARK, counts_up, filled
from .quoting import SEPARATOR_HINT, split_lines

if TYPE_CHECKING:
    from .first_file import FirstFile

SAMPLE = 500  # lines

_MOST_TITLES = 5
_ENOUGH_BASKETS = 20  # to show that an item by itself is seldom new
_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
_FILLED_LINE = re.compile(r"(?m)^[ \t;,|]*[^\s;,|].*")
_PADDED_LINE = re.compile(r"\n[ \t;,|]+(?=\n)")
_AROUND_A_LIST = re.compile(r"^\[[0-9]+\]\s+(?=\{)|,$")  # the numbering of R, or a last comma
_COMMENT = r"[#%]+(?:\s|$)|//|```|©|\(?[0-9][0-9,.]* (?:rows?|lines|records|baskets)\b"
_TOTALS = f'"?{evidence.WORD_FOR_A_SUMMARY}'
_PERHAPS_TOTALS = re.compile(rf"(?i){_TOTALS}([a-z ]{{0,12}}\W+[0-9])?[\W0-9]*$")
_HEADERS = re.compile(r"(?i)items|item\(s\)|products|basket|transactions?|itemlist")


def has_brackets(lines: Sequence[str]) -> bool:
    """Return whether each line, apart from a header, is a list such as `{a, b}` or `['a', 'b']`."""
    lists = [_AROUND_A_LIST.sub("", line.strip()) for line in lines[len(lines) > 1 :]]
    others = [line for line in lists if printed_values(line) is None]
    if not others:
        return bool(lists)
    are_lists = all(map(BRACKETS.fullmatch, others)) and not re.search(ARROW, lines[0])
    return are_lists and any("," in line for line in lines)


def usual_delimiter(lines: Sequence[str]) -> str | None:
    """Return the delimiter that most lines have outside of quotation marks, if any has one."""
    bare = [_QUOTED.sub("item", line) for line in lines]
    uses = {delimiter: sum(delimiter in line for line in bare) for delimiter in _DELIMITERS}
    return max(uses, key=uses.__getitem__) if any(uses.values()) else None


def rough_cells(line: str, delimiters: str = _DELIMITERS) -> list[str]:
    """Split a line without regard to quotation marks, which is enough to tell what it is."""
    return [cell.strip(" \"'[]{}") for cell in re.split(f"[{re.escape(delimiters)}]", line.strip())]


def _is_a_remark(line: str) -> bool:
    return line.startswith("#") or bool(REMARK.match(line))


def _is_unlike(text: str, items: Sequence[str]) -> bool:
    """Return whether a text has a capital where no item has one, or many more words than any."""
    most_words = max((len(item.split()) for item in items), default=0)
    has_the_only_capital = text != text.lower() and all(item == item.lower() for item in items)
    return has_the_only_capital or len(text.split()) > most_words + 2


class BasketLines:
    """The text of a file of baskets. A line that is left out becomes empty, so numbers hold.

    Attributes:
        text: The lines, each between two line feeds. An empty basket is a line of one space.
        options: The options that were given, to which those that are decided here are added.
        skipped: The titles, the header, the notes and the footers.
    """

    def __init__(self, source: Source, first: FirstFile, options: dict[str, Any]) -> None:
        self.source = source
        self.first = first
        self.options = options
        self.skipped: list[str] = []
        require_few_lines(source)
        text = source.text_of_short_lines.replace("\r\n", "\n").replace("\r", "\n")
        source.forget_text()
        if hint := SEPARATOR_HINT.match(text):
            options.setdefault("delimiter", hint[1])
            text = text[hint.end() - 1 :]
        text = text.replace("\ufeff", "").rstrip("\n")
        self.text = f"\n{text}\n"
        del text  # which may be large
        if options.get("empty_rows"):
            self.text = re.sub(r"(?<=[^\n])\n{2,}", lambda m: " ".join(m[0]), self.text)
        else:
            self.text = _PADDED_LINE.sub("\n", self.text)
        self._skip(self._top(options.get("title_lines", 0)), "above")
        if count := options.get("footer_lines"):
            self._skip(list(deque(_FILLED_LINE.finditer(self.text), count)), "below")

    def _top(self, count: int = SAMPLE) -> list[re.Match[str]]:
        return list(islice(_FILLED_LINE.finditer(self.text), count))

    def _foot(self) -> list[re.Match[str]]:
        """Return the filled lines near the end, the last one first."""
        return list(_FILLED_LINE.finditer(self.text, max(0, len(self.text) - 20_000)))[::-1]

    def sample(self) -> list[str]:
        """Return the first filled lines that are no comments."""
        return [line[0] for line in self._top() if not re.match(_COMMENT, line[0])]

    def take_text(self) -> str:
        """Hand over the text, and keep only enough of it for the `sample`."""
        text = self.text
        self.text = text[: max((line.end() for line in self._top()), default=0)]
        return text

    def split(self, text: str) -> Iterator[list[str]]:
        """Yield the cells of each line that is not empty, in the text or in its beginning."""
        if has_brackets(self.sample()):
            lists = (_AROUND_A_LIST.sub("", line[0].strip()) for line in re.finditer(".+", text))
            return (list(split_values(one, ",")) for one in lists)
        delimiter = self.options["delimiter"]
        rows = split_lines(self.source, text, 0, delimiter=delimiter, skipinitialspace=True)
        return (cells for _, cells in rows if cells)

    def first_rows(self) -> list[list[str]]:
        """Return the cells of the first filled lines. A quoted cell may go on past those."""
        top = self.text[: max((line.end() for line in self._top()), default=0)]
        return list(islice(filter(filled, self.split(self.text if '"' in top else top)), SAMPLE))

    def keep_only_baskets(self) -> None:
        """Leave out all other lines, or refuse one that is in doubt. The delimiter is known."""
        options = self.options
        lines = (line[0] for line in (*self._top(), *self._foot()))
        self._lines = {t for t in lines if not (re.match(_COMMENT, t) or _PERHAPS_TOTALS.match(t))}
        self._uses = Counter(item for line in self._lines for item in set(self._items(line)))
        above = [] if "title_lines" in options else self._take_off(self._top(), "above")
        if "header" not in options:
            titles = 0 if options.get("note_lines") else self._lines_above_header()
            options["header"] = titles is not None
            if titles:
                self._skip(self._top(titles), "above")
                options["title_lines"] = len(above) + titles
        elif options["header"] and above and self._has_a_usual_item(self.sample()[:1]):
            self.skipped.append(above[-1])  # the header was written as a comment
            options["header"] = False
        self._skip(self._top(options["header"] + options.get("note_lines", 0)), "above")
        below = [] if "footer_lines" in options else self._take_off(self._foot(), "below")
        self._leave_out(self._inner_lines(), "between")
        had = self.first.options
        if "title_lines" not in options and not options["header"]:
            had_one = bool(had.get("title_lines") or had.get("header"))
            self._refuse_doubts(self._top(), "title", len(above), had_one)
        if "footer_lines" not in options:
            self._refuse_doubts(self._foot(), "footer", len(below), bool(had.get("footer_lines")))

    def _take_off(self, outermost: list[re.Match[str]], where: str) -> list[str]:
        """Leave out the lines up to the first basket, and return them."""
        lines = list(takewhile(self._is_no_basket, outermost))
        self._leave_out(lines, where)
        return [line[0] for line in lines]

    def _items(self, line: str) -> list[str]:
        return filled(rough_cells(line, self.options["delimiter"]))

    def _has_a_usual_item(self, lines: Sequence[str], cells: int | None = None) -> bool:
        """Return whether the table, or a different line, has one of the first cells of a line."""
        return any(
            item in self.first.names or self._uses[item] > (line in self._lines)
            for line in lines
            for item in self._items(line)[:cells]
        )

    def _is_no_basket(self, match: re.Match[str]) -> bool:
        """Return whether a line is a comment, totals, or like one that the first file left out."""
        line = match[0].strip()
        between = f'[ "]*[:{re.escape(self.options["delimiter"])}]'
        if re.match(rf"(?i){_COMMENT}|{_TOTALS}( items)?{between}\W*[0-9][\W0-9]*$", line):
            return not self._has_a_usual_item([line], cells=1)
        cells = rough_cells(line)
        return self.first.resembles_skipped(cells) and not self.first.knows(cells)

    def _lines_above_header(self) -> int | None:
        """Return how many titles stand above labels such as `Item 1, Item 2`, if there are such."""
        lines = [line[0] for line in self._top()]
        for place, top in enumerate(lines[: 1 if "title_lines" in self.options else _MOST_TITLES]):
            if not (labels := self._items(top)) or self._has_a_usual_item([top]):
                break
            if self.first.skipped_lines is None and self.first.options.get("header"):
                return 0  # an early release did not save the words of the header
            rows = [self._items(line) for line in lines[place:] if line != top]
            numbers = [re.sub(r"^\D*", "", label) for label in labels]
            is_widest = bool(rows) and len(labels) >= max(map(len, rows))
            is_numbered = is_widest and (counts_up(numbers) or counts_up(numbers[1:]))
            stems = {item.rstrip(digits) for items in rows for item in items}
            is_unlike_items = is_numbered and labels[-1].rstrip(digits) not in stems
            stands_alone = all(len(self._items(line)) == 1 for line in lines[:place])
            if stands_alone and (is_unlike_items or _HEADERS.fullmatch(labels[-1])):
                return place
            if not place and (is_numbered or (rows and evidence.is_identifier(labels[0]))):
                cause = f"{brief(top)} may be a header or a basket. Pass header=True or False."
                raise self.source.error(cause, self._number(self._top(1)[0]))
        return None

    def _inner_lines(self) -> list[re.Match[str]]:
        """Return the comments, and what files that were joined end to end have at their joints."""
        again = [line for line in self.skipped if not self._has_a_usual_item([line])]
        beginnings = [f"{re.escape(line)}$" for line in again]
        if self.options.get("footer_lines") != 0:
            beginnings.append(f"(?i:{_COMMENT}|{_TOTALS})")
        if not beginnings or not (top := self._top(1)):
            return []
        outlines = {evidence.outline(rough_cells(line)) for line in again}
        starts = re.compile(f"(?m)\n(?={'|'.join(beginnings)})").finditer(self.text, top[0].end())
        lines = filter(None, (_FILLED_LINE.match(self.text, start.end()) for start in starts))
        return [
            line
            for line in lines
            if self._is_no_basket(line) or evidence.outline(rough_cells(line[0])) in outlines
        ]

    def _refuse_doubts(
        self, lines: list[re.Match[str]], what: str, left_out: int, first_had_one: bool
    ) -> None:
        """Refuse the outermost lines if they have no usual item, and may be a title or a footer."""
        strange = [*takewhile(lambda line: not self._has_a_usual_item([line[0]]), lines[:20])]
        others = [item for line in lines[len(strange) :] for item in self._items(line[0])]
        rest = [[line[0]] for line in lines[len(strange) :]]
        is_the_only_one = (  # where all other baskets share an item, and no later one has this
            what == "title"
            and len(strange) == 1
            and len(rest) > _ENOUGH_BASKETS
            and not self.first.names
            and all(map(self._has_a_usual_item, rest))
            and self.text.count(strange[0][0].strip(f' "{_DELIMITERS}')) == 1
        )
        starts = [sorted([a.start(), b.start()]) for a, b in pairwise(lines)]
        steps = [self.text.count("\n", *span) for span in starts]
        count = int(first_had_one and not left_out and bool(strange))
        for place, line in enumerate(strange):
            text = line[0].strip(f' "{_DELIMITERS}')
            is_a_heading = len(self._items(text)) == 1 and (
                is_the_only_one or _is_unlike(text, [*others, *islice(self.first.names, SAMPLE)])
            )
            is_set_apart = place + 1 < len(steps) and steps[place] > steps[place + 1]
            is_a_remark = _is_a_remark(text) and not _is_a_remark(lines[-1][0])
            are_totals = _PERHAPS_TOTALS.match(text)
            if are_totals or is_a_remark or (others and (is_a_heading or is_set_apart)):
                count = place + 1
        if count:
            cause = f"{brief(lines[0][0].strip())} may be a {what} or a basket"
            advice = f"Pass {what}_lines={left_out + count} or {what}_lines={left_out}"
            raise self.source.error(f"{cause}. {advice}.", self._number(lines[0]))

    def _number(self, line: re.Match[str]) -> int:
        return line.string.count("\n", 0, line.start())

    def _skip(self, lines: list[re.Match[str]], where: str) -> None:
        self.skipped += [line[0] for line in lines]
        self._leave_out(lines, where)

    def _leave_out(self, lines: list[re.Match[str]], where: str) -> None:
        if lines:
            cuts = [0, *sorted(end for line in lines for end in line.span()), len(self.text)]
            self.text = "".join(self.text[a:b] for a, b in zip(cuts[::2], cuts[1::2], strict=True))
            self.source.note(f"left out {counted(len(lines), 'line')} {where} the baskets")
