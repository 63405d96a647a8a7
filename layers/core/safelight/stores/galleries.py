from collections.abc import Iterable, Iterator

from safelight.foundation import ids
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.galleries import LIST_PREFIX, Gallery


@immutable(kw_only=True)
class _Pointer(Record):
    """Leads to a gallery from its token, its path, or someone who lists it."""

    at: Key
    gallery_id: int


_OWNED = "albums#"

galleries = Rows(Table.GALLERIES, Gallery, lambda gallery: _key(gallery.id))
_pointers = Rows(Table.GALLERIES, _Pointer, lambda pointer: pointer.at)


def _key(gallery_id: int) -> Key:
    return Key(f"gallery#{gallery_id}")


def _token_key(token: str) -> Key:
    return Key(f"token#{token}")


def _path_key(user_id: int, path: str) -> Key:
    return Key(f"paths#{user_id}", path.casefold())


def owned_by(owner_id: int) -> str:
    """The name of a listing. An organisation's holds its members' galleries too."""
    return f"{_OWNED}{owner_id}"


def shared_with(user_id: int) -> str:
    return f"shared#{user_id}"


def position_of(gallery: Gallery) -> str:
    return f"{gallery.created_at:019.6f}/{gallery.id:016d}"


def listed(listing: str, after: str | None = None, expect: int | None = None) -> Iterator[tuple[str, int]]:
    """Positions and ids, oldest first."""
    return ((row.at.sort, row.gallery_id) for row in _pointers.query(listing, after=after, expect=expect))


def behind_lists(list_ids: Iterable[str]) -> list[Gallery]:
    return find_many(int(each.removeprefix(LIST_PREFIX)) for each in list_ids if each.startswith(LIST_PREFIX))


def new_token() -> str:
    """Twice as long as a group's, so that a link under `/g/` is never both."""
    return ids.new_token() + ids.new_token()


def find(gallery_id: int) -> Gallery | None:
    return galleries.get(_key(gallery_id))


def find_many(gallery_ids: Iterable[int]) -> list[Gallery]:
    return galleries.get_many(map(_key, gallery_ids))


def find_by_token(token: str) -> Gallery | None:
    is_token = ids.is_token(token[: ids.TOKEN_LENGTH]) and ids.is_token(token[ids.TOKEN_LENGTH :])
    gallery = _follow(_token_key(token)) if is_token else None
    return gallery if gallery and gallery.has_link else None


def find_by_path(user_id: int, path: str) -> Gallery | None:
    return _follow(_path_key(user_id, path))


def repoint(before: Gallery | None, after: Gallery | None) -> list[Write]:
    """What must be written beside a gallery that is made, changed or deleted."""
    old, new = _pointer_keys(before), _pointer_keys(after)
    puts = [_pointers.put(_Pointer(at=key, gallery_id=after.id)) for key in new - old] if after else []
    return [*puts, *map(_pointers.remove, old - new), *relist(before, after)]


def relist(before: Gallery | None, after: Gallery | None) -> list[Write]:
    """The owner's rows are written each time, as a gallery of an earlier release may lack them."""
    old, new = _listing_keys(before), _listing_keys(after)
    wanted = (key for key in new if key not in old or key.partition.startswith(_OWNED))
    puts = [_pointers.overwrite(_Pointer(at=key, gallery_id=after.id)) for key in wanted] if after else []
    return [*puts, *map(_pointers.remove, old - new)]


def _listing_keys(gallery: Gallery | None) -> set[Key]:
    if gallery is None:
        return set()
    listings = (
        owned_by(gallery.user_id),
        owned_by(gallery.organisation_id),
        *map(shared_with, gallery.guest_ids),
    )
    return {Key(listing, position_of(gallery)) for listing in listings}


def _pointer_keys(gallery: Gallery | None) -> set[Key]:
    if gallery is None:
        return set()
    paths = [_path_key(gallery.user_id, gallery.custom_path)] if gallery.custom_path else []
    return {_token_key(gallery.token), *paths}


def _follow(key: Key) -> Gallery | None:
    pointer = _pointers.get(key)
    return find(pointer.gallery_id) if pointer else None
