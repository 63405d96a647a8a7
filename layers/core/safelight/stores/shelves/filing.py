"""Turns a change of photos into the writes that keep every shelf true."""

from collections import Counter
from collections.abc import Iterable

from safelight.foundation.storage import Key, Write
from safelight.model.photos import Photo
from safelight.stores.shelves import community, groups, library, roll, store
from safelight.stores.shelves.model import Entry, Shelving


def shelvings(photo: Photo) -> list[Shelving]:
    return [each for kind in (groups, library, community, roll) for each in kind.shelvings(photo)]


def refile(before: Iterable[Photo], after: Iterable[Photo]) -> list[Write]:
    old_entries, old_counts, old_sizes = filed(before)
    new_entries, changes, sizes = filed(after)
    changes.subtract(old_counts)
    sizes.subtract(old_sizes)
    return [
        *(store.entries.remove(key) for key in old_entries.keys() - new_entries.keys()),
        *(
            store.entries.overwrite(entry)
            for key, entry in new_entries.items()
            if old_entries.get(key) != entry
        ),
        *(
            store.counters.add(key, amount, sizes[key])
            for key, amount in changes.items()
            if amount or sizes[key]
        ),
    ]


def rows_of(photos: Iterable[Photo]) -> tuple[dict[Key, Entry], Counter[Key]]:
    entries, counts, _ = filed(photos)
    return entries, counts


def filed(photos: Iterable[Photo]) -> tuple[dict[Key, Entry], Counter[Key], Counter[Key]]:
    """The entries, the counts and each count's bytes that these photos account for."""
    entries: dict[Key, Entry] = {}
    counts: Counter[Key] = Counter()
    sizes: Counter[Key] = Counter()
    for photo in photos:
        for shelving in shelvings(photo):
            if shelving.is_counted:
                tally = store.tally_key(shelving.shelf, shelving.audience, photo.id, shelving.facet)
                counts[tally] += 1
                sizes[tally] += shelving.size
            for order, position in shelving.positions.items():
                entry = Entry(
                    shelf=shelving.shelf,
                    order=order,
                    position=position,
                    photo_id=photo.id,
                    audience=shelving.audience,
                    traits=shelving.traits,
                    facet=shelving.facet,
                )
                entries[store.entries.key(entry)] = entry
    return entries, counts, sizes
