from collections.abc import Iterable

from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Rows, Write
from safelight.model.community import Place, Views

places = Rows(Table.COMMUNITY, Place, lambda place: Key(f"place#{place.id}"))
# A copy of each place under its organisation, so that one query lists them all.
directory = Rows(Table.COMMUNITY, Place, lambda place: Key(f"places#{place.organisation_id}", str(place.id)))
views = Rows(Table.COMMUNITY, Views, lambda row: views_key(row.photo_id))


def find_place(place_id: int) -> Place | None:
    return places.get(Key(f"place#{place_id}"))


def find_places(place_ids: Iterable[int]) -> dict[int, Place]:
    return {place.id: place for place in places.get_many(Key(f"place#{place_id}") for place_id in place_ids)}


def places_of(organisation_id: int) -> dict[int, Place]:
    return {place.id: place for place in directory.query(f"places#{organisation_id}")}


def views_key(photo_id: int) -> Key:
    return Key(f"views#{photo_id}")


def forget_views(photo_id: int) -> Write:
    return views.remove(views_key(photo_id))


def find_views(photo_ids: Iterable[int]) -> dict[int, int]:
    return {row.photo_id: row.count for row in views.get_many(map(views_key, photo_ids))}
