from contextlib import suppress
from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from safelight.foundation import ids
from safelight.foundation.errors import Invalid, NotFound
from safelight.model.arrangement import SortBy
from safelight.model.photos import Rendition
from safelight.model.pins import LONGEST, SHORTEST, as_typed
from safelight.usecases.groups import deletion, editing, pins, reading, restoring
from safelight.usecases.groups.reading import GroupView
from safelight.usecases.groups.settings import Settings
from safelight.web import Id, Incoming, Router, Text, Who, caller, optional, request
from safelight.web.pascal import Date, Prices

from .dialect import Done, PascalIn, PascalOut
from .prices import Priced

router = Router()

_YEAR_3000 = 32_503_680_000


def _check_seconds(moment: int) -> int:
    if moment >= _YEAR_3000:
        raise ValueError("this must be in seconds, not milliseconds, since 1970")
    return moment


def _check_pin(pin: Any) -> Any:
    """Before spaces are stripped, or a Pin of nothing else would remove the Pin."""
    if pin != "" and type(pin) in (str, int) and len(as_typed(str(pin))) < SHORTEST:
        raise ValueError(f"this must have at least {SHORTEST} characters beside spaces, or be empty for none")
    return pin


# A number is taken as its digits, as that is how a Pin is often typed into JSON.
Pin = Annotated[
    str,
    StringConstraints(max_length=LONGEST),
    BeforeValidator(lambda pin: str(pin) if type(pin) is int else pin),
]
UnixTime = Annotated[int, Field(ge=0), AfterValidator(_check_seconds)]


class Day(Incoming):
    when: Date | None = None


class GroupSettings(Priced):
    not_served = ("PricingId",)

    when_unix: UnixTime | None = Field(
        default=None,
        description="The group's date, which is now by default. Setting it to another value turns "
        "`DatedByPhotos` off.",
    )
    sort_by: Annotated[SortBy, BeforeValidator(lambda name: str(name).lower())] | None = Field(
        default=None,
        description="The order of the page and the listing, which also gives the default `Thumb`. A new "
        "group has `name`.",
    )
    dated_by_photos: bool | None = Field(
        default=None,
        description="`WhenUnix` follows the first photo of the main shoot. It is on for a new group that "
        "is sorted by `time` and given no date.",
    )
    pin: Annotated[Pin, BeforeValidator(_check_pin)] | None = Field(
        default=None,
        description="4 to 64 characters. An empty one removes it. It is never read back: `HasPin` says "
        "whether there is one.",
    )
    listed: bool | None = Field(
        default=None, description="The group is on its brand's page. It is off by default."
    )
    hide_from_store: bool | None = Field(default=None, description="The opposite of `Listed`.")
    free_cover: bool | None = Field(
        default=None,
        description="Customers see the chosen `Thumb` without a watermark, at 2,000 pixels. Its original "
        "is still for sale. It is off by default. Turning it off, or choosing another photo, "
        "ends the paths that were given out.",
    )

    def to_settings(self, read: "Group | None" = None) -> Settings:
        """`read` is the group, if it is being sent back."""
        return Settings(
            sort_by=self.sort_by,
            when=self.when_unix,
            dated_by_photos=self.dated_by_photos,
            pin=self.pin,
            listed=self._is_listed(read),
            free_cover=self.free_cover,
        )

    def _is_listed(self, read: "Group | None") -> bool | None:
        if self.hide_from_store is None:
            return self.listed
        if self.listed != self.hide_from_store:
            return not self.hide_from_store
        if read is None:
            raise Invalid("HideFromStore: this is the opposite of Listed, so they can't be the same")
        return not read.listed  # They were opposites when read, so one of them has been changed.


class NewGroup(GroupSettings):
    name: Text = ""
    brand_id: Text | None = None


class GroupChanges(GroupSettings):
    name: Text | None = None
    brand_id: Text | None = None
    thumb: str | None = Field(default=None, description="The path of a photo in this group.")
    thumb_id: Id | None = Field(default=None, description="The photo to use as `Thumb`.")
    group_id: Text | None = Field(
        default=None, description="Present when a group is sent back as it was read."
    )


class PinGuess(PascalIn):
    pin: Pin


class PinKey(PascalOut):
    key: str = Field(description="Send it as the bearer. It opens the group until the Pin changes.")


class Group(PascalOut):
    owner_id: str
    group_id: str
    name: str
    token: str
    count: int = Field(description="Its finished photos.")
    thumb: str
    brand_id: str
    when_unix: int
    deleted: bool
    last_updated_unix: int
    sort_by: SortBy = SortBy.NAME
    dated_by_photos: bool = False
    has_pin: bool = False
    listed: bool = False
    hide_from_store: bool = True
    free_cover: bool = False
    prices: Prices | None = Field(default=None, description="Its own, which override the brand's.")
    author_id: str | None = optional()
    deleted_unix: int | None = optional()

    @classmethod
    def of(cls, view: GroupView) -> Self:
        group = view.group
        return cls(
            owner_id=ids.as_uuid(group.organisation_id),
            group_id=group.id,
            name=group.name,
            token=group.token,
            count=view.count,
            thumb=view.cover_path or "",
            brand_id=group.brand_id,
            when_unix=group.when,
            deleted=group.is_deleted,
            last_updated_unix=int(view.updated_at),
            sort_by=group.sort_by,
            dated_by_photos=group.dated_by_photos,
            has_pin=group.pin is not None,
            listed=group.listed,
            hide_from_store=not group.listed,
            free_cover=group.free_cover,
            prices=Prices.of(group.prices),
            author_id=str(group.author_id) if group.author_id and view.is_inside else None,
            deleted_unix=None if group.deleted_at is None else int(group.deleted_at),
        )


