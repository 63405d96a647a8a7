from collections.abc import Callable
from typing import Generic, TypeVar

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record, Rows

R = TypeVar("R", bound=Record)


@immutable(kw_only=True)
class Step(Generic[R]):
    number: int
    title: str
    """What an operator reads."""
    rows: Rows[R]
    prefix: str
    """How the partition keys of those rows begin."""
    sort: str | None = "-"
    """Their sort key, or None for any."""
    visit: Callable[[R], None]
    """It must be safe to repeat, and to meet a record that is up to date or has changed since the scan.
    Slow work belongs in a job that it queues."""
