"""Which events there are, as a receiver gets them."""

import json
from dataclasses import replace

from safelight.foundation import aws
from safelight.stores import photos as store
from safelight_cli.sandbox import queues
from tests.sales.shop import Shop
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import ok


def test_a_photos_life(team, rivals, receiver):
    receiver.subscribe(team)
    roll.back_up(rivals.key)
    photo = roll.back_up(team.user)
    path, about = (
        f"/v2/photos/{photo['id']}",
        {"id": photo["id"], "organisation_id": str(team.id), "group_id": None},
    )
    assert receiver.news() == [("photo.ready", about | {"held": False})]

    ok(team.admin.put(f"/v1/images/{photo['id']}", json={"caption": "Weir"}))
    roll.patch(team.user, photo, caption="Weir")
    assert receiver.news() == [("photo.updated", about)]

    ok(team.user.delete(path), 204)
    assert receiver.news() == [("photo.deleted", about | {"permanent": False})]
    ok(team.user.post(f"{path}/restore"))
    assert receiver.news() == [("photo.updated", about)]

    ok(team.key.delete(f"/v1/users/{team.user.id}"), 204)
    assert ("photo.deleted", about | {"permanent": True}) in receiver.news()


def test_an_upload_to_a_group_is_one_event(team, receiver):
    receiver.subscribe(team)
    group = team.member.new_group()

    team.member.upload(group)

    assert [(kind, data["group_id"]) for kind, data in receiver.news()] == [("photo.ready", group["GroupId"])]


def test_a_bad_file_fails_with_its_reason_and_an_unfinished_photo_is_no_news(team, receiver):
    receiver.subscribe(team)
    waiting = roll.offer(team.member, roll.new_picture())
    roll.patch(team.member, waiting, caption="Soon")
    ok(team.member.delete(f"/v2/photos/{waiting['id']}"), 204)

    photo = roll.back_up(team.member, b"no picture")

    ((kind, data),) = receiver.news()
    assert (kind, data["id"], data["reason"]) == ("photo.failed", photo["id"], photo["failure"])


def test_an_album_by_either_api(team, receiver):
    receiver.subscribe(team, "album.updated")
    photo, album = plant_photo(team, team.member), roll.new_album(team.member)
    changed = [("album.updated", {"id": album["id"], "organisation_id": str(team.id), "deleted": False})]
    assert receiver.news() == changed

    gallery = f"/v1/users/{team.member.id}/galleries/{album['id']}"
    ok(team.member.put(f"{gallery}/items", json={"add": {"photos": [photo.id]}}))
    assert receiver.news() == changed
    ok(team.member.delete(f"/v2/photos/{photo.id}"), 204)
    assert receiver.news() == changed
    ok(team.member.put(gallery, json={"name": "Best"}))
    assert receiver.news() == changed
    ok(team.member.delete(gallery))
    assert [data["deleted"] for _, data in receiver.news()] == [True]


def test_a_sale_and_a_zip(team, public, receiver):
    receiver.subscribe(team, "order.paid", "order.refunded", "zip.finished")
    shop = Shop(team, public)
    order = shop.sell()
    ok(team.key.post(f"/v1/Order/{order['OrderId']}/Refund"))
    news = dict(receiver.news())
    assert news["order.paid"] == news["order.refunded"]
    assert (news["order.paid"]["id"], news["order.paid"]["group_ids"]) == (order["OrderId"], [shop.id])

    group = team.member.new_group()
    files = {"Photos": [{"File": team.member.upload(group)["Small"]}]}
    status = ok(team.member.post(f"/v1/Group/{group['GroupId']}/Zip", json=files), 201)["Status"]
    ((kind, data),) = receiver.news()
    assert (kind, data["id"], data["photos"]) == ("zip.finished", status.rpartition("/")[2], 1)


def test_an_upgrades_catching_up_is_no_news(team, receiver):
    photo = plant_photo(team, team.member, is_weighed=False)
    receiver.subscribe(team)

    store.save(photo, replace(photo, is_weighed=True))

    assert receiver.news() == []


def test_eventbridge_gets_the_same_events_without_any_webhook(team):
    entries, emitter = [], aws.events().meta.events

    def record(params, **_):
        entries.extend((each["DetailType"], json.loads(each["Detail"])) for each in params["Entries"])

    photo = plant_photo(team, team.member)
    emitter.register("before-parameter-build.*.PutEvents", record)
    album = roll.new_album(team.member)
    ok(team.member.patch(f"/v2/photos/{photo.id}", json={"caption": "Weir"}))
    ok(team.member.delete(f"/v2/photos/{photo.id}"), 204)
    queues.drain()
    emitter.unregister("before-parameter-build.*.PutEvents", record)

    about = {"photo_id": photo.id, "organisation_id": team.id, "group_id": None}
    assert dict(entries) == {
        "Album Updated": {"album_id": int(album["id"]), "organisation_id": team.id, "deleted": False},
        "Photo Updated": about,
        "Photo Deleted": about | {"permanent": False},
    }
