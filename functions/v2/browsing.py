from typing import Annotated, Any, Literal, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, model_validator

from safelight.access.library import voice_of
from safelight.stores.shelves import groups, library
from safelight.usecases.roll import listing, timeline
from safelight.usecases.roll.choice import Box, Choice
from safelight.usecases.roll.sight import Sight, State, Verdict
from safelight.web import Outgoing, Router, Text, Who, caller

from . import cursors
from .schemas import Photo, PhotoFields, Photos
from .wire import Answer, ExternalId, FirstMoment, GroupId, Id, LastMoment, Paging

router = Router()

_ORDERS = {"added": library.BY_CREATION, "taken": library.BY_DATE, "name": groups.BY_NAME}


def _read_box(text: str) -> Box:
    try:
        box = Box(*map(float, text.split(",")))
        if -90 <= box.south <= box.north <= 90 and abs(box.west) <= 180 and abs(box.east) <= 180:
            return box
    except (TypeError, ValueError):
        pass
    raise ValueError("this must be west,south,east,north in degrees, such as 5.9,45.8,10.5,47.8")


def _checked_box(text: str) -> str:
    return ",".join(map(str, _read_box(text)))


def _read_author(value: Any) -> Any:
    return voice_of(caller()) if value == "me" else value


Author = Annotated[
    Id,
    BeforeValidator(_read_author),
    WithJsonSchema({"type": "string", "description": "A member's id, or `me`"}),
]


class PhotoQuery(PhotoFields, Paging):
    order: Literal["added", "taken", "name"] = Field(
        default="added",
        description="An undated photo counts as the oldest. `name` goes with `group`, and lists its ready "
        "photos by section and file name. It is the quickest way through a large group",
    )
    direction: Literal["desc", "asc"] = "desc"
    ids: list[Id] = Field(
        default=[], max_length=200, description="Only these photos, with commas between them"
    )
    author: Author | None = None
    group: GroupId | None = None
    album: Id | None = None
    taken_from: FirstMoment | None = Field(
        default=None, description="A time, day, month or year. Without an offset, by each camera's own clock"
    )
    taken_to: LastMoment | None = Field(default=None, description="As `taken_from`. It is included")
    dated: bool | None = Field(default=None, description="False lists the photos that have no date")
    bbox: Annotated[str, AfterValidator(_checked_box)] | None = Field(
        default=None, description="`west,south,east,north`, in degrees. It may span the date line"
    )
    search: Text = Field(default="", description="Each word must begin a word of the photo or of its tags")
    favourite: bool | None = None
    state: State | None = Field(default=None, description="Without it, any but `trashed`")
    external_id: ExternalId | None = None
    moderation: Verdict | None = Field(default=None, description="`held` lists what awaits approval")
    tagged: bool | None = Field(
        default=None, description="Whether it has a tag of Hail's API that is not private"
    )

    @model_validator(mode="after")
    def _names_need_a_group(self) -> Self:
        if self.order == "name" and (self.group is None or self.state not in (None, State.READY)):
            raise ValueError("`order=name` lists the ready photos of one `group`")
        return self

    def as_choice(self) -> Choice:
        return Choice(
            photo_ids=frozenset(self.ids) or None,
            is_tagged=self.tagged,
            owner_id=self.author,
            group_id=self.group,
            album_id=self.album,
            taken_from=self.taken_from,
            taken_to=self.taken_to,
            is_dated=self.dated,
            box=_read_box(self.bbox) if self.bbox else None,
            search=self.search,
            is_favourite=self.favourite,
            state=self.state,
            external_id=self.external_id,
            moderation=self.moderation,
        )


class TimelineQuery(Paging):
    limit: int = Field(default=1000, ge=1, le=1000)
    author: Author | None = Field(default=None, description="`me`, or for admins any member's id")


class Month(Outgoing):
    month: str | None = Field(description="`YYYY-MM` by the cameras' own clocks. Null for the undated")
    count: int


class Timeline(Answer):
    items: list[Month]
    next: str | None


@router.get("/v2/photos", Who.ACCOUNT)
def list_photos(query: Annotated[PhotoQuery, Query()]) -> Photos:
    """List all that the caller sees: their own, what is shared with them, and for staff the library.

    Whatever others add or delete while you read the pages, each photo that stays comes exactly once. With
    `order=taken`, that holds while the photo's date is unchanged, and a waiting photo gets its date when its
    file arrives. A photo's place in `order=added` never changes.

    An upload through another API is listed once it is ready. An admin finds someone else's unfinished photo
    only by its id, or with `author`.
    """
    sight, order = Sight(caller()), listing.Order(_ORDERS[query.order], query.direction == "desc")
    page = listing.page(sight, query.as_choice(), order, cursors.start_of(query), query.limit)
    return Photos(
        items=[Photo.of(view, sight.viewer) for view in page.items], next=cursors.next_of(query, page.after)
    )


@router.get("/v2/photos/<photo_id>", Who.ACCOUNT)
def get_photo(photo_id: Id, query: Annotated[PhotoFields, Query()]) -> Photo:
    sight = Sight(caller())
    return Photo.of(sight.follow(photo_id), sight.viewer)


@router.get("/v2/timeline", Who.ACCOUNT)
def get_timeline(query: Annotated[TimelineQuery, Query()]) -> Timeline:
    """Count the photos that `GET /v2/photos` lists, by month: the newest first, the undated last."""
    page = timeline.page(Sight(caller()), query.author, cursors.start_of(query), query.limit)
    months = [Month(month=month or None, count=count) for month, count in page.items]
    return Timeline(items=months, next=cursors.next_of(query, page.after))
