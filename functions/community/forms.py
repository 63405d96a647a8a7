"""What a request to post or edit an image holds.

Invision's exceptions come in a set order, and it ignores what a member may not set. So a field that
can't be read does not fail the request at once: its fault waits until the field is wanted.
"""

import re
from datetime import UTC, datetime
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    IPvAnyAddress,
    ModelWrapValidatorHandler,
    PrivateAttr,
    StringConstraints,
    ValidationError,
    field_validator,
    model_validator,
)

from safelight.access import community as rules
from safelight.foundation.errors import Invalid
from safelight.model.library import TAG_NAME_LENGTH, TAGS_ON_PHOTO
from safelight.model.photos import Moderation
from safelight.model.post_refusals import NoCaption, NoSuchAuthor, NoSuchPlace
from safelight.usecases.community.posting import Destination, Details, PostEdit
from safelight.web import Id, Text, caller
from safelight.web.wire import plain

from .dialect import CamelIn, id_in
from .hidden import HiddenOrNot

Html = Annotated[str, StringConstraints(strip_whitespace=False, max_length=20_000)]
TagName = Annotated[str, StringConstraints(max_length=TAG_NAME_LENGTH)]


_MODERATIONS = {1: Moderation.WITHHELD, -1: Moderation.HIDDEN}

_MODERATORS_FIELDS = {"locked", "pinned", "featured"}
_API_KEYS_FIELDS = {"author", "date", "ip_address"}
_MOMENTS = (0, datetime(9999, 1, 1, tzinfo=UTC).timestamp())


def _with_bare_ids(given: dict[str, Any]) -> dict[str, Any]:
    """An image as it was read names its author, its album and that album's category as objects."""
    album, category = given.get("album"), given.get("category")
    if isinstance(album, dict) and isinstance(category, dict) and album.get("category") == category:
        given = given | {"category": None}
    return given | {name: id_in(given[name]) for name in ("album", "category", "author") if name in given}


class ImageFields(CamelIn):
    album: Id | None = None
    category: Id | None = None
    author: Id | None = Field(
        default=None,
        description="An API key must give this to post, and 0 is a guest. From a token it is ignored.",
    )
    caption: Annotated[str, StringConstraints(max_length=1000)] | None = Field(
        default=None, description="Plain text."
    )
    description: Html | None = Field(default=None, description="HTML, sanitised unless an API key sends it")
    copyright: Text | None = None
    credit: Text | None = None
    gps_show: bool | None = Field(
        default=None,
        description="False hides the location from all but the author and admins. Others get no `location`, "
        "no GPS or unnamed tags in `exif`, and the 2000 rendition as `original`.",
    )
    prefix: TagName | None = None
    tags: list[TagName] | None = Field(
        default=None,
        max_length=TAGS_ON_PHOTO,
        description="The names of the library's tags, as a list or as one text with commas.",
    )
    date: datetime | None = Field(
        default=None,
        description="In UTC unless it names a zone. Only an API key sets it: from a token it is ignored.",
    )
    ip_address: IPvAnyAddress | None = Field(
        default=None,
        alias="ip_address",
        description="Only an API key sets it: from a token it is ignored. It is stored, but no answer holds "
        "it.",
    )
    locked: bool | None = Field(
        default=None,
        description="Only admins edit or delete a locked image. From others this field is ignored.",
    )
    hidden: HiddenOrNot | None = Field(
        default=None,
        description="1 awaits approval, and -1 is hidden by a moderator. Both read back as true, and "
        "sending true leaves a hidden image as it is. A member who is no admin can only hide an "
        "image until an admin approves it, and their 0 is ignored.",
    )
    pinned: bool | None = Field(
        default=None,
        description="Pinned images come first in every order. It is ignored from all but admins.",
    )
    featured: bool | None = Field(
        default=None, description="`featured=1` lists such images. It is ignored from all but admins."
    )
    anonymous: bool | None = Field(
        default=None,
        description="To all but the author and admins, `author` and the album's `owner` are then Anonymous, "
        "`authors` does not find the image, `exif` has no names or serial numbers, and "
        "`original` is the 2000 rendition. `credit`, `copyright` and the file name stay as "
        "given. But the caption and credits that were read from the file are left out, of the "
        "renditions too.",
    )

    _faults: dict[str, str] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _set_faults_aside(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(given, dict):
            return validate(given)
        given = _with_bare_ids({plain(name): value for name, value in given.items()})
        try:
            return validate(given)
        except ValidationError as error:
            faults = {str(fault["loc"][0]): fault["msg"] for fault in error.errors()}
        unread = set(map(plain, faults))
        fields = validate({name: value for name, value in given.items() if name not in unread})
        fields._faults = {
            name: f"{name}: {why.removeprefix('Value error, ')}" for name, why in faults.items()
        }
        return fields

    @field_validator("date", mode="before")
    @classmethod
    def _unambiguous(cls, date: Any) -> Any:
        if re.fullmatch("[0-9]{1,8}", str(date)):
            raise ValueError("this could be a date or Unix seconds. Send it as YYYY-MM-DDTHH:MM:SSZ")
        return date

    @field_validator("date")
    @classmethod
    def _in_range(cls, date: datetime | None) -> datetime | None:
        date = date and date.replace(tzinfo=date.tzinfo or UTC)
        if date and not _MOMENTS[0] <= date.timestamp() < _MOMENTS[1]:
            raise ValueError("this must be between the years 1970 and 9998")
        return date

    def destination(self) -> Destination | None:
        """0 counts as not given, as forms send it for the one that was not chosen."""
        album, category = (getattr(self, name) or name in self._faults for name in ("album", "category"))
        if album and category:
            raise NoSuchPlace("Give either `album` or `category`, not both")
        return Destination(self.album or self.category, is_album=bool(album)) if album or category else None

    def details(self) -> Details:
        ignored = set() if rules.moderates(caller()) else _MODERATORS_FIELDS
        ignored = ignored if rules.is_trusted(caller()) else ignored | _API_KEYS_FIELDS
        if faults := [fault for name, fault in self._faults.items() if name not in ignored]:
            raise Invalid("; ".join(faults))
        return Details(
            caption=self.caption,
            description=self.description,
            copyright=self.copyright,
            credit=self.credit,
            prefix=self.prefix,
            show_location=self.gps_show,
            anonymous=self.anonymous,
            moderation=_MODERATIONS.get(self.hidden) if type(self.hidden) is int else None,
            hidden=None if self.hidden is None else bool(self.hidden),
            locked=self.locked,
            pinned=self.pinned,
            featured=self.featured,
            created_at=self.date.timestamp() if self.date else None,
            ip_address=str(self.ip_address) if self.ip_address else None,
        )


class ImageEdit(ImageFields):
    def to_edit(self) -> PostEdit:
        destination = self.destination()
        if self._faults.keys() & {"album", "category"}:
            raise NoSuchPlace
        if "author" in self._faults and rules.is_trusted(caller()):
            raise NoSuchAuthor
        if self.caption == "":
            raise NoCaption
        return PostEdit(
            details=self.details(),
            tag_names=(self.tags or []) if "tags" in self.model_fields_set else None,
            destination=destination,
            author_id=self.author,
        )
