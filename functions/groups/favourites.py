from typing import Annotated, Self

from pydantic import Field, StringConstraints

from safelight.foundation import ids, limits
from safelight.model import favourites as model
from safelight.usecases.groups import favourites
from safelight.usecases.groups.favourites import Sender
from safelight.web import Id, Name, Router, Text, Who, caller, optional, request

from .dialect import Done, PascalIn, PascalOut

router = Router()


class NewFavourites(PascalIn):
    name: Name
    email: Text = ""
    note: Annotated[str, StringConstraints(max_length=1000)] = ""
    photo_ids: list[Id] = Field(min_length=1, max_length=limits.PHOTOS_IN_EDIT, description="Up to 1,000.")
    key: Annotated[str, StringConstraints(min_length=16, max_length=255)] = Field(
        description="A secret that the sender makes up. A later list with the same one replaces this."
    )


class FavouritePhoto(PascalOut):
    photo_id: str
    file_name: str


class Favourites(PascalOut):
    favourites_id: str
    name: str
    email: str
    note: str
    sent_unix: int
    expires_unix: int | None = optional()
    count: int
    photos: list[FavouritePhoto] | None = optional()

    @classmethod
    def of(cls, sent: model.Favourites, photos: list[FavouritePhoto] | None = None) -> Self:
        return cls(
            favourites_id=sent.id,
            name=sent.name,
            email=sent.email,
            note=sent.note,
            sent_unix=int(sent.sent_at),
            expires_unix=int(sent.expires_at) if sent.expires_at else None,
            count=len(sent.photo_ids),
            photos=photos,
        )


class AllFavourites(PascalOut):
    favourites: list[Favourites]


@router.post("/v1/Group/<group>/Favourites", Who.ANYONE)
def send_favourites(group: str, body: NewFavourites) -> Favourites:
    """Send a choice of photos to the photographer. `Count` leaves out any that are no longer in the group.

    Whoever sees the group may send a list. In 30 days a group takes 50 new lists from one network address,
    and 500 in all. More are 429, with `Retry-After`. Replacing a list is not counted, and deleting one makes
    room at once.

    No list ever pushes out another. A group keeps 500 for good. A list that comes when it has that many gets
    an `ExpiresUnix`, 90 days on, and is kept for good once staff read it by its id.
    """
    sender = Sender(body.name, body.email, body.key, request().source_ip)
    return Favourites.of(favourites.send(caller(), group, sender, body.photo_ids, body.note))


@router.get("/v1/Group/<group>/Favourites", Who.STAFF, unpaged=True)
def list_favourites(group: str) -> AllFavourites:
    """List the favourites that customers sent, newest first."""
    return AllFavourites(favourites=[Favourites.of(sent) for sent in favourites.list_all(caller(), group)])


@router.get("/v1/Group/<group>/Favourites/<favourites_id>", Who.STAFF)
def get_favourites(group: str, favourites_id: str) -> Favourites:
    """Get one customer's favourites, with those of its photos that are still in the group.

    A list that has an `ExpiresUnix` is kept for good from then on.
    """
    sent, photos = favourites.get(caller(), group, favourites_id)
    named = [FavouritePhoto(photo_id=ids.as_uuid(each.id), file_name=each.download_name) for each in photos]
    return Favourites.of(sent, named)


@router.delete("/v1/Group/<group>/Favourites/<favourites_id>", Who.STAFF)
def delete_favourites(group: str, favourites_id: str) -> Done:
    favourites.delete(caller(), group, favourites_id)
    return Done()
