from typing import Annotated, Self

from botocore.exceptions import BotoCoreError, ClientError
from pydantic import Field, StrictBool, StringConstraints, model_validator

from safelight.foundation.errors import Refusal
from safelight.foundation.parallel import map_parallel
from safelight.model.descriptions import LAST_YEAR, MOST_PEOPLE, Sidecar
from safelight.usecases.roll import sidecars
from safelight.usecases.roll.sight import Sight
from safelight.web import Outgoing, Router, Text, Who, caller
from safelight.web.api import as_refusal

from .details import Paragraph
from .problems import Problem
from .sidecars import AS_THEY_ARE
from .wire import Answer, Exact, Id, Moment, NoPoint, require_each_once

router = Router()

_PATHS_TEXT = 5000

Word = Annotated[str, StringConstraints(min_length=1, max_length=100)]


class SidecarItem(Exact):
    """What a photo's sidecars say. A field that is left out, null or empty says nothing."""

    id: Id
    caption: Paragraph | None = None
    titles: list[Annotated[str, StringConstraints(min_length=1, max_length=255)]] = Field(
        default=[], max_length=2, description="The title and the headline. The first stands in for a caption"
    )
    photographer: Text | None = None
    copyright: Text | None = None
    credit: Text | None = None
    camera: Text | None = Field(default=None, description="Counts only if the file names none")
    keywords: list[Word] = Field(default=[], max_length=100)
    keyword_paths: list[str] = Field(
        default=[],
        max_length=100,
        description=f"Keywords with their parents, as `Birds|Kingfisher`. {_PATHS_TEXT:,} characters in all",
    )
    people: list[Word] = Field(default=[], max_length=MOST_PEOPLE)
    stars: Annotated[int, Field(strict=True, ge=0, le=5), NoPoint] | None = Field(
        default=None, description="0 takes the file's away"
    )
    taken_at: Moment | None = Field(
        default=None, description="By the camera's clock, with its offset if known"
    )
    instant: Moment | None = Field(
        default=None, description="In place of `taken_at`, a true instant whose zone is unknown, as Google's"
    )
    latitude: Annotated[float, Field(strict=True, ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(strict=True, ge=-180, le=180)] | None = None
    favourite: StrictBool = Field(default=False, description="Makes it a favourite of its owner's, once")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("latitude and longitude go together")
        if self.taken_at and self.instant:
            raise ValueError("give either `taken_at` or `instant`")
        if self.instant and (self.instant.tzinfo is None or self.instant.year > LAST_YEAR):
            raise ValueError("`instant` must be a time with an offset, such as 2026-07-04T07:30:00Z")
        if sum(map(len, self.keyword_paths)) > _PATHS_TEXT:
            raise ValueError(f"`keyword_paths` holds at most {_PATHS_TEXT:,} characters in all")
        return self

    def as_stored(self) -> Sidecar:
        values = {name: getattr(self, name) for name in AS_THEY_ARE if getattr(self, name) != ""}
        values |= {
            name: tuple(dict.fromkeys(each)) for name, each in values.items() if isinstance(each, list)
        }
        if not (self.latitude or self.longitude):
            values |= {"latitude": None, "longitude": None}
        if moment := self.taken_at or self.instant:
            offset = moment.utcoffset()
            values |= {
                "taken_at": moment.replace(tzinfo=None, microsecond=0).isoformat(),
                "fraction": moment.microsecond / 1e6,
                "utc_offset": None if offset is None else int(offset.total_seconds()),
            }
        return Sidecar(**values, is_instant=self.instant is not None, is_favourite=self.favourite)


class Sidecars(Exact):
    items: list[SidecarItem] = Field(min_length=1, max_length=100)

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        require_each_once(item.id for item in self.items)
        return self


class SidecarResult(Outgoing):
    id: str
    status: int
    changed: bool = Field(default=False, description="False if the photo had all of this already")
    ignored: list[str] = Field(default=[], description="Fields on which a person, or an erasure, has decided")
    error: Problem | None = None


class SidecarResults(Answer):
    items: list[SidecarResult] = Field(description="One for each item, in their order")


@router.post("/v2/photos/sidecars", Who.ACCOUNT)
def add_sidecars(body: Sidecars) -> SidecarResults:
    """Add what the sidecars of up to 100 photos say, such as an `.xmp` or the JSON of a Google Takeout.

    These values outrank the file's own, and never those that a person gave. Send them before the file, so
    that its renditions name the creator.

    The right to upload is enough for the caller's own unfinished photo, whichever API began it. Any other
    photo needs the right to edit it.
    """
    Sight(caller(), to_upload=True)  # Refuses a key that may neither read nor upload.
    return SidecarResults(items=map_parallel(_result_of, body.items))


def _result_of(item: SidecarItem) -> SidecarResult:
    try:
        taken = sidecars.add(Sight(caller(), to_upload=True), item.id, item.as_stored())
    except (Refusal, BotoCoreError, ClientError) as error:
        refusal = as_refusal(error)
        return SidecarResult(id=str(item.id), status=refusal.status, error=Problem.of(refusal))
    ignored = ["instant" if name == "taken_at" and item.instant else name for name in taken.ignored]
    return SidecarResult(id=str(item.id), status=200, changed=taken.has_changed, ignored=ignored)
