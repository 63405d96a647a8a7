"""`@dataclass(frozen=True)` in half the time, as making dataclasses is most of what our imports cost.

`dataclass` compiles `__eq__`, `__hash__` and `__repr__` for each class, and spells out a signature for its
docstring. Here every class shares one of each method.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def immutable(kind: type[T], /) -> type[T]: ...
@overload
def immutable(*, kw_only: bool) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(kind: type[T] | None = None, /, *, kw_only: bool = False) -> Any:
    def make(kind: type[T]) -> type[T]:
        written, kind.__doc__ = kind.__doc__, "-"
        dataclass(frozen=True, kw_only=kw_only, eq=False, repr=False)(kind)
        kind.__doc__ = written
        for name, method in (("__eq__", _equals), ("__hash__", _hash), ("__repr__", _spelled)):
            if vars(kind).get(name) is None:
                setattr(kind, name, method)
        return kind

    return make(kind) if kind else make


@cache
def _compared(kind: type) -> Callable[[Any], Any]:
    return attrgetter("__class__", *(each.name for each in fields(kind) if each.compare))


def _equals(self: Any, other: object) -> Any:
    if self.__class__ is not other.__class__:
        return NotImplemented
    compared = _compared(self.__class__)  # type: ignore[arg-type]  # A class is hashable.
    return compared(self) == compared(other)


def _hash(self: Any) -> int:
    hashed = (each for each in fields(self) if (each.compare if each.hash is None else each.hash))
    return hash(tuple(getattr(self, each.name) for each in hashed))


def _spelled(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
