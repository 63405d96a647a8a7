"""What the files beside a photo say of it: XMP sidecars, and the JSON of a Google Takeout."""

import json
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import reduce
from typing import Any

from safelight.foundation.errors import Invalid
from safelight.model.descriptions import LAST_YEAR, MOST_PEOPLE, Sidecar
from safelight_imaging import capture
from safelight_imaging.metadata import Metadata, texts, xmp

from .describing import description_of

MOST_BYTES = xmp.MAX_BYTES

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST_YEAR = 1800
# An album's JSON has a title and a description too, but none of these.
_OF_A_PHOTO = {"photoTakenTime", "creationTime", "imageViews", "geoDataExif", "googlePhotosOrigin"}


class _Broken(Exception):
    pass


def read_sidecars(files: Sequence[tuple[str, bytes]]) -> Sidecar | None:
    """Each is a name and its content, the one that counts most first. None if they say nothing."""
    said = reduce(Sidecar.over, (_read(name, content) for name, content in files), Sidecar())
    return None if said == Sidecar() else said


def _read(name: str, content: bytes) -> Sidecar:
    try:
        if len(content) > MOST_BYTES:
            raise _Broken(f"it is larger than {MOST_BYTES // 2**20} MB")
        if not content.strip():
            raise _Broken("it is empty")
        return _from_xmp(content) if name.lower().endswith(".xmp") else _from_takeout(content)
    except _Broken as cause:
        raise Invalid(f"The sidecar {name} can't be read: {cause}") from None


def _from_xmp(content: bytes) -> Sidecar:
    properties = xmp.read_xmp(content)
    if not properties and not xmp.is_readable(content):
        raise _Broken("it is not well-formed XMP")
    said = _described_by(properties)
    is_unrated = properties.get("xmp:Rating", [""])[0] in ("0", "-1")
    return replace(said, stars=0) if is_unrated else said


def _described_by(properties: xmp.Xmp) -> Sidecar:
    found = capture.description_of(Metadata(xmp=properties))
    if found.moment and found.moment.year > LAST_YEAR:
        found = replace(found, moment=None)
    return Sidecar(**vars(description_of(found)))


def _from_takeout(content: bytes) -> Sidecar:
    """Its `title` is the file's name, and its `creationTime` is that of the upload to Google."""
    try:
        fields = json.loads(content)
    except (ValueError, RecursionError):
        raise _Broken("it is not valid JSON") from None
    if not _is_of_a_photo(fields):
        return Sidecar()
    moment = _moment(_field(fields, "photoTakenTime", dict) or {})
    places = (_position(_field(fields, name, dict) or {}) for name in ("geoData", "geoDataExif"))
    latitude, longitude = next(filter(None, places), (None, None))
    return replace(
        _described_by({"dc:description": [_field(fields, "description", str) or ""]}),
        taken_at=moment.replace(tzinfo=None).isoformat() if moment else None,
        utc_offset=0 if moment else None,
        is_instant=moment is not None,
        latitude=latitude,
        longitude=longitude,
        people=_people(_field(fields, "people", list) or []),
        is_favourite=bool(_field(fields, "favorited", bool)),
        is_trashed=bool(_field(fields, "trashed", bool)),
    )


def _is_of_a_photo(fields: Any) -> bool:
    if not isinstance(fields, dict):
        return False
    has_its_marks = "title" in fields and bool(_OF_A_PHOTO & fields.keys())
    return has_its_marks or "photoTakenTime" in fields or ("geoData" in fields and "date" not in fields)


def _field(fields: dict[str, Any], name: str, kind: Any) -> Any:
    value = fields.get(name)
    if value is not None and not isinstance(value, kind):
        raise _Broken(f"its `{name}` is not as Google writes it")
    return value


def _moment(time: dict[str, Any]) -> datetime | None:
    """Google writes 0 or -1 where it knows no date. Earlier seconds are scans from before 1970."""
    try:
        seconds = int(float(_field(time, "timestamp", str | int | float) or 0))
        moment = _EPOCH + timedelta(seconds=seconds)
    except ValueError:
        raise _Broken("its `timestamp` is not a number") from None
    except OverflowError:
        return None
    return moment if seconds not in (0, -1) and _FIRST_YEAR <= moment.year <= LAST_YEAR else None


def _position(place: dict[str, Any]) -> tuple[float, float] | None:
    latitude, longitude = (_field(place, name, int | float) for name in ("latitude", "longitude"))
    if latitude is None or longitude is None or not (abs(latitude) <= 90 and abs(longitude) <= 180):
        return None
    return (round(float(latitude), 7), round(float(longitude), 7)) if latitude or longitude else None


def _people(listed: list[Any]) -> tuple[str, ...]:
    names = (_field(each, "name", str) or "" for each in listed if isinstance(each, dict))
    tidy = (texts.short(texts.clean(name), 100) for name in names)
    return tuple(dict.fromkeys(filter(None, tidy)))[:MOST_PEOPLE]
