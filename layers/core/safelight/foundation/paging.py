from typing import Generic, TypeVar

from safelight.foundation.immutable import immutable

T = TypeVar("T")


@immutable
class Page(Generic[T]):
    items: list[T]
    after: str | None
    """Where the next page starts. None after the last."""
