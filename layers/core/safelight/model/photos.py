from collections.abc import Iterable
from dataclasses import field, replace
from datetime import UTC, datetime
from enum import StrEnum, auto
from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record
from safelight.foundation.text import split_ending
from safelight.model import file_types
from safelight.model.arrangement import NO_SECTION, Arrangement
from safelight.model.clips import Clip, Footage, Stored, Video
from safelight.model.descriptions import NO_RIGHTS, READING, Rights, Sidecar, Timing, moved_by
from safelight.model.edits import Edit, Picture
from safelight.model.erasure import ErasedName
from safelight.model.handling import COPIED, OWN, Erased, Searched, Secret, blanks_in, declared_in, handled
from safelight.model.visibility import Audience as Audience
from safelight.model.visibility import Moderation as Moderation
from safelight.model.visibility import Reach as Reach
from safelight.model.visibility import Visibility as Visibility
from safelight.model.visibility import reach_of


class Status(StrEnum):
    WAITING = auto()
    READY = auto()
    FAILED = auto()


class Rendition(StrEnum):
    LARGE = "2000"
    MEDIUM = "1000"
    SMALL = "500"
    SQUARE_MEDIUM = "1000_square"
    SQUARE_SMALL = "500_square"
    SQUARE_TINY = "150_square"
    WATERMARK = "watermark"
    WATERMARK_SMALL = "watermark_small"

    @property
    def watermarked(self) -> "Rendition":
        """What stands in for this rendition where only a marked one may be shown."""
        return Rendition.WATERMARK if self in _LARGER else Rendition.WATERMARK_SMALL


_LARGER = {Rendition.LARGE, Rendition.MEDIUM, Rendition.SQUARE_MEDIUM, Rendition.WATERMARK}
SQUARES = frozenset({Rendition.SQUARE_MEDIUM, Rendition.SQUARE_SMALL, Rendition.SQUARE_TINY})
WATERMARKS = frozenset({Rendition.WATERMARK, Rendition.WATERMARK_SMALL})

# Left to choose the better match, pydantic tries both kinds, and takes fifteen times as long.
_MediaName = Annotated[Rendition | Video, Field(union_mode="left_to_right")]


class Point(NamedTuple):
    x: int
    y: int


class Declared(NamedTuple):
    """What an uploader says of a file before sending it. No other file is taken in its place."""

    sha256: str
    size: int | None = None

    def complaint_about(self, size: int, sha256: str) -> str | None:
        if self.size not in (None, size):
            difference = f"{size:,} bytes, not the declared {self.size:,}"
        elif sha256 != self.sha256:
            difference = f"the SHA-256 {sha256}, not the declared {self.sha256}"
        else:
            return None
        cure = "It was damaged on the way, or is another file. Send it again"
        return f"The file that arrived has {difference}. {cure}"


@immutable(kw_only=True)
class Original:
    """The uploaded file and what was measured from it. Never changes."""

    key: str
    upload_version: str
    media_type: str
    size: int
    sha256: str
    width: int
    height: int
    thumbhash: str
    palette: tuple[str, str, str, str]
    """Background, primary, secondary and detail, each as `#rrggbb`."""
    focal_point: Point
    """The dominant face, else the centre."""


_COORDINATE = handled(copied=True, reveals=(Secret.LOCATION,), searched=Searched.NO, erased=Erased.NEVER)
_NOTICE = handled(
    copied=True,
    reveals=(Secret.AUTHOR,),
    searched=Searched.NO,
    erased=Erased.IF_CREDITED,
    tracks_source=True,
    shown_if_typed=True,
)
_TEAMS_OWN = (Secret.AUTHOR, Secret.LOCATION, Secret.INTERNAL)
_KEYWORDS = handled(copied=True, reveals=_TEAMS_OWN, searched=Searched.AS_KEYWORDS, erased=Erased.THEIR_NAME)


