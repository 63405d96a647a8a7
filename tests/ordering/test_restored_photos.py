"""A restored photo is back in its place in each gallery, collection and article that may still hold it."""

import pytest

from safelight.foundation import limits
from safelight.model.photo_jobs import RelistPhoto
from safelight.stores import ordering
from safelight.stores import photos as photo_store
from safelight.usecases.photos import relisting
from safelight_cli.sandbox import queues
from tests.cli.deployments import Deployments
from tests.collections.fylr import Collection, grant
from tests.ordering.lists import lists_of, stored
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import ok


@pytest.fixture
def ids(team):
    """Of three photos. Only the second has a file to be restored from."""
    real = roll.back_up(team.member, visibility="organisation")
    return [plant_photo(team, team.member).id, int(real["id"]), plant_photo(team, team.member).id]


def album_of(client, ids, **fields):
    album = roll.new_album(client, *({"id": str(each)} for each in ids), **fields)
    queues.drain()
    return album["id"]


def held(client, album_id):
    return [int(each["id"]) for each in roll.listed(client, f"/v2/albums/{album_id}/photos")]


def delete(client, photo_id, query=""):
    ok(client.delete(f"/v2/photos/{photo_id}{query}"), 204)
    queues.drain()


def restore(client, photo_id):
    ok(client.post(f"/v2/photos/{photo_id}/restore"))


@pytest.mark.parametrize("route", ["/v2/photos", "/v1/images"])
@pytest.mark.parametrize("is_job_late", [False, True])
def test_a_photo_is_back_in_every_kind_of_list_when_its_restore_is_answered(team, ids, route, is_job_late):
    member, photo_id = team.member, ids[1]
    album_id, collection = album_of(member, ids), Collection(member).holding(*ids)
    ok(member.patch(f"/v2/albums/{album_id}", json={"cover": str(photo_id)}))
    made = ok(member.post(f"/v1/organisations/{team.id}/articles", json={"title": "Weir"}), 201)
    article = f"/v1/articles/{made['id']}"
    ok(member.put(f"{article}/images", json={"image_ids": ids}), 204)
    ok(member.post(f"{article}/hero-image", json={"image_id": photo_id}), 204)
    queues.drain()

    ok(member.delete(f"{route}/{photo_id}"), 204)
    if not is_job_late:
        queues.drain()
        assert collection.ids() == stored(f"gallery:{album_id}") == ids[::2]
    ok(member.post(f"{route}/{photo_id}/restore"))

    for _ in ("at once", "and after every job, and one again"):
        assert held(member, album_id) == collection.ids() == ids
        assert [int(each["id"]) for each in ok(member.get(f"{article}/images"))] == ids
        assert ok(member.get(f"/v2/albums/{album_id}"))["cover"]["id"] == str(photo_id)
        assert ok(member.get(article))["hero_image"]["id"] == str(photo_id)
        relisting.relist_photo(RelistPhoto(photo_id))
        queues.drain()
    assert photo_store.find(photo_id).collection_ids == (collection.id,)


def test_a_groups_restore_brings_back_its_photos_places_and_guests_hear_of_it(team):
    group = team.member.new_group()
    ids = [int(roll.back_up(team.member, group=group["GroupId"])["id"]) for _ in range(4)]
    order = [ids[2], ids[0], plant_photo(team, team.member).id, ids[3], ids[1]]
    album_id, guest = album_of(team.member, order, members=[team.user]), roll.Follower(team.user)
    ok(team.member.delete(f"/v1/Group/{group['GroupId']}"))
    queues.drain()
    assert guest.sync().keys() == {album_id, str(order[2])}

    ok(team.member.post(f"/v1/Group/{group['GroupId']}/Restore"))
    queues.drain()
    assert held(team.member, album_id) == order
    assert guest.sync().keys() == {album_id, *map(str, ids)}
    assert guest.differences() == {}


