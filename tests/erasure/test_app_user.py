"""A member with the role `user` takes their photos with them."""

import pytest

from safelight.access import Caller
from safelight.foundation import clock
from safelight.foundation.declaration import Queue, Table
from safelight.stores import accounts, incoming, photos
from safelight.usecases.photos import intake, trash
from safelight_cli.sandbox import queues
from tests.erasure.season import mentioning, stored
from tests.faults.audit import Audit
from tests.sales.shop import Shop
from tests.support.pictures import picture
from tests.support.records import change_photo, plant_photo
from tests.support.team import ok


def erase(team, member):
    ok(team.key.delete(f"/v1/users/{member.id}"), 204)


def test_their_photos_go_and_no_one_elses_changes_but_for_their_flag(team):
    own = plant_photo(team, team.user)
    namesakes = plant_photo(team, team.hire("Other", "user"), photographer="Ursula Test")
    flagged = plant_photo(team, team.member, photographer="Ursula Test", flagged_by=(team.user.id,))

    erase(team, team.user)
    queues.drain()

    assert (photos.find(own.id), photos.find(namesakes.id)) == (None, namesakes)
    assert (photos.find(flagged.id).photographer, photos.find(flagged.id).flagged_by) == ("Ursula Test", ())
    team.hire("Ursula", "user")


@pytest.mark.slow
def test_no_row_or_file_is_left_of_a_live_a_trashed_or_an_unfinished_photo(team, wait):
    wait(2 * clock.DAY)
    audit, caller = Audit(), Caller.member(accounts.find_user(team.user.id))
    live, trashed = (intake.create_from_bytes(intake.draft(caller, "weir.jpg"), picture()) for _ in range(2))
    trash.delete(caller, trashed.id)
    waiting, arrived = intake.reserve([intake.draft(caller), intake.draft(caller)])
    incoming.put(incoming.direct_key(arrived.id), picture())
    assert team.user.download(f"/{live.renditions['500']}?w=32")
    ok(team.member.post(f"/v1/images/{live.id}/rating", json={"rating": 5}))
    assert team.member.get(f"/gallery/image/{live.id}").is_success
    for owner in (team.user, team.member):
        galleries = f"/v1/users/{owner.id}/galleries"
        items = f"{galleries}/{ok(team.key.post(galleries, json={'name': 'Picks'}))['gallery']['id']}/items"
        ok(team.key.put(items, json={"add": {"photos": [live.id]}}))
    queues.drain()

    erase(team, team.user)
    wait()

    gone = [team.user.id, *(photo.id for photo in (live, trashed, waiting, arrived))]
    assert {place for place, _ in mentioning(gone, stored())} <= {Table.AUDIT, Table.JOBS, Table.FEED}
    assert Table.FEED not in {place for place, _ in mentioning([team.user.id], stored())}
    assert ok(team.member.get(items))["total_items"] == 0
    assert ok(team.key.get(f"/v1/organisations/{team.id}/usage"))["bytes"] == 0
    wait(31 * clock.DAY)
    audit.check()


@pytest.mark.slow
def test_an_order_that_waits_for_their_photo_takes_no_money(team, public, stripe):
    stripe.connect(team)
    shop = Shop(team, public)
    order = ok(shop.online(), 201)
    for photo in ok(team.key.get(f"/v1/organisations/{team.id}/images")):
        change_photo(int(photo["id"]), author_id=team.user.id)

    erase(team, team.user)
    queues.drain()

    assert ok(team.key.get(f"/v1/Group/{shop.id}"))["Count"] == 0
    assert ok(team.key.get(f"/v1/Order/{order['OrderId']}"))["State"] == "discarded"


@pytest.mark.slow
def test_an_import_for_them_stops_and_leaves_no_name_of_a_file(team, bucket, wait):
    bucket.put("Diagnosis/scan.jpg")
    bucket.put("Diagnosis/letter.txt")
    bucket.take(team.key, author=str(team.user.id), albums="folders")
    bucket.put("Diagnosis/later.jpg")
    running = bucket.start(team.key, author=str(team.user.id))
    while running.counts("new") == (0,):
        queues.deliver(Queue.INGEST)

    erase(team, team.user)
    wait()

    assert (mentioning(["Diagnosis", f"taken#{team.user.id}"], stored()), bucket.photos(team.key)) == ([], {})
