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

    when_unix: UnixTime | None = None
    sort_by: Annotated[SortBy, BeforeValidator(lambda name: str(name).lower())] | None = None
    dated_by_photos: bool | None = Field(
        default=None,
        description="`WhenUnix` follows the first photo. The default by time, if none is given.",
    )
    pin: Annotated[Pin, BeforeValidator(_check_pin)] | None = Field(
        default=None, description="Empty for none."
    )
    listed: bool | None = Field(default=None, description="On the brand's page.")
    hide_from_store: bool | None = Field(default=None, description="The opposite of `Listed`.")
    free_cover: bool | None = Field(default=None, description="Customers see `Thumb` large and unmarked.")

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
    thumb: str | None = None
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
    count: int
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
    """List the groups that can still be restored, the last deleted first."""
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
    """Get a group by its UUID or its token."""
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
    """Trade a group's Pin for the key that shows its photos. Wrong guesses are limited."""
    return PinKey(key=pins.unlock(caller(), group, body.pin, request().source_ip))


@router.delete("/v1/Group/<group>", Who.STAFF)
def delete_group(group: str) -> Done:
    """Delete a group. Its photos go to the trash."""
    deletion.delete(caller(), group)
    return Done()


@router.post("/v1/Group/<group>/Restore", Who.STAFF)
def restore_group(group: str) -> RestorableGroup:
    """Bring back a group that was deleted in the last 30 days, with its passes.

    Its photos follow shortly, and return to their places in galleries, collections and articles.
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
