from collections.abc import Iterable

from safelight.foundation import ids
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.galleries import Gallery


@immutable(kw_only=True)
class _Pointer(Record):
    """Leads to a gallery from its token or its path."""

    at: Key
    gallery_id: int


galleries = Rows(Table.GALLERIES, Gallery, lambda gallery: _key(gallery.id))
_pointers = Rows(Table.GALLERIES, _Pointer, lambda pointer: pointer.at)


def _key(gallery_id: int) -> Key:
    return Key(f"gallery#{gallery_id}")


def _token_key(token: str) -> Key:
    return Key(f"token#{token}")


def _path_key(user_id: int, path: str) -> Key:
    return Key(f"paths#{user_id}", path.casefold())


def new_token() -> str:
    """Twice as long as a group's, so that a link under `/g/` is never both."""
    return ids.new_token() + ids.new_token()


def find(gallery_id: int) -> Gallery | None:
    return galleries.get(_key(gallery_id))


def find_many(gallery_ids: Iterable[int]) -> list[Gallery]:
    return galleries.get_many(map(_key, gallery_ids))


def find_by_token(token: str) -> Gallery | None:
    is_token = ids.is_token(token[: ids.TOKEN_LENGTH]) and ids.is_token(token[ids.TOKEN_LENGTH :])
    return _follow(_token_key(token)) if is_token else None


def find_by_path(user_id: int, path: str) -> Gallery | None:
    return _follow(_path_key(user_id, path))


def repoint(before: Gallery | None, after: Gallery | None) -> list[Write]:
    """What must be written beside a gallery that is made, changed or deleted."""
    old, new = _pointer_keys(before), _pointer_keys(after)
    puts = [_pointers.put(_Pointer(at=key, gallery_id=after.id)) for key in new - old] if after else []
    return [*puts, *map(_pointers.remove, old - new)]


def _pointer_keys(gallery: Gallery | None) -> set[Key]:
    if gallery is None:
        return set()
    paths = [_path_key(gallery.user_id, gallery.custom_path)] if gallery.custom_path else []
    return {_token_key(gallery.token), *paths}


def _follow(key: Key) -> Gallery | None:
    pointer = _pointers.get(key)
    return find(pointer.gallery_id) if pointer else None
