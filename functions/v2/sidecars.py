"""A sidecar as an item of `POST /v2/photos/sidecars`. This imports no router, so a client can use it."""

from datetime import datetime, timedelta, timezone
from typing import Any

from safelight.model.descriptions import Sidecar

AS_THEY_ARE = (
    *("caption", "titles", "photographer", "copyright", "credit", "camera", "keywords", "keyword_paths"),
    *("people", "stars", "latitude", "longitude"),
)


def as_item(photo_id: str, sidecar: Sidecar) -> dict[str, Any]:
    item = {name: getattr(sidecar, name) for name in AS_THEY_ARE} | {
        "instant" if sidecar.is_instant else "taken_at": _spelled_date(sidecar),
        "favourite": sidecar.is_favourite or None,
    }
    said = {name: value for name, value in item.items() if value not in (None, ())}
    return {"id": photo_id} | {
        name: list(value) if isinstance(value, tuple) else value for name, value in said.items()
    }


def _spelled_date(sidecar: Sidecar) -> str | None:
    if sidecar.taken_at is None:
        return None
    zone = None if sidecar.utc_offset is None else timezone(timedelta(seconds=sidecar.utc_offset))
    moment = datetime.fromisoformat(sidecar.taken_at) + timedelta(seconds=sidecar.fraction)
    return moment.replace(tzinfo=zone).isoformat()
