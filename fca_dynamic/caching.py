"""A cached property that takes no lock."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_T = TypeVar("_T")


class cached(Generic[_T]):
    """Compute an attribute at its first use, and keep it in the instance.

    Before Python 3.12, `functools.cached_property` holds one lock for all instances of a class. A
    process that forks while another thread holds it would hang, and readers would wait for each
    other. Here two threads may compute the value at once, and both get the one stored first.
    """

    def __init__(self, compute: Callable[[Any], _T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type | None = None) -> _T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: _T = vars(instance).setdefault(self._name, self._compute(instance))
        return value