@immutable(kw_only=True)
class Photo(Record):
    id: int = field(metadata=OWN)
    organisation_id: int = field(metadata=OWN)
    author_id: int | None = field(
        metadata=handled(copied=True, reveals=(Secret.AUTHOR,), searched=Searched.NO, erased=Erased.IF_AUTHOR)
    )
    created_at: float = field(metadata=OWN)
    filename: str = field(
        default="", metadata=handled(copied=True, reveals=(), searched=Searched.AS_TEXT, erased=Erased.NEVER)
    )
    status: Status = field(default=Status.WAITING, metadata=OWN)
    failure: str | None = field(default=None, metadata=OWN)
    edited_at: float | None = field(default=None, metadata=OWN)
    deleted_at: float | None = field(default=None, metadata=OWN)
    deleted_by_admin: bool = field(default=False, metadata=OWN)
    """Then only an admin restores it."""
    deleted_with_group: bool | None = field(default=None, metadata=OWN)
    """None if it was never deleted, or by the first release."""

    holds_seat: bool = field(default=True, metadata=OWN)
    """False while it still waits although its upload URL has expired."""
    is_weighed: bool = field(default=False, metadata=OWN)
    """Its original counts towards the organisation's bytes. The first release counted none."""
    original: Original | None = field(default=None, metadata=OWN)
    renditions: dict[_MediaName, str] = field(default_factory=dict, metadata=OWN)
    """Keys in the media bucket."""
    link_generation: int = field(default=0, metadata=OWN)
    """Links to the original carry this, so raising it ends those that were given out."""
    drawn_mark: str | None = field(default=None, metadata=OWN)
    drawn_focal_point: Point | None = field(default=None, metadata=OWN)
    chosen_focal_point: Point | None = field(default=None, metadata=COPIED)
    rights: Rights = field(
        default=NO_RIGHTS,
        metadata=handled(
            copied=False, reveals=(Secret.AUTHOR,), searched=Searched.NO, erased=Erased.IF_CREDITED
        ),
    )
    """For its renditions. An edit leaves these alone, as drawing again would end the paths."""
    is_credited: bool = field(default=False, metadata=OWN)
    """Some rendition names a creator or holds a notice."""

    group_id: str | None = field(default=None, metadata=OWN)
    arrangement: Arrangement | None = field(default=None, metadata=OWN)
    """None for a photo of the first release, which stands only in its group's order by name."""
    place_id: int | None = field(default=None, metadata=OWN)
    """The album it is in, else the category."""
    collection_ids: tuple[int, ...] = field(
        default=(),
        metadata=handled(copied=False, reveals=(), searched=Searched.AS_COLLECTIONS, erased=Erased.NEVER),
    )
    visibility: Visibility = field(default=Visibility.ORGANISATION, metadata=COPIED)
    moderation: Moderation = field(default=Moderation.APPROVED, metadata=COPIED)
    anonymous: bool = field(default=False, metadata=COPIED)
    show_location: bool = field(default=True, metadata=COPIED)

    caption: str | None = field(
        default=None,
        metadata=handled(
            copied=True,
            reveals=(Secret.AUTHOR, Secret.LOCATION),
            searched=Searched.AS_TEXT,
            erased=Erased.NEVER,
            tracks_source=True,
            shown_if_typed=True,
        ),
    )
    """Plain text."""
    description: str | None = field(default=None, metadata=COPIED)
    """HTML. An API key's is stored unaltered, so show it through `markup.rich_html`."""
    people: str | None = field(
        default=None,
        metadata=handled(
            copied=True,
            reveals=_TEAMS_OWN,
            searched=Searched.AS_HTML,
            erased=Erased.THEIR_NAME_UNLESS_TYPED,
            tracks_source=True,
            shown_if_typed=True,
        ),
    )
    """Sanitised HTML."""
    location: str | None = field(
        default=None,
        metadata=handled(
            copied=True, reveals=(Secret.LOCATION,), searched=Searched.AS_TEXT, erased=Erased.NEVER
        ),
    )
    latitude: float | None = field(default=None, metadata=_COORDINATE)
    longitude: float | None = field(default=None, metadata=_COORDINATE)
    taken_at: str | None = field(default=None, metadata=COPIED)
    """By the camera's own clock, as `YYYY-MM-DDTHH:MM:SS`."""
    timing: Timing = field(default=Timing(), metadata=COPIED)
    camera: str | None = field(default=None, metadata=COPIED)
    photographer: str | None = field(
        default=None,
        metadata=handled(
            copied=True,
            reveals=(Secret.AUTHOR,),
            searched=Searched.AS_TEXT,
            erased=Erased.IF_CREDITED,
            tracks_source=True,
        ),
    )
    copyright: str | None = field(default=None, metadata=_NOTICE)
    credit: str | None = field(default=None, metadata=_NOTICE)
    prefix: str | None = field(default=None, metadata=COPIED)
    tag_ids: tuple[int, ...] = field(
        default=(), metadata=handled(copied=True, reveals=(), searched=Searched.AS_TAGS, erased=Erased.NEVER)
    )
    private_tag_ids: tuple[int, ...] = field(
        default=(),
        metadata=handled(
            copied=True, reveals=(Secret.INTERNAL,), searched=Searched.AS_TAGS, erased=Erased.NEVER
        ),
    )
    keywords: tuple[str, ...] = field(default=(), metadata=_KEYWORDS)
    """They may name people, so they stay inside the organisation."""
    stars: int | None = field(default=None, metadata=COPIED)
    """The file's own rating."""
    from_file: tuple[str, ...] = field(default=(), metadata=COPIED)
    """The names of the texts above that the file or its sidecar gave and no one has changed."""
    is_described: bool = field(default=False, metadata=COPIED)
    """The file's words and zone have been read. The first release read neither."""
    # These two last until the file is read. An upload's stored claim hashes the `repr`, so they stay out.
    erased_names: tuple[ErasedName, ...] = field(default=(), repr=False, metadata=COPIED)
    """Of the members who were erased meanwhile. The file must not bring them back."""
    source_id: int | None = field(default=None, repr=False, metadata=OWN)
    """The photo that this is a copy of."""

    flagged_by: tuple[int, ...] = field(
        default=(),
        metadata=handled(copied=False, reveals=(), searched=Searched.AS_FLAGS, erased=Erased.THEIR_ID),
    )
    rating_sum: int = field(default=0, metadata=OWN)
    rating_count: int = field(default=0, metadata=OWN)
    locked: bool = field(default=False, metadata=OWN)
    pinned: bool = field(default=False, metadata=OWN)
    featured: bool = field(default=False, metadata=OWN)
    ip_address: str | None = field(
        default=None,
        metadata=handled(
            copied=False,
            reveals=(Secret.AUTHOR, Secret.LOCATION, Secret.INTERNAL),
            searched=Searched.NO,
            erased=Erased.IF_AUTHOR,
        ),
    )

    # An upload's stored claim hashes the `repr`, so all that follows stays out of it.
    updated_at: float | None = field(default=None, repr=False, metadata=OWN)
    """Each save sets it. Without it, the photo is not yet in the feed, the timeline or the hash check."""
    declared: Declared | None = field(default=None, repr=False, metadata=OWN)
    """Kept until the photo is ready."""
    is_refused: bool = field(default=False, repr=False, metadata=OWN)
    """It failed for what the declared file is, so sending that again is of no use."""
    waits_until: float | None = field(default=None, repr=False, metadata=OWN)
    """Set while a photo of a backup is unfinished. Its author sees it then, and may ask for it again."""
    edit: Edit | None = field(default=None, repr=False, metadata=COPIED)
    edited_picture: Picture | None = field(default=None, repr=False, metadata=OWN)
    """Set while the renditions show an edit."""
    external_id: str | None = field(
        default=None,
        repr=False,
        metadata=handled(
            copied=False, reveals=_TEAMS_OWN, searched=Searched.AS_EXTERNAL_ID, erased=Erased.NEVER
        ),
    )
    metadata: str | None = field(
        default=None,
        repr=False,
        metadata=handled(copied=False, reveals=_TEAMS_OWN, searched=Searched.NO, erased=Erased.IF_AUTHOR),
    )
    """The team's own JSON object, as text."""
    is_cleared: bool = field(default=False, repr=False, metadata=OWN)
    """An admin approved it before its file came, so it is not held. Kept until the photo is ready."""
    titles: tuple[str, ...] = field(
        default=(),
        repr=False,
        metadata=handled(
            copied=True,
            reveals=(Secret.AUTHOR, Secret.LOCATION),
            searched=Searched.AS_KEYWORDS,
            erased=Erased.THEIR_NAME,
        ),
    )
    """The file's title and headline. The first stands in for a missing caption."""
    keyword_paths: tuple[str, ...] = field(default=(), repr=False, metadata=_KEYWORDS)
    """Keywords with their parents, as `Wildlife|Birds|Kingfisher`."""
    reading: int = field(default=0, repr=False, metadata=COPIED)
    """What `READING` was when its file was last read."""
    settled: tuple[str, ...] = field(default=(), repr=False, metadata=COPIED)
    """The fields that a person has given, changed or cleared, or an erasure has. No sidecar changes them."""
    sidecar: Sidecar | None = field(
        default=None,
        repr=False,
        metadata=handled(copied=True, reveals=_TEAMS_OWN, searched=Searched.NO, erased=Erased.NEVER),
    )
    """Kept until the file has been read. An erasure goes through its fields as through the photo's."""
    clip: Clip | None = field(default=None, repr=False, metadata=OWN)
    pairing_id: str | None = field(default=None, repr=False, metadata=OWN)
    """What both halves of a Live Photo carry. Kept while this one lacks the other."""
    awaits_group: bool = field(default=False, repr=False, metadata=OWN)
    """In the trash, it is counted among those that its group's restore brings back."""
    own_shift_since: int | None = field(default=None, repr=False, metadata=OWN)
    """Set while it keeps a shift from another group: this group's `last_clock_setting` when it came."""

    @property
    def is_fully_described(self) -> bool:
        return self.is_described and self.reading >= READING

    @property
    def is_live(self) -> bool:
        return self.status is Status.READY and self.deleted_at is None

    @property
    def may_be_listed(self) -> bool:
        """A backup puts a photo in its albums at once, and their readers leave it out until it is live."""
        return self.is_live or self.waits_until is not None

    @property
    def moderation_in_effect(self) -> Moderation:
        return self.moderation.in_effect(is_posted=bool(self.place_id))

    @property
    def is_hidden(self) -> bool:
        return self.moderation_in_effect.hides

    @property
    def is_held(self) -> bool:
        return self.moderation is Moderation.HELD

    @property
    def file(self) -> Original:
        """The original of a photo that is known to be ready."""
        if self.original is None:
            raise ValueError(f"Photo {self.id} has no original yet")
        return self.original

    @property
    def is_clip(self) -> bool:
        """Its original is a video, where a Live Photo's or a motion photo's is a picture."""
        return self.clip is not None and self.clip.poster is not None

    @property
    def motion(self) -> Footage | None:
        return self.clip.motion if self.clip else None

    @property
    def still(self) -> Stored:
        """The file that its renditions are drawn from."""
        return (self.clip and self.clip.poster) or Stored(self.file.key, self.file.size)

    @property
    def picture(self) -> Picture:
        file = self.file
        return self.edited_picture or Picture(file.width, file.height, file.thumbhash, file.palette)

    @property
    def drawn_edit(self) -> Edit | None:
        return self.edited_picture.edit if self.edited_picture else None

    @property
    def awaits_edit(self) -> bool:
        """Its renditions have yet to follow `edit`."""
        return self.is_live and self.edit != self.drawn_edit

    @property
    def picture_focal_point(self) -> Point:
        """In the pixels of `picture`, where `focal_point` is in the original's."""
        edit, point = self.drawn_edit, self.focal_point
        return Point(*edit.to_picture(point, (self.file.width, self.file.height))) if edit else point

    @property
    def sha256(self) -> str | None:
        """Of its original, or of the file that it waits for."""
        known = self.original or self.declared
        return known.sha256 if known else None

    @property
    def hashes(self) -> list[str]:
        """Of each file that it stands for."""
        return [each for each in (self.sha256, self.motion and self.motion.sha256) if each]

    @property
    def uploaded_bytes(self) -> int:
        return self.file.size + (self.motion.size if self.motion else 0)

    @property
    def owner_id(self) -> int:
        """Its author, or the organisation for an API key's photo."""
        return self.author_id or self.organisation_id

    @property
    def stem(self) -> str:
        return split_ending(self.filename)[0]

    @property
    def download_name(self) -> str:
        """The file name, with the ending that the content calls for."""
        return file_types.named_as(self.filename or f"photo-{self.id}", self.file.media_type)

    @property
    def motion_name(self) -> str:
        """Named after the still, as programs pair the two by that."""
        ending = (
            split_ending(file_types.named_as(self.motion.filename, self.motion.media_type))[1]
            if self.motion
            else ""
        )
        return split_ending(self.download_name)[0] + ending

    @property
    def rights_to_draw(self) -> Rights:
        return NO_RIGHTS if self.anonymous else self.rights

    @property
    def is_wrongly_credited(self) -> bool:
        """Its renditions name someone who is no longer to be named."""
        return self.is_credited and self.rights_to_draw == NO_RIGHTS

    @property
    def average_rating(self) -> float:
        """The file's stars stand until someone rates it."""
        return self.rating_sum / self.rating_count if self.rating_count else self.stars or 0

    @property
    def focal_point(self) -> Point:
        return self.chosen_focal_point or self.file.focal_point

    @property
    def file_keys(self) -> set[str]:
        originals = (self.original, self.motion, self.clip and self.clip.poster)
        return {*self.renditions.values(), *(file.key for file in originals if file)}

    @property
    def audience(self) -> Audience:
        reach = reach_of(self.visibility, self.moderation, is_posted=bool(self.place_id))
        return Audience(
            self.organisation_id, self.author_id, reach, self.place_id if reach is Reach.PLACE else None
        )

    @property
    def section_id(self) -> int:
        return self.arrangement.section_id if self.arrangement else NO_SECTION

    @property
    def camera_name(self) -> str:
        body = self.arrangement and self.arrangement.body
        return f"{self.camera or ''} #{body}".strip() if body else self.camera or ""

    @property
    def clock_offset(self) -> int:
        """How far east of UTC its camera's clock is taken to be, in seconds."""
        return self.timing.utc_offset

    @property
    def clock_shift(self) -> int:
        """The seconds by which staff have set its camera's clock right."""
        return self.arrangement.shift if self.arrangement else 0

    @property
    def taken_in_utc(self) -> str:
        """What order by date follows, as `YYYY-MM-DDTHH:MM:SS.ffffff`. Empty if it has no date."""
        return moved_by(self.taken_at, self.timing.fraction - self.clock_offset) if self.taken_at else ""

    @property
    def shifted_instant(self) -> float | None:
        """When it was taken, in Unix seconds, once its group has set its camera's clock right."""
        if not self.taken_at:
            return None
        return datetime.fromisoformat(self.taken_in_utc).replace(tzinfo=UTC).timestamp() + self.clock_shift

    def without(self, *secrets: Secret) -> "Photo":
        """With all left blank that would reveal any of these."""
        blanks = {
            name: BLANKS[name]
            for name, shown_if_typed in _revealing(secrets)
            if getattr(self, name) != BLANKS[name] and (not shown_if_typed or name in self.from_file)
        }
        return replace(self, **blanks) if blanks else self

    def without_outdated_videos(self) -> "Photo":
        """They must not show what an edit has cut off, even until they have been made again."""
        if self.clip is None or self.clip.drawn_edit == self.drawn_edit:
            return self
        clip = replace(
            self.clip, drawn_edit=self.drawn_edit, drawn_mark=None, problem=None, mark_problem=None
        )
        kept = (name for name in self.renditions if name not in set(Video))
        return replace(self, clip=clip, renditions={name: self.renditions[name] for name in kept})

    def settling(self, names: Iterable[str]) -> "Photo":
        return replace(self, settled=tuple(sorted({*self.settled, *names})))

    def with_flag(self, voice: int, *, is_flagged: bool) -> "Photo":
        if is_flagged == (voice in self.flagged_by):
            return self
        return replace(self, flagged_by=tuple(sorted(set(self.flagged_by) ^ {voice})))

    def moderation_when_ready(self, *, holds: bool) -> Moderation:
        """`holds` is whether its organisation holds uploads."""
        return Moderation.HELD if holds and not (self.is_hidden or self.is_cleared) else self.moderation

    def approved(self) -> "Photo":
        return replace(self, moderation=Moderation.APPROVED, is_cleared=self.status is not Status.READY)

    def arranged(self, **changes: Any) -> "Photo":
        return replace(self, arrangement=(self.arrangement or Arrangement())._replace(**changes))

    def with_body_in(self, exif: dict[str, Any]) -> "Photo":
        return self.arranged(body=str(exif.get("EXIF.BodySerialNumber") or "").strip()[-4:])

    def copied_onto(self, draft: "Photo") -> "Photo":
        """A new photo with this one's author, privacy and description, but none of its files or places."""
        copied = {name: getattr(self, name) for name, how in FIELDS.items() if how.copied}
        kept = replace(draft, **copied, source_id=self.id)
        # A copy leaves the album, and must not be seen more widely for that.
        return replace(kept, place_id=self.place_id).out_of_its_place() if self.place_id else kept

    def out_of_its_place(self) -> "Photo":
        """Seen by no one who could not see it there."""
        return replace(
            self, place_id=None, visibility=Visibility.PRIVATE, moderation=self.moderation_in_effect
        )

    def out_of_its_group(self) -> "Photo":
        """It is no longer watermarked for outsiders, so they must no longer see it."""
        loose = replace(self, group_id=None)
        if self.place_id:
            return loose.out_of_its_place()
        is_public = self.visibility is Visibility.PUBLIC
        return replace(loose, visibility=Visibility.ORGANISATION) if is_public else loose


FIELDS = declared_in(Photo)
BLANKS = blanks_in(Photo)


@cache
def _revealing(secrets: tuple[Secret, ...]) -> list[tuple[str, bool]]:
    return [(name, how.shown_if_typed) for name, how in FIELDS.items() if set(how.reveals) & set(secrets)]


@immutable(kw_only=True)
class Exif(Record):
    """Stored apart from the photo, as few requests want it and it can be ten times the size."""

    photo_id: int
    tags: dict[str, Any]


@immutable(kw_only=True)
class Rating(Record):
    """One caller's part of a photo's `rating_sum`."""

    photo_id: int
    rater_id: int
    stars: int = 0
