"""What each field of a photo declares of itself. Copying, redaction, search and erasure follow from it."""

from dataclasses import MISSING, Field, fields
from enum import Enum, auto
from typing import Any, NamedTuple

from safelight.foundation.storage import Record


class Secret(Enum):
    """What a caller may be barred from knowing of a photo that they see."""

    AUTHOR = auto()
    LOCATION = auto()
    INTERNAL = auto()
    """What stays inside the organisation."""


class Searched(Enum):
    """A photo's terms are stored data, and so is their order: see `stores/search/terms.py`."""

    NO = auto()
    AS_TEXT = auto()
    AS_HTML = auto()
    AS_KEYWORDS = auto()
    """Any list of texts."""
    AS_TAGS = auto()
    AS_FLAGS = auto()
    AS_COLLECTIONS = auto()
    AS_EXTERNAL_ID = auto()


class Erased(Enum):
    """What goes of the field when a member is erased."""

    NEVER = auto()
    IF_AUTHOR = auto()
    IF_CREDITED = auto()
    THEIR_ID = auto()
    """Of a list of ids."""
    THEIR_NAME = auto()
    """Of a list of texts."""
    THEIR_NAME_UNLESS_TYPED = auto()
    """Of a text that lists names, as a sidecar gave it."""


class Handling(NamedTuple):
    copied: bool
    reveals: tuple[Secret, ...]
    """It is redacted for a caller who is barred from any of these."""
    searched: Searched
    erased: Erased
    tracks_source: bool
    """A text that the file may give. `Photo.from_file` then holds its name, until a person changes it."""
    shown_if_typed: bool
    """It is redacted only while it is the file's, which no one has checked."""


def handled(
    *,
    copied: bool,
    reveals: tuple[Secret, ...],
    searched: Searched,
    erased: Erased,
    tracks_source: bool = False,
    shown_if_typed: bool = False,
) -> dict[str, Handling]:
    """A field's `metadata`. Unlike `Annotated`, this adds nothing to the work of building its codec."""
    return {"handling": Handling(copied, reveals, searched, erased, tracks_source, shown_if_typed)}


OWN = handled(copied=False, reveals=(), searched=Searched.NO, erased=Erased.NEVER)
"""It tells of no person or place, and a copy has its own."""
COPIED = handled(copied=True, reveals=(), searched=Searched.NO, erased=Erased.NEVER)
"""As `OWN`, but a copy takes it over."""


def declared_in(kind: type[Record]) -> dict[str, Handling]:
    """In the order of the fields."""
    return {each.name: _handling_of(each) for each in fields(kind) if each.name != "revision"}


def blanks_in(kind: type[Record]) -> dict[str, Any]:
    """What each field holds once it is redacted or erased."""
    return {each.name: None if each.default is MISSING else each.default for each in fields(kind)}


def _handling_of(field: Field[Any]) -> Handling:
    if "handling" not in field.metadata:
        raise TypeError(
            f"`{field.name}` must declare whether it is copied, redacted, searched and erased: "
            "write it as `field(default=..., metadata=handled(...))`"
        )
    handling: Handling = field.metadata["handling"]
    return handling
