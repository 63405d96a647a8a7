"""What an organisation stores, and the operator's cap on it."""

from dataclasses import replace

from safelight.access import Caller, Permission
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import NO_CAP, Cap
from safelight.model.photos import Photo
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.stores import photos as photo_store
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.usecases.accounts import organisations


@immutable
class Usage:
    photos: int
    """Finished ones, those in the trash included."""
    photos_in_trash: int
    bytes: int
    cap: Cap


def read(caller: Caller, organisation_id: int) -> Usage:
    if not caller.is_operator:
        caller.require(Permission.USAGE_READ, organisation_id)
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


def require_room(organisation_id: int, photos: int, size: int | None = None) -> None:
    """Where an upload begins its size may not be known, so `render` asks again."""
    organisation = store.find_organisation(organisation_id)
    if organisation is None or organisation.cap == NO_CAP:
        return
    cap = organisation.cap
    used = _measure(organisation_id, cap)
    advice = "Purge photos from the trash, or ask the operator to raise the cap"
    if cap.photos is not None and used.photos + photos > cap.photos:
        raise Invalid(
            f"The organisation's cap is {cap.photos:,} photos, and it has {used.photos:,}. {advice}"
        )
    if cap.bytes is not None and used.bytes + (size or 1) > cap.bytes:
        raise Invalid(f"The organisation's cap is {cap.bytes:,} bytes, and it has {used.bytes:,}. {advice}")


def weigh(photo: Photo) -> None:
    """Counts the bytes of a photo that the first release stored."""
    if photo.original and not photo.is_weighed:
        photo_store.change(photo.id, lambda latest: replace(latest, is_weighed=True))


def _measure(organisation_id: int, cap: Cap) -> Usage:
    live, trashed = map_parallel(
        shelves.tallies, (library.of_organisation(organisation_id), library.trash_of(organisation_id))
    )
    return Usage(
        photos=sum(tally.count for tally in live + trashed),
        photos_in_trash=sum(tally.count for tally in trashed),
        bytes=sum(tally.size for tally in live + trashed),
        cap=cap,
    )
