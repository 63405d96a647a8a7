"""When an ACL's entry holds. fylr takes any beginning of an ISO 8601 date, in UTC unless it names a zone."""

import calendar
import re
from datetime import UTC, datetime
from functools import partial
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from safelight.web import Incoming, Outgoing, optional

_DAY = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?", re.ASCII)
_YEARS = range(1970, 9999)


def _read_moment(given: Any, *, is_end: bool) -> float | None:
    """A year, a month or a day is taken in whole: as a start its first second, and as an end its last."""
    if given is None:
        return None
    text = str(given).strip()
    try:
        if day := _DAY.fullmatch(text):
            year, month = int(day[1]), int(day[2] or (12 if is_end else 1))
            date = int(day[3] or (calendar.monthrange(year, month)[1] if is_end else 1))
            moment = datetime(year, month, date, 23, 59, 59) if is_end else datetime(year, month, date)
        else:
            moment = datetime.fromisoformat(text)
        # Python would read some Unix times as a date without dashes.
        if moment.year in _YEARS and (day or "-" in text):
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except ValueError:
        pass
    raise ValueError("this must be a date since 1970, such as 2025-12-31 or 2025-12-31T18:00:00+01:00")


_AS_TEXT = WithJsonSchema({"type": ["string", "null"], "description": "ISO 8601; UTC unless it names a zone"})
Start = Annotated[float | None, BeforeValidator(partial(_read_moment, is_end=False)), _AS_TEXT]
End = Annotated[float | None, BeforeValidator(partial(_read_moment, is_end=True)), _AS_TEXT]


class GivenPeriod(Incoming):
    """A year, a month or a day counts in whole, so a `to` of `2026-06` lasts through June."""

    model_config = ConfigDict(extra="forbid")  # A misspelt end would otherwise never come.

    since: Start = Field(default=None, alias="from")
    until: End = Field(default=None, alias="to")

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.since is not None and self.until is not None and self.since > self.until:
            raise ValueError("`from` must not be later than `to`")
        return self


class Period(Outgoing):
    model_config = ConfigDict(alias_generator={"since": "from", "until": "to"}.__getitem__)

    since: datetime | None = optional()
    until: datetime | None = optional()

    @classmethod
    def of(cls, since: float | None, until: float | None) -> Self | None:
        first, last = (None if each is None else datetime.fromtimestamp(each, UTC) for each in (since, until))
        return cls(since=first, until=last) if first or last else None
