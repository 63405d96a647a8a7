"""How a group's photos are ordered: in sections, and within them by name or by time."""

from enum import StrEnum, auto
from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job

NO_SECTION = 0


class SortBy(StrEnum):
    NAME = auto()
    TIME = auto()


@immutable
class Section:
    id: int
    name: str
    first_name: str
    """What it was made as. A folder that is uploaded again finds its section by this."""


class Arrangement(NamedTuple):
    """What a photo's record holds of its group's order."""

    section_id: int = NO_SECTION
    shift: int = 0
    """Seconds added to its camera's clock."""
    body: str = ""
    """The end of its camera's serial number, as a wedding is often shot with two of one model."""


@immutable
class ArrangeGroup(Job):
    """Brings a group's photos into line with its sections and its cameras' shifts."""

    group_id: str
    after: str | None = None
