"""Messages for the reader of a page, who can pass neither an argument nor a flag."""

from __future__ import annotations

import re
from itertools import takewhile

_QUOTED = r"""(?<!\w)'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|“[^”]*”"""  # which is the user's own text
_SENTENCE = re.compile(rf"(?:{_QUOTED}|.)+?(?:\.(?=\s+[A-Z])|$)", re.DOTALL)
_CODE = re.compile(
    r"\w=|\b[a-z]+_[a-z]+\b|(?<!\w)--[a-z]|\b(?:Python|pandas|pip)\b|\b(?:Basis|Context|scales)\.\w"
)
_ARGUMENT = re.compile(r"\b([a-z_]+)=")
_BOUNDS = {
    "min_support": "a support of at least {}",
    "min_confidence": "a confidence of at least {}",
    "max_premise": "premises of at most {}",
    "significance": "significant at a level of {}",
}


def without_code(message: str) -> str:
    """Return a message up to the first sentence that names something of Python or a flag.

    >>> without_code("'a=b' may be a header. Pass header=True or False.")
    "'a=b' may be a header."
    """
    sentences = _SENTENCE.findall(message)
    return "".join(takewhile(lambda one: not _CODE.search(re.sub(_QUOTED, "", one)), sentences))


def arguments_in(message: str) -> list[str]:
    """Return the arguments that a message advises to pass.

    >>> arguments_in("'a=b' may be a header. Pass header=True or False.")
    ['header']
    """
    return _ARGUMENT.findall(re.sub(_QUOTED, "", message))


def with_bounds_in_words(headline: str) -> str:
    """Spell out the arguments in the headline of a view.

    >>> with_bounds_in_words("9 rules, min_support=5")
    '9 rules, a support of at least 5'
    """
    bound = rf"(?<=, )({'|'.join(_BOUNDS)})=([^,]+)"
    return re.sub(bound, lambda found: _BOUNDS[found[1]].format(found[2]), headline)