def test_a_cover_that_was_chosen_meanwhile_stays(team, ids):
    path = f"/v2/albums/{album_of(team.member, ids)}"
    ok(team.member.patch(path, json={"cover": str(ids[1])}))
    delete(team.member, ids[1])
    ok(team.member.patch(path, json={"cover": str(ids[2])}))
    restore(team.member, ids[1])
    assert ok(team.member.get(path))["cover"]["id"] == str(ids[2])


def test_a_photo_stays_out_of_a_gallery_that_has_become_someone_elses_portfolio(team, ids):
    album_id = album_of(team.colleague, [ids[1]])
    delete(team.member, ids[1])
    ok(team.colleague.put(f"/v1/users/{team.colleague.id}/galleries/{album_id}", json={"kind": 3}))
    restore(team.member, ids[1])
    queues.drain()
    assert (held(team.colleague, album_id), lists_of(ids[1])) == ([], [])


def test_a_photo_stays_out_of_a_collection_whose_sharing_it_would_suspend(team, rivals, ids):
    collection = Collection(team.colleague).holding(ids[1])
    queues.drain()
    delete(team.member, ids[1])
    ok(collection.save(acl=[grant(rivals, "bag_read", "read")]))
    restore(team.member, ids[1])
    assert (collection.ids(), collection.read()["_invalid_acl"]) == ([], False)


def test_a_photo_stays_out_of_a_list_that_has_filled_up(team, ids, monkeypatch):
    monkeypatch.setattr(limits, "PHOTOS_IN_LIST", 2)
    album_id = album_of(team.member, ids[:2])
    delete(team.member, ids[1])
    ok(team.member.post(f"/v2/albums/{album_id}/photos", json={"add": [str(ids[2])]}))
    restore(team.member, ids[1])
    assert held(team.member, album_id) == ids[::2]


def test_a_photo_that_is_restored_just_as_its_place_is_vacated_still_returns(team, ids):
    album_id = album_of(team.member, ids)
    ordering.get(f"gallery:{album_id}").vacating([ids[1]], []).commit()
    queues.drain()
    assert held(team.member, album_id) == ids


def test_a_purge_forgets_the_place_and_no_guest_hears_of_the_photo_again(team, ids):
    album_id, guest = album_of(team.member, ids, members=[team.user]), roll.Follower(team.user)
    delete(team.member, ids[1])
    guest.sync()
    delete(team.admin, ids[1], "?permanent=true")
    assert (ordering.get(f"gallery:{album_id}").vacant_among(ids), lists_of(ids[1])) == (set(), [])
    assert (stored(f"gallery:{album_id}"), list(guest.sync())) == (ids[::2], [album_id])


def test_a_deleted_list_leaves_no_link_to_a_place_that_it_kept(team, ids):
    album_id = album_of(team.member, ids)
    delete(team.member, ids[1])
    ok(team.member.delete(f"/v2/albums/{album_id}"), 204)
    queues.drain()
    assert lists_of(ids[1]) == []


def test_erasing_its_author_forgets_a_photos_place_in_another_members_album(team):
    photo_id = plant_photo(team, team.user).id
    album_id = album_of(team.admin, [photo_id])
    delete(team.user, photo_id)
    assert ordering.get(f"gallery:{album_id}").vacant_among([photo_id])
    ok(team.key.delete(f"/v1/users/{team.user.id}"), 204)
    queues.drain()
    assert (ordering.get(f"gallery:{album_id}").vacant_among([photo_id]), lists_of(photo_id)) == (set(), [])


def test_a_place_is_kept_through_an_export_and_its_import(public, tmp_path, monkeypatch):
    with Deployments(public, tmp_path, monkeypatch) as deployments:
        deployments.begin_anew()
        member = deployments.init().member
        ids = [int(roll.back_up(member)["id"]) for _ in range(2)]
        album_id = album_of(member, ids)
        delete(member, ids[0])
        deployments.move()
        stored(f"gallery:{album_id}")  # No chunk is left in memory.
        restore(member, ids[0])
        assert held(member, album_id) == ids
