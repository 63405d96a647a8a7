from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date
from typing import Self

from safelight.access import Caller, PhotoView
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.model.brands import Brand
from safelight.model.photos import Rendition
from safelight.stores import brands


@immutable
class Part:
    """A run of photos that the page can jump to, and fetch without those before it."""

    key: str
    count: int
    section_id: int = 0
    section: str = ""
    clock: int | None = None
    """When it begins by the clocks of the place, as the Unix seconds at which UTC reads the same."""


@immutable(kw_only=True)
class Contents:
    count: int
    parts: list[Part]
    cover: PhotoView | None
    changed_at: float
    day: date | None = None


@immutable(kw_only=True)
class Front:
    """The head of the page and its link preview, which are the same for everyone."""

    title: str
    brand: Brand
    count: int
    cover_path: str | None
    description: str = ""
    day: date | None = None
    contents: Contents | None = None
    """None behind a Pin."""
    is_listed: bool = False
    is_closed: bool = False
    """It has nothing left but what was bought there."""

    @classmethod
    def of(cls, title: str, brand: Brand, contents: Contents | None, description: str = "") -> Self:
        cover = contents.cover if contents else None
        return cls(
            title=title,
            brand=brand,
            count=contents.count if contents else 0,
            # Chat apps show a small picture as an icon, and a larger one as a card.
            cover_path=cover.path(Rendition.MEDIUM) if cover else None,
            description=description,
            day=contents.day if contents else None,
            contents=contents,
        )


@immutable
class Wanted:
    after: str
    """The `next` of the batch before, or empty."""
    limit: int
    bought: bool
    """The photos that the caller's pass covers, rather than all the others."""
    part: str = ""
    """The photos of one part instead, bought or not."""
    skip: int = 0
    """How many of the part's photos to pass over. Below zero, how far from its end to start."""
    photo_ids: Sequence[int] = ()
    """Instead of all that, those of these photos that are on the page."""


@immutable
class Batch:
    photos: list[PhotoView]
    """May be short, or empty, and still have a next."""
    next: str | None


class BadCursor(Invalid):
    def __init__(self) -> None:
        super().__init__("after: this must be the `next` of an earlier answer")


class BadPart(Invalid):
    def __init__(self) -> None:
        super().__init__("part: this must be the `key` of a part of the outline")


class Showcase(ABC):
    def __init__(self, organisation_id: int, group_id: str | None) -> None:
        self.organisation_id = organisation_id
        self.group_id = group_id

    @abstractmethod
    def front(self) -> Front: ...

    @abstractmethod
    def contents(self, caller: Caller) -> Contents: ...

    def batch(self, caller: Caller, wanted: Wanted) -> Batch:
        if wanted.photo_ids:
            if wanted.after or wanted.bought or wanted.part or wanted.skip:
                raise Invalid("ids: this goes with none of `after`, `bought`, `part` and `skip`")
            return Batch(self._named(caller, list(dict.fromkeys(wanted.photo_ids))), None)
        if wanted.part and wanted.bought:
            raise Invalid("bought: a part holds bought photos and others alike, so ask for one or the other")
        if wanted.skip and (wanted.after or not wanted.part):
            raise Invalid("skip: this goes with `part`, and not with `after`")
        if wanted.bought and not self.takes_pass_of(caller):
            raise caller.refusal("The pass is for other photos")
        return self._batch(caller, wanted)

    def takes_pass_of(self, caller: Caller) -> bool:
        return caller.purchase is not None and caller.purchase.opens(self.group_id)

    def is_all_bought_by(self, caller: Caller) -> bool:
        return caller.purchase is not None and caller.purchase.covers_all_of(self.group_id)

    def moved_count(self, caller: Caller) -> int:
        return len(caller.purchase.moved_from(self.group_id)) if caller.purchase and self.group_id else 0

    def named_count(self, caller: Caller) -> int:
        """How many photos the caller bought here one by one, whether or not they can be shown now."""
        parts = (caller.purchase, *caller.purchase.others) if caller.purchase else ()
        return sum(len(part.photo_ids or ()) for part in parts if part.group_id == self.group_id)

    def sells(self, view: PhotoView) -> bool:
        """A gallery may hold another organisation's photos, which this one's shop can't sell."""
        return not view.is_clean and view.photo.organisation_id == self.organisation_id

    @abstractmethod
    def _named(self, caller: Caller, photo_ids: Sequence[int]) -> list[PhotoView]: ...

    @abstractmethod
    def _batch(self, caller: Caller, wanted: Wanted) -> Batch: ...

    def _brand(self, brand_id: str) -> Brand:
        return found(brands.find(self.organisation_id, brand_id), "Brand")
