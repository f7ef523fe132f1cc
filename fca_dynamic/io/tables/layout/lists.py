"""The tests for a grid that is no table, but a list of baskets or of pairs."""

from __future__ import annotations

from ....model.marks import digit_of
from ...source import brief
from .. import evidence
from ..checks import many_valued
from ..evidence import NAME_WORDS, PAIR_WORDS, column, reach
from .lines import Lines


def are_baskets(lines: Lines) -> bool:
    """Return whether each line is a basket of items."""
    options = lines.options
    sample = lines.sample
    is_for_a_table = options.header or options.names or options.object_names or options.total_row
    if is_for_a_table or options.scaled or options.pairs is not None:
        return False
    may_be_pairs = max(map(reach, sample)) == 2
    heads_a_table = sample[0][0].strip().lower() in NAME_WORDS
    heads_pairs = may_be_pairs and sample[0][-1].strip().lower() in PAIR_WORDS
    has_items = evidence.look_like_baskets(sample) or evidence.numbers_its_items(sample)
    if heads_a_table or heads_pairs or not has_items:
        return False
    other = ", or pairs=True for object-attribute pairs" if may_be_pairs else ""
    lines.source.warn(
        f"read each line as a basket of items. Pass frmat='baskets' to confirm that{other}."
    )
    return True


def are_pairs(lines: Lines) -> bool:
    """Return whether each line is an object with one of its properties."""
    options = lines.options
    width = max(map(reach, lines.sample))
    if options.pairs is None:
        has_a_corner = not lines.sample[0][0].strip()
        return width == 2 and not options.scaled and not has_a_corner and _look_like_pairs(lines)
    are_declared = bool(options.pairs) and not options.order_columns
    if are_declared and width > 2:
        advice = "For order lines, name two of them, as in pairs=('order', 'item')."
        raise lines.source.error(
            f"a list of pairs has 2 columns, not {width:,}. {advice}", lines.line
        )
    return are_declared


def _look_like_pairs(lines: Lines) -> bool:
    """Judge two columns that no option speaks of."""
    rows = lines.rows
    first = column(rows, 0)
    word, *second = column(rows, 1)
    repeated = len(set(first)) < len(first)
    crosses = sum(1 for text in second if digit_of(text))
    if word.lower() in PAIR_WORDS and (crosses < len(second) or (repeated and len(word) > 1)):
        return True
    is_mostly_crosses = 2 * crosses >= len(second)
    first_has_crosses = all(map(digit_of, first[1:])) and not digit_of(first[0])
    if crosses == len(second) or (first_has_crosses and is_mostly_crosses):
        return False  # a cross table, perhaps with a slip
    if not repeated and not is_mostly_crosses:
        raise many_valued(
            lines.source.error(f"{brief(second[0])} is not yes or no", lines.number(1), word or 2),
            "Pass scale='nominal' to read a many-valued table, "
            "pairs=True to read object-attribute pairs, or frmat='baskets' to read baskets.",
        )
    pairs = list(zip(first, [word, *second], strict=True))
    bare = {g for g, m in pairs if not m}
    if len(set(pairs)) < len(pairs) or any(m and g in bare for g, m in pairs):
        lines.source.warn(
            "read the lines as object-attribute pairs, though some add nothing to the others. "
            "Pass pairs=True to confirm that, or frmat='baskets' if each line is a basket."
        )
    return repeated


def pairs_have_header(lines: Lines) -> bool:
    """Return whether the first line of a list of pairs names its two columns."""
    if lines.options.header is not None:
        return lines.options.header
    rows = lines.rows
    g, *objects = column(rows, 0)
    m, *attributes = column(rows, 1)
    if m.lower() in PAIR_WORDS and (len(m) > 1 or g.lower() == "g"):
        return True
    if m and g not in objects and m not in attributes:
        raise lines.source.error(
            f"{brief(g)}, {brief(m)} may be a header or a pair. Pass header=True or False.",
            lines.line,
        )
    return False
