from typing import Annotated, Any, Literal, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, model_validator

from safelight.access import PhotoView
from safelight.model.feed import Subject
from safelight.stores.feed_log import Position
from safelight.usecases.roll import albums, following
from safelight.usecases.roll.following import Cursor, Seen, Stage, Thing
from safelight.usecases.roll.sight import Sight
from safelight.web import Outgoing, Router, Who, caller, optional

from . import cursors
from .schemas import Album, Photo
from .wire import ONLY_THESE, Answer, Exact, name_in

router = Router()

_PURPOSE = "changes"


class ChangesQuery(Exact):
    cursor: str | None = Field(
        default=None, description="Without one, it starts with all that the caller sees"
    )
    start: Literal["now"] | None = Field(
        default=None,
        description="In place of a cursor, for a client that keeps no copy of everything: it skips what is "
        "there. Ask for this first, and then read the lists that you show",
    )
    limit: int = Field(default=500, ge=1, le=1000)
    fields: list[Annotated[str, name_in(Photo, Album)]] = ONLY_THESE

    @model_validator(mode="after")
    def _one_beginning(self) -> Self:
        if self.start and self.cursor:
            raise ValueError("give `start` or `cursor`, not both")
        return self


class Change(Outgoing):
    type: Literal["photo", "album"]
    id: str
    deleted: bool = Field(description="It is gone, or the caller may no longer see it")
    photo: Photo | None = optional()
    album: Album | None = optional()

    @classmethod
    def of(cls, thing: Thing, seen: Seen | None, sight: Sight) -> Self:
        return cls(
            type="photo" if thing.subject is Subject.PHOTO else "album",
            id=str(thing.id),
            deleted=seen is None,
            photo=Photo.of(seen, sight.viewer) if isinstance(seen, PhotoView) else None,
            album=Album.of(seen) if isinstance(seen, albums.Album) else None,
        )


class Changes(Answer):
    items: list[Change]
    cursor: str = Field(description="Store it together with what these items changed")
    more: bool = Field(description="Whether to ask again at once")

    @classmethod
    def left_out(cls, wanted: set[str]) -> Any:
        return {"items": {"__all__": {"photo": Photo.left_out(wanted), "album": Album.left_out(wanted)}}}


@router.get("/v2/changes", Who.ACCOUNT, may_expire=True)
def list_changes(query: Annotated[ChangesQuery, Query()]) -> Changes:
    """List each photo and album that has changed since the cursor, as it is now.

    Without `cursor` or `start`, it begins with all that the caller sees, including their trash.

    When an album loses a photo or a guest, the id of a photo that was hidden in it may come as `deleted`.
    Apart from that, nothing comes that the caller could never see.

    A cursor is 410 after 30 days without catching up, after `safelight import`, and once its caller has
    become or ceased to be staff or an admin.
    """
    sight = Sight(caller(), for_feed=True)
    cursor, first = (
        _read(query.cursor) if query.cursor else None,
        Stage.CHANGES if query.start else Stage.PHOTOS,
    )
    changes = following.changes(sight, cursor, query.limit, first)
    return Changes(
        items=[Change.of(thing, seen, sight) for thing, seen in changes.items.items()],
        cursor=cursors.sealed(changes.cursor, _PURPOSE),
        more=changes.has_more,
    )


def _read(text: str) -> Cursor:
    scope, caught_up_at, positions, stage, after = cursors.opened(text, _PURPOSE)
    return Cursor(scope, caught_up_at, tuple(Position(*each) for each in positions), Stage(stage), after)