class Groups(PascalOut):
    groups: list[Group]


class RestorableGroup(Group):
    restorable: int = Field(
        description="How many photos the restore brings back. It leaves out those that have been purged, "
        "were deleted before the group, or have been restored without it."
    )

    @classmethod
    def counting(cls, view: GroupView, restorable: int) -> Self:
        return cls(**dict(Group.of(view)), restorable=restorable)


class DeletedGroups(PascalOut):
    groups: list[RestorableGroup]


@router.get("/v1/Group", Who.STAFF)
def list_groups(query: Annotated[Day, Query()]) -> Groups:
    """List the groups of one day, in the organisation's time zone. The default is today."""
    return Groups(groups=[Group.of(view) for view in reading.list_day(caller(), query.when)])


@router.get("/v1/Group/Deleted", Who.STAFF)
def list_deleted_groups() -> DeletedGroups:
    """List the groups that can still be restored, the last deleted first. Photographers may not."""
    deleted = restoring.list_restorable(caller())
    return DeletedGroups(
        groups=[RestorableGroup.counting(GroupView.bare(each.group), each.count) for each in deleted]
    )


@router.post("/v1/Group", Who.STAFF, status=201)
def create_group(body: NewGroup) -> Group:
    group = editing.create(
        caller(), body.name, body.brand_id, body.when_unix, body.to_settings(), body.to_price_edit()
    )
    return Group.of(GroupView.bare(group))


@router.get("/v1/Group/<group>", Who.ANYONE)
def get_group(group: str) -> Group:
    """Get a group by its UUID or its token. A deleted one is 404 to outsiders."""
    return Group.of(reading.view(caller(), reading.get(caller(), group)))


@router.put("/v1/Group/<group>", Who.STAFF)
def edit_group(group: str, body: GroupChanges) -> Done:
    """Change a group. An empty field changes nothing, except that an empty `Pin` removes it."""
    read = get_group(group) if body.group_id else None
    # Sent back as it was read, the thumbnail that merely comes first has not been chosen.
    thumb = None if read and not body.free_cover and body.thumb == read.thumb else body.thumb
    if body.thumb_id:
        thumb = _thumb_of(body.thumb_id, group, thumb)
    editing.edit(
        caller(), group, body.name, body.brand_id, thumb, body.to_settings(read), body.to_price_edit()
    )
    return Done()


@router.post("/v1/Group/<group>/Unlock", Who.ANYONE, returns_secret=True)
def unlock_group(group: str, body: PinGuess) -> PinKey:
    """Trade a group's Pin for the key that shows its photos. Wrong guesses are limited.

    A wrong Pin is 403. Capitals and spaces don't count, as phones add both unasked.

    One network address gets 10 wrong guesses in 15 minutes and 30 in 24 hours, and everyone together gets 100
    in 24 hours. Past a limit even the right Pin is 429, with `Retry-After`. So one address locks out only
    itself, and it takes four to lock the group. Keys that were given out keep working, and a new Pin starts a
    new count.

    Right guesses are not counted. Guesses that come at once are answered one by one, and gain nothing over
    guessing in turn. The key is the Pin's salted scrypt hash, and only the key's SHA-256 is stored.
    """
    return PinKey(key=pins.unlock(caller(), group, body.pin, request().source_ip))


@router.delete("/v1/Group/<group>", Who.STAFF)
def delete_group(group: str) -> Done:
    """Delete a group. Its photos go to the trash.

    Its passes and zips end, except those of buyers whose photos were moved to another group. Its orders stay.
    If a photo is locked, or hidden from the caller, only an admin may delete the group.
    """
    deletion.delete(caller(), group)
    return Done()


@router.post("/v1/Group/<group>/Restore", Who.STAFF)
def restore_group(group: str) -> RestorableGroup:
    """Bring back a group that was deleted in the last 30 days, with its passes.

    Its photos follow shortly, and return to their places in galleries, collections and articles. A photo that
    was restored before its group stays outside it. Only an admin may restore what an admin deleted.
    """
    restored = restoring.restore(caller(), group)
    return RestorableGroup.counting(reading.view(caller(), restored.group), restored.count)


def _thumb_of(photo_id: int, group_id: str, thumb: str | None) -> str:
    """A `Thumb` beside the id may pick the rendition, or be the one that is to be replaced."""
    group = reading.get_to_edit(caller(), group_id)
    if thumb and (named := reading.photo_at(caller(), group, thumb)) and named[0].photo.id == photo_id:
        return thumb
    if thumb and thumb != get_group(group_id).thumb:
        raise Invalid("ThumbId: this is not the photo that Thumb shows. Send one of them")
    with suppress(NotFound):
        view = reading.view_photo(caller(), photo_id)
        if view.photo.group_id == group.id and (path := view.path(Rendition.SMALL)):
            return path
    raise Invalid("ThumbId: this must be a finished photo of this group")
