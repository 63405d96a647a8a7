import pytest

from safelight.access import Caller
from safelight.foundation.storage import commit
from safelight.stores import ordering
from safelight.stores.ordering import Splice, lists, upkeep
from safelight.usecases.photos import trash
from safelight_cli.sandbox import queues
from tests.ordering.lists import edit, lists_of, new_list, stored
from tests.support.records import plant_photo


@pytest.fixture
def photos(team):
    return [plant_photo(team).id for _ in range(3)]


def delete(team, photo_id):
    trash.delete(Caller.api_key_of(team.id), photo_id)


def test_a_deleted_photo_leaves_all_its_lists_however_many(team, photos, monkeypatch):
    monkeypatch.setattr(upkeep, "_LISTS_AT_ONCE", 2)
    list_ids = [new_list(photos, holds_photos=True) for _ in range(5)]
    queues.drain()
    assert lists_of(photos[1]) == sorted(list_ids)
    delete(team, photos[1])
    queues.drain()
    assert [stored(list_id) for list_id in list_ids] == [[photos[0], photos[2]]] * 5
    trash.purge(Caller.api_key_of(team.id), photos[1])
    queues.drain()
    assert lists_of(photos[1]) == []


def test_a_photo_that_is_deleted_as_it_is_being_added_leaves_too(team, photos):
    list_id = new_list(holds_photos=True)
    draft = ordering.get(list_id).draft(Splice(insert=tuple(photos)))
    delete(team, photos[0])
    queues.drain()
    draft.commit()
    queues.drain()
    assert stored(list_id) == photos[1:]


@pytest.mark.parametrize("transaction_items", [100, 1], ids=["one transaction", "staged"])
def test_no_link_outlives_its_entry_or_its_list(photos, monkeypatch, transaction_items):
    monkeypatch.setattr(lists, "TRANSACTION_ITEMS", transaction_items)
    list_id = new_list(photos, holds_photos=True)
    queues.drain()
    edit(list_id, Splice(cut=2))
    queues.drain()
    assert [lists_of(photo_id) for photo_id in photos] == [[], [], [list_id]]
    commit(*ordering.delete(list_id))
    queues.drain()
    assert lists_of(photos[2]) == []


def test_a_job_that_is_overtaken_by_an_edit_ends_on_the_truth(sandbox):
    list_id, records = new_list(), []

    def record(photo_id, is_listed):
        edit(list_id, Splice(insert=(photo_id,)))
        records.append(is_listed)

    assert upkeep.mirror(list_id, (7,), record) == {7}
    assert records == [False, True]
