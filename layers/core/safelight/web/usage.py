"""What an organisation or a member stores, as the accounts API and `/v2` both show it."""

from typing import Self

from pydantic import Field

from safelight.usecases.accounts import usage
from safelight.web.wire import Outgoing


class Cap(Outgoing):
    photos: int | None
    bytes: int | None


class Usage(Outgoing):
    photos: int = Field(description="Finished photos, those in the trash included")
    photos_in_trash: int
    bytes: int = Field(description="Of their originals")
    cap: Cap = Field(description="Null is no limit")

    @classmethod
    def of(cls, used: usage.Usage) -> Self:
        cap = Cap(photos=used.cap.photos, bytes=used.cap.bytes)
        return cls(photos=used.photos, photos_in_trash=used.photos_in_trash, bytes=used.bytes, cap=cap)
