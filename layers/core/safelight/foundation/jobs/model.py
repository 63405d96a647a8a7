from functools import cache
from typing import Any, ClassVar

from pydantic import TypeAdapter

from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record


@immutable
class Job:
    """Subclasses name the work and hold its arguments. Their names are stored: see `safelight.moved`.

    Each needs a rule in `usecases/imports/rules.py`, which says whether it may run after an import.
    """

    queue: ClassVar[Queue] = Queue.JOBS


@immutable(kw_only=True)
class Ticket(Record):
    """A job as it is stored and sent."""

    id: str
    job: str
    arguments: dict[str, Any]
    queue: Queue
    due_at: int
    """When the sweep sends it, if it has not been done by then."""
    delayed: bool = False
    """It must not run before `due_at`. Others were sent as soon as they were stored."""

    def read_as(self, kind: type) -> Job:
        job: Job = codec(kind).validate_python(self.arguments)
        return job


@cache
def codec(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
