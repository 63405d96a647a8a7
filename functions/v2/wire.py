"""Bases and field types. Names and types are exact here, unlike in the vendors' APIs."""

import calendar
import re
from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from safelight.foundation import ids
from safelight.web import Id as AnyId
from safelight.web import Outgoing

# An offset's `+` becomes a space in a query that was not escaped.
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d:?\d\d)?", re.ASCII)
_PERIOD = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?", re.ASCII)
_YEARS = range(1000, 9999)
_FURTHEST_ZONE = timedelta(hours=16)


class Exact(BaseModel):
    model_config = ConfigDict(
        defer_build=True, extra="forbid", str_strip_whitespace=True, allow_inf_nan=False
    )


class Answer(Outgoing):
    @classmethod
    def left_out(cls, wanted: set[str]) -> Any:
        """What `fields=` leaves out of it, in the form of Pydantic's `exclude`."""
        return cls.model_fields.keys() - wanted - {"id"}


class Paging(Exact):
    limit: int = Field(default=100, ge=1, le=1000)
    cursor: str | None = Field(default=None, description="The `next` of the page before")


def unless_given(description: str | None = None) -> Any:
    """A field that may be left out, and is None then. It can't be null."""
    return Field(default=None, description=description)


def require_each_once(photo_ids: Iterable[int]) -> None:
    photo_id, count = Counter(photo_ids).most_common(1)[0]
    if count > 1:
        raise ValueError(f"the photo {photo_id} is named twice")


def _read_moment(value: Any) -> datetime:
    parts = _MOMENT.fullmatch(value.strip().upper()) if isinstance(value, str) else None
    try:
        moment = parts and datetime.fromisoformat(
            f"{parts[1]}T{parts[2]}{(parts[3] or '').replace(' ', '+')}"
        )
    except ValueError:
        moment = None
    if not moment or moment.year not in _YEARS or abs(moment.utcoffset() or timedelta()) > _FURTHEST_ZONE:
        raise ValueError("this must be a time such as 2026-07-04T09:30:00+02:00")
    return moment


def _read_bound(value: Any, *, is_last: bool) -> datetime:
    """A year, a month or a day stands for its first moment, or its last."""
    period = _PERIOD.fullmatch(str(value).strip())
    try:
        if period is None or int(period[1]) not in _YEARS:
            return _read_moment(value)
        year, month = int(period[1]), int(period[2] or (12 if is_last else 1))
        day = int(period[3] or (calendar.monthrange(year, month)[1] if is_last else 1))
        return datetime.combine(
            datetime(year, month, day), datetime.max.time() if is_last else datetime.min.time()
        )
    except ValueError:
        raise ValueError("this must be a time, or a day, a month or a year such as 2026-07") from None


def _read_group(value: Any) -> str:
    if not (isinstance(value, str) and (group_id := ids.parse_uuid(value))):
        raise ValueError("this is not a group's id")
    return group_id


def _without_point(value: Any) -> Any:
    """Some languages write every number with one."""
    return int(value) if type(value) is float and value.is_integer() else value


NoPoint = BeforeValidator(_without_point)
_TIME = {"type": "string", "format": "date-time"}

Id = Annotated[AnyId, WithJsonSchema({"type": "string", "pattern": "^[0-9]{1,16}$"})]
GroupId = Annotated[str, BeforeValidator(_read_group), WithJsonSchema({"type": "string", "format": "uuid"})]
Url = Annotated[str, Field(min_length=1, max_length=2000, examples=["https://example.com/path"])]
# As long as a key in S3, which an import puts there.
ExternalId = Annotated[str, Field(min_length=1, max_length=1024)]
Time = Annotated[str, WithJsonSchema(_TIME)]
Moment = Annotated[datetime, BeforeValidator(_read_moment), WithJsonSchema(_TIME)]
FirstMoment = Annotated[
    datetime, BeforeValidator(partial(_read_bound, is_last=False)), WithJsonSchema({"type": "string"})
]
LastMoment = Annotated[
    datetime, BeforeValidator(partial(_read_bound, is_last=True)), WithJsonSchema({"type": "string"})
]


def name_in(*kinds: type[Answer]) -> AfterValidator:
    """For the parameter `fields`."""

    def check(name: str) -> str:
        if not any(name in kind.model_fields for kind in kinds):
            raise ValueError(f"there is no field {name[:40]!r}")
        return name

    return AfterValidator(check)


ONLY_THESE: Any = Field(default=[], description="Answer with only these fields, and `id`")
