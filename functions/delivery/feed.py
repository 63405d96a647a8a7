"""The outline and the photos of a customer's page."""

from datetime import date
from typing import Annotated, Literal, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BeforeValidator, Field

from safelight.access import PhotoView
from safelight.foundation import limits
from safelight.model.photos import Rendition
from safelight.usecases import showcase
from safelight.usecases.showcase import Contents, Wanted
from safelight.web import Id, Incoming, Outgoing, Router, Who, caller, optional

router = Router()

_NAME_LENGTH = 255


def _split(given: list[str] | str) -> list[str]:
    return [each for text in ([given] if isinstance(given, str) else given) for each in text.split(",")]


class FeedQuery(Incoming):
    after: str = Field(default="", description="The `next` of the answer before.")
    limit: int = Field(default=100, ge=1, le=500)
    bought: bool = Field(default=False, description="The photos that the pass covers, not all the others.")
    part: str = Field(
        default="", description="The `key` of a part of the outline: its photos, bought or not."
    )
    skip: int = Field(
        default=0,
        ge=-limits.PHOTOS_IN_LIST,
        le=limits.PHOTOS_IN_LIST,
        description="How many of the part's photos to pass over. Below zero, how far from its end to start.",
    )
    ids: Annotated[list[Id], BeforeValidator(_split)] = Field(
        default=[], max_length=100, description="Instead, those of these photos that are on the page."
    )


class FeedVideo(Outgoing):
    seconds: float
    live: bool = Field(description="The photo is a picture, and this is its motion.")
    path: str | None = Field(description="Null while it is being converted, and if it can't be.")
    problem: bool = Field(description="It can't be converted.")

    @classmethod
    def of(cls, view: PhotoView) -> Self | None:
        if (found := view.playback()) is None:
            return None
        return cls(seconds=found.seconds, live=found.is_live, path=found.path, problem=bool(found.problem))


class FeedPhoto(Outgoing):
    id: str
    name: str
    width: int
    height: int
    thumbhash: str
    small: str
    medium: str
    large: str
    for_sale: bool
    has_jpeg: bool | None = optional(
        "The caller's original is a picture in another format, and can be had as a JPEG too."
    )
    moved: bool | None = optional("It was bought on this page, and has gone to another group since.")
    video: FeedVideo | None = optional()

    @classmethod
    def of(cls, view: PhotoView, for_sale: bool, page_group_id: str | None = None) -> Self:
        photo = view.shown
        return cls(
            id=str(photo.id),
            name=(photo.caption or photo.stem)[:_NAME_LENGTH],
            width=photo.picture.width,
            height=photo.picture.height,
            thumbhash=photo.picture.thumbhash,
            small=view.path(Rendition.SMALL) or "",
            medium=view.path(Rendition.MEDIUM) or "",
            large=view.path(Rendition.LARGE) or "",
            for_sale=for_sale,
            has_jpeg=(view.jpeg_path() is not None and not photo.is_clip) or None,
            moved=page_group_id not in (None, photo.group_id) or None,
            video=FeedVideo.of(view),
        )


class Feed(Outgoing):
    photos: list[FeedPhoto]
    next: str | None = Field(description="Null after the last batch.")


class PagePart(Outgoing):
    key: str
    count: int
    section_id: int
    section: str
    clock: int | None = Field(description="When it begins in local time, as Unix seconds to be read as UTC.")


class PageCover(Outgoing):
    path: str
    sharp: bool = Field(description="It bears no watermark.")
    given: bool = Field(description="The photographer gives it away, so it fills the first screen.")
    focus: tuple[int, int] = Field(description="Its focal point, in per cent from the left and the top.")

    @classmethod
    def of(cls, view: PhotoView) -> Self:
        picture, point = view.photo.picture, view.photo.picture_focal_point
        sharp = view.is_clean or view.is_given
        return cls(
            path=view.path(Rendition.LARGE if sharp else Rendition.SMALL) or "",
            sharp=sharp,
            given=view.is_given,
            focus=(100 * point.x // picture.width, 100 * point.y // picture.height),
        )


class PageOutline(Outgoing):
    count: int
    day: date | None
    cover: PageCover | None
    parts: list[PagePart]
    changed_at: float
    bought: Literal["all", "some"] | None = Field(default=None, description="What the caller's pass covers.")
    moved: int = Field(default=0, description="How many of the pass's photos have gone to another group.")
    named: int = Field(
        default=0,
        description="How many photos the pass names. If `bought=true` lists fewer, some have been withdrawn.",
    )

    @classmethod
    def of(cls, contents: Contents) -> Self:
        return cls(
            count=contents.count,
            day=contents.day,
            cover=PageCover.of(contents.cover) if contents.cover else None,
            parts=[PagePart(**vars(part)) for part in contents.parts],
            changed_at=contents.changed_at,
        )


@router.get("/g/<token>/outline", Who.ANYONE)
def get_page_outline(token: str) -> PageOutline:
    """Get the parts of a page: its sections and their times of day, with the number of photos in each."""
    shown = showcase.get(token)
    outline = PageOutline.of(shown.contents(caller()))
    if shown.takes_pass_of(caller()):
        outline.bought = "all" if shown.is_all_bought_by(caller()) else "some"
        outline.moved = shown.moved_count(caller())
        outline.named = shown.named_count(caller())
    return outline


@router.get("/g/<token>/photos", Who.ANYONE)
def list_page_photos(token: str, query: Annotated[FeedQuery, Query()]) -> Feed:
    """List the photos of a group's or a shared gallery's page, a batch at a time."""
    shown = showcase.get(token)
    wanted = Wanted(query.after, query.limit, query.bought, query.part, query.skip, query.ids)
    batch = shown.batch(caller(), wanted)
    photos = [FeedPhoto.of(view, shown.sells(view), shown.group_id) for view in batch.photos]
    return Feed(photos=photos, next=batch.next)
