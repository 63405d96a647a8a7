"""What an organisation or one member stores, and the cap on each."""

from dataclasses import replace

from safelight import access
from safelight.access import Caller, Permission
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import NO_CAP, Cap, CapReached, Organisation, User
from safelight.model.photos import Photo
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.stores import photos as photo_store
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.usecases.accounts import organisations, profiles


@immutable
class Usage:
    photos: int
    """Finished ones, those in the trash included."""
    photos_in_trash: int
    bytes: int
    cap: Cap

    def limit_passed_by(self, photos: int, size: int | None) -> tuple[str, int] | None:
        """That limit in words, and how much of it is used. A file of unknown size has at least a byte."""
        if self.cap.photos is not None and self.photos + photos > self.cap.photos:
            return f"{self.cap.photos:,} photos", self.photos
        if self.cap.bytes is not None and self.bytes + (size or 1) > self.cap.bytes:
            return f"{self.cap.bytes:,} bytes", self.bytes
        return None


def read(caller: Caller, organisation_id: int) -> Usage:
    if not caller.is_operator:
        caller.require(Permission.USAGE_READ, organisation_id)
    return of_owner(organisation_id, None)


def read_member(caller: Caller, user_id: int) -> Usage:
    user = profiles.known_to(caller, user_id)
    access.require_self_or_admin(caller, user)
    return of_owner(user.organisation_id, user)


def of_owner(organisation_id: int, user: User | None) -> Usage:
    """One member's, or else the whole organisation's. It does not ask who wants to know."""
    if user:
        return _measure(organisation_id, user.cap, user.id)
    return _measure(organisation_id, organisations.load(organisation_id).cap)


@retry_when_stale
def set_cap(operator: Caller, organisation_id: int, changes: dict[str, int | None]) -> Usage:
    """A cap below what is stored removes nothing: it only refuses more."""
    organisation = organisations.load(organisation_id)
    cap = organisation.cap._replace(**changes)
    if cap != organisation.cap:
        noted = audit.record(operator.actor, organisation_id, "organisation.cap_changed", organisation_id)
        store.organisations.save(replace(organisation, cap=cap), noted)
    return _measure(organisation_id, cap)


@retry_when_stale
def set_member_cap(caller: Caller, user_id: int, changes: dict[str, int | None]) -> Usage:
    user = profiles.known_to(caller, user_id)
    access.require_managing(caller, user.organisation_id, user.role)
    capped = replace(user, cap=user.cap._replace(**changes))
    if capped != user:
        noted = audit.record(caller.actor, user.organisation_id, "member.cap_changed", user.id)
        store.save_user(capped, user, noted)
    return of_owner(user.organisation_id, capped)


def require_room(
    organisation_id: int, photos: int, size: int | None = None, *, author_id: int | None = None
) -> Organisation | None:
    """Where an upload begins its size may not be known, so `render` asks again. Returns what it has read."""
    author = store.find_user(author_id) if author_id else None
    if author and (passed := _limit_passed(organisation_id, author.cap, photos, size, author.id)):
        limit, used = passed
        raise CapReached(
            f"This account's cap is {limit}, and it has {used:,} with its trash. "
            "Purge photos from the trash, or ask an admin to raise the cap"
        )
    organisation = store.find_organisation(organisation_id)
    if organisation and (passed := _limit_passed(organisation_id, organisation.cap, photos, size)):
        if author and not author.is_staff:  # Its figures are not theirs to know.
            raise CapReached("The organisation has reached its cap, and can store no more for now")
        limit, used = passed
        raise CapReached(
            f"The organisation's cap is {limit}, and it has {used:,}. "
            "Purge photos from the trash, or ask the operator to raise the cap"
        )
    return organisation


def weigh(photo: Photo) -> None:
    """Counts the bytes of a photo that the first release stored."""
    if photo.original and not photo.is_weighed:
        photo_store.change(photo.id, lambda latest: replace(latest, is_weighed=True))


def _limit_passed(
    organisation_id: int, cap: Cap, photos: int, size: int | None, author_id: int | None = None
) -> tuple[str, int] | None:
    return None if cap == NO_CAP else _measure(organisation_id, cap, author_id).limit_passed_by(photos, size)


def _measure(organisation_id: int, cap: Cap, author_id: int | None = None) -> Usage:
    prefix = shelves.by_author(organisation_id, author_id) if author_id else ""
    live, trashed = map_parallel(
        lambda shelf: shelves.tallies(shelf, prefix),
        (library.of_organisation(organisation_id), library.trash_of(organisation_id)),
    )
    return Usage(
        photos=sum(tally.count for tally in live + trashed),
        photos_in_trash=sum(tally.count for tally in trashed),
        bytes=sum(tally.size for tally in live + trashed),
        cap=cap,
    )
