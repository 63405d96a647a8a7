"""A file is offered by its hash, sent once, and is private from the start."""

import hashlib
import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from safelight.foundation import clock
from safelight.model.uploads import PART_BYTES
from safelight.stores import incoming
from safelight_cli.sandbox import queues
from tests.support.pictures import SHARED_PHOTOS, needs_shared_photos
from tests.support.roll import (
    back_up,
    code_of,
    described,
    get,
    ids,
    listed,
    new_album,
    new_picture,
    offer,
    send,
)
from tests.support.team import ok


def check(client, *contents):
    hashes = [hashlib.sha256(each).hexdigest() for each in contents]
    found = ok(client.post("/v2/photos/check", json={"sha256s": [each.upper() for each in hashes]}))["found"]
    return [found.get(each) for each in hashes]


def test_a_photo_is_private_from_its_first_byte_and_is_hails_photo_too(team, public):
    content = new_picture()
    item = offer(team.member, content, filename="DCIM/100APPLE/IMG_7.JPG")
    waiting = get(team.member, item)

    assert (waiting["state"], waiting["visibility"], waiting["urls"]) == ("waiting", "private", {})
    assert code_of(team.colleague.get(f"/v2/photos/{item['id']}"), 404) == "not_found"

    ok(send(team.member, item, content))
    queues.drain()
    photo = get(team.member, item)

    assert photo | described(content, "IMG_7.JPG") == photo
    assert (photo["state"], photo["width"], photo["height"], photo["group"]) == ("ready", 96, 64, None)
    assert public.download(photo["urls"]["original"]) == content
    assert public.download(photo["urls"]["150_square"])[:2] == b"\xff\xd8"
    assert ok(team.member.get(f"/v1/images/{item['id']}"))["id"] == photo["id"]
    assert team.colleague.get(f"/v1/images/{item['id']}").status_code == 403
    assert listed(team.colleague) == []


@needs_shared_photos
@pytest.mark.slow
def test_a_phones_own_file_keeps_its_offset_and_gives_a_guest_no_position(user, friend, public):
    content = (SHARED_PHOTOS / "formats/iphone_13_pro_max.HEIC").read_bytes()
    album = new_album(user, members=[friend])

    photo = back_up(user, content, filename="IMG_0001.HEIC", albums=[album["id"]])
    placed = back_up(user, (SHARED_PHOTOS / "bench/8mp.jpg").read_bytes(), albums=[album["id"]])

    shared = get(friend, placed)
    assert (photo["taken_at"][:19], photo["taken_at"][-6:]) == ("2022-02-16T12:55:41", "+01:00")
    assert (placed["latitude"], shared["latitude"]) == (pytest.approx(40.44697), None)
    assert not Image.open(io.BytesIO(public.download(shared["urls"]["2000"]))).getexif().get_ifd(0x8825)


def test_a_hundred_files_take_one_request_and_keep_their_order(user):
    files = [described(str(number).encode(), f"{number}.jpg") | {"size": 2.0} for number in range(100)]

    items = ok(user.post("/v2/photos", json={"files": files}), 201)["items"]

    assert all(item["created"] and item["upload"]["url"] for item in items)
    assert ids(listed(user, direction="asc", fields="id")) == ids(items)
    assert code_of(user.post("/v2/photos", json={"files": [*files, files[0]]}), 400) == "invalid_request"


def test_asking_again_weeks_later_gives_a_fresh_url_for_the_same_photo(user, later):
    content, forgotten = new_picture(), new_picture()
    first, _ = offer(user, content), offer(user, forgotten)
    for _ in range(2):
        later(20 * clock.DAY)
        again = offer(user, content)

    assert (again["id"], again["created"]) == (first["id"], False)
    assert again["upload"]["expires_at"] > first["upload"]["expires_at"]
    ok(send(user, again, content))
    queues.drain()
    assert check(user, content, forgotten) == [{"id": first["id"], "state": "ready"}, None]
    assert offer(user, content)["upload"] is None


def test_one_file_named_twice_or_offered_at_once_is_one_photo(user):
    content, other = new_picture(), new_picture()
    twice = ok(
        user.post("/v2/photos", json={"files": [described(content), described(content, "b.jpg")]}), 201
    )
    with ThreadPoolExecutor(4) as pool:
        raced = list(pool.map(lambda _: offer(user, other), range(4)))

    assert [item["created"] for item in twice["items"]] == [True, False]
    assert sum(item["created"] for item in raced) == 1
    assert set(ids([*twice["items"], *raced])) == set(ids(listed(user)))
    assert len(listed(user)) == 2


def test_the_check_knows_the_callers_own_photos_from_any_api(team):
    in_group, by_hail, colleagues = new_picture(), new_picture(), new_picture()
    sold = team.member.upload(team.member.new_group(), in_group)
    image = ok(team.member.post(f"/v1/organisations/{team.id}/images", files={"image": by_hail}), 201)
    back_up(team.colleague, colleagues)
    ok(team.member.delete(f"/v1/images/{image['id']}"), 204)

    assert check(team.member, in_group, by_hail, colleagues) == [
        {"id": str(sold["id"]), "state": "ready"},
        {"id": image["id"], "state": "trashed"},
        None,
    ]
    assert check(team.key, in_group) == [None]
    assert offer(team.member, by_hail)["upload"] is None

    ok(team.admin.delete(f"/v1/images/{image['id']}/purge"), 204)
    assert check(team.member, by_hail) == [None]


