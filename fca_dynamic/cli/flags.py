"""The library names its options as Python does. A command says the same with its flags."""

from __future__ import annotations

import re
import shlex

_OPTIONS = (
    "scale|header|object_names|pairs|sheet|encoding|frmat|delimiter|separator|create_properties"
    "|names|missing|decimal|title_lines|empty_rows|short_rows|notes|min_support"
    "|day_first|total_row|item_counts|quantities|objects|note_lines|footer_lines|overwrite|again"
)
_AS_IN_PYTHON = re.compile(rf"(?<!['\w])({_OPTIONS})=(True or False|True|False|'[^']*'|[0-9]+)?")
_BARE = re.compile(
    r"\b(?P<keyword>max_implications|max_concepts|max_rules|min_support|min_confidence|max_premise|significance|targets|kind|system)\b(?P<equals>=)?"
)
_ONE_SCALE = re.compile(
    r"""scale=\{(?P<column>'[^']*'|"[^"]*"): """
    r"(scales\.)?'?(?P<kind>\w+)'?(\('?(?P<part>[^')]*)'?\))?\}"
)


def with_bare_flags(message: str) -> str:
    """Turn the names of limits and thresholds, and the scale of one column, into flags."""

    def translated(match: re.Match[str]) -> str:
        if match["column"]:
            return _scale_flag(match)
        return _flag(match["keyword"]) + (" " if match["equals"] else "")

    # Both are found in one pass, since a column may be named like an option, such as `kind`.
    return re.sub(f"{_ONE_SCALE.pattern}|{_BARE.pattern}", translated, message)


def in_flags(message: str) -> str:
    """Turn the keyword arguments in the library's advice into flags."""

    def translated(match: re.Match[str]) -> str:
        flag = _flag(match[1])
        value = (match[2] or "").strip("'")
        forms = {None: flag, "True": flag, "False": f"--no-{flag[2:]}"}
        forms["True or False"] = f"{flag} or {forms['False']}"
        return forms.get(match[2]) or f"{flag} {shlex.quote(value)}"

    message = message.replace("pairs=('order', 'item')", "--pairs-from order:item")
    message = re.sub(r"no option '(\w+)'", lambda match: f"no option {_flag(match[1])}", message)
    message = _ONE_SCALE.sub(_scale_flag, message)
    return _AS_IN_PYTHON.sub(translated, message)


def _scale_flag(match: re.Match[str]) -> str:
    scale = f"{match['column'][1:-1]}={match['kind'].lower()}"
    if match["part"]:
        scale += f":{match['part']}"
    return f"--scale {shlex.quote(scale)}"


def _flag(keyword: str) -> str:
    return "--" + {"frmat": "from", "targets": "target"}.get(keyword, keyword).replace("_", "-")
