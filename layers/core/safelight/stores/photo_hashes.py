"""Each owner's photos by the hashes of their files. A row is rewritten in its photo's own transaction."""

from collections.abc import Iterable
from dataclasses import replace

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.photos import Photo, Status

# The old APIs may store one file any number of times, and a few of its photos are enough to know it by.
_MOST_COPIES = 20


@immutable(kw_only=True)
class OwnFile(Record):
    organisation_id: int
    owner_id: int
    sha256: str
    photo_ids: tuple[int, ...] = ()


rows = Rows(Table.PHOTOS, OwnFile, lambda row: _key(row.owner_id, row.sha256))


def _key(owner_id: int, sha256: str) -> Key:
    return Key(f"hash#{owner_id}#{sha256}")


def find_many(owner_id: int, hashes: Iterable[str]) -> list[OwnFile]:
    return rows.get_many(_key(owner_id, sha256) for sha256 in dict.fromkeys(hashes))


def claim(photo: Photo) -> list[Write]:
    """For a backup's new photo. Its transaction is `Stale` if the owner has that file already."""
    row = _row_for(photo)
    return [rows.put(replace(row, photo_ids=(photo.id,)))] if row else []


def refile(before: Photo | None, after: Photo | None, *, presumes_new: bool = False) -> list[Write]:
    """`presumes_new` saves a read, and makes the transaction `Stale` if the owner has that file already."""
    old, new = _row_for(before), _row_for(after)
    writes: list[Write] = []
    if old == new:
        return writes
    if before and old and (stored := rows.get(rows.key(old))) and before.id in stored.photo_ids:
        left = tuple(each for each in stored.photo_ids if each != before.id)
        writes.append(rows.put(replace(stored, photo_ids=left)) if left else rows.delete(stored))
    if after and new:
        stored = new if presumes_new else rows.get(rows.key(new)) or new
        if after.id not in stored.photo_ids and len(stored.photo_ids) < _MOST_COPIES:
            writes.append(rows.put(replace(stored, photo_ids=(*stored.photo_ids, after.id))))
    return writes


def _row_for(photo: Photo | None) -> OwnFile | None:
    """Another API's unfinished photo is left out: a backup must not send its file to a group."""
    if not (
        photo and photo.updated_at and photo.sha256 and (photo.status is Status.READY or photo.waits_until)
    ):
        return None
    return OwnFile(organisation_id=photo.organisation_id, owner_id=photo.owner_id, sha256=photo.sha256)