def test_a_file_that_is_corrupted_on_the_way_is_refused_and_the_good_one_is_the_same_photo(user):
    content = new_picture()
    corrupted = content[:-10] + b"\0" + content[-9:]
    item = offer(user, content)

    assert send(user, item, corrupted).status_code == 400

    incoming.put(incoming.queued_key(int(item["id"])), corrupted)
    queues.drain()
    assert get(user, item)["state"] == "failed"

    again = offer(user, content)
    ok(send(user, again, content))
    queues.drain()
    assert [(each["id"], each["state"], each["failure"]) for each in listed(user)] == [
        (item["id"], "ready", None)
    ]


def test_a_file_that_can_never_be_taken_is_not_asked_for_again(user, later):
    failed = back_up(user, b"not a picture at all")
    for _ in range(2):
        later(40 * clock.DAY)

    again = offer(user, b"not a picture at all")

    assert failed["failure"]
    assert (again["id"], again["state"], again["upload"]) == (failed["id"], "failed", None)
    assert again["failure"] == failed["failure"]


def test_a_large_file_is_sent_in_parts_and_resumed(user):
    content = new_picture() + bytes(PART_BYTES)
    first, last = offer(user, content, parts=True)["upload"]["parts"]
    ok(user.http.put(last["url"], content=content[last["offset"] :]))

    resumed = offer(user, content, parts=True)

    assert [part["number"] for part in resumed["upload"]["parts"]] == [1]
    assert code_of(user.post(resumed["upload"]["url"]), 409) == "conflict"

    ok(user.http.put(first["url"], content=bytes(first["size"])))
    ok(user.post(resumed["upload"]["url"]))
    queues.drain()
    assert get(user, resumed)["state"] == "failed"

    anew = offer(user, content, parts=True)["upload"]
    for part in anew["parts"]:
        ok(user.http.put(part["url"], content=content[part["offset"] :][: part["size"]]))
    ok(user.post(anew["url"]))
    queues.drain()
    assert (get(user, resumed)["state"], get(user, resumed)["size"]) == ("ready", len(content))


def test_a_file_names_its_fields_its_group_and_its_albums(team):
    group, album, content = team.member.new_group(), new_album(team.member), new_picture()
    fields = {
        "caption": "Weir",
        "taken_at": "2024-03-01T08:30:00.250-03:30",
        "latitude": 46.5,
        "longitude": 7.0,
        "keywords": ["river"],
        "favourite": True,
        "external_id": "asset/17",
        "metadata": {"burst": {"index": 2}},
        "edit": {"rotate": 90, "flip": None, "crop": None},
        "group": group["GroupId"],
    }

    photo = back_up(team.member, content, albums=[album["id"]], **fields)

    assert photo | fields == photo
    assert (photo["visibility"], photo["width"], photo["height"]) == ("organisation", 64, 96)
    assert ids(listed(team.member, f"/v2/albums/{album['id']}/photos")) == [photo["id"]]
    (slot,) = team.member.slots(group, Sha256s=[photo["sha256"]])
    assert not slot.get("UploadUrl")


def test_what_a_known_file_cannot_take_is_reported_and_it_still_joins_albums(user):
    content, album = new_picture(), new_album(user)
    photo = back_up(user, content, caption="First")

    again = offer(user, content, caption="Second", visibility="private", albums=[album["id"]])

    assert (again["ignored"], get(user, photo)["caption"]) == (["caption"], "First")
    assert ids(listed(user, album=album["id"])) == [photo["id"]]


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        ({"size": 250 * 1024 * 1024 + 1}, 413),
        ({"size": 0}, 400),
        ({"sha256": "abc"}, 400),
        ({"filename": "/"}, 400),
        ({"albums": ["1234567"]}, 404),
        ({"group": "0b0e5c5e-3f5b-4b1e-9d0a-0c9a4f6f7e11"}, 404),
        ({"private": True}, 400),
        ({"latitude": 1.0}, 400),
        ({"metadata": {"note": "x" * 5000}}, 400),
    ],
)
def test_one_bad_file_stores_none(team, fault, status):
    files = [described(b"good"), described(b"bad") | fault]

    code_of(team.member.post("/v2/photos", json={"files": files}), status)

    assert listed(team.member) == []


def test_a_users_cap_counts_what_is_still_to_come_and_they_can_make_room(team, user):
    ok(team.key.put(f"/v1/users/{user.id}/cap", json={"photos": 2}))
    photo, waiting = back_up(user), new_picture()
    offer(user, waiting)
    one_more = {"files": [described(new_picture())]}

    assert code_of(user.post("/v2/photos", json=one_more), 400) == "cap_reached"
    assert offer(user, waiting)["upload"]
    assert ok(user.get("/v2/me")) | {"id": str(user.id), "role": "user"} == ok(user.get("/v2/me"))
    assert ok(user.get("/v2/me"))["usage"] == {
        "photos": 1,
        "photos_in_trash": 0,
        "bytes": photo["size"],
        "cap": {"photos": 2, "bytes": None},
    }

    ok(user.delete(f"/v2/photos/{photo['id']}?permanent=true"), 204)
    ok(user.post("/v2/photos", json=one_more), 201)


def test_a_user_cannot_put_a_photo_on_sale(team, user):
    files = [described(b"file", group=team.member.new_group()["GroupId"])]

    assert code_of(user.post("/v2/photos", json={"files": files}), 404) == "not_found"
