"""An upload that names its file's hash is taken once."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from safelight.foundation import clock, ids, limits
from safelight.stores import photos as photo_store
from safelight.usecases.groups import reading, repeats
from safelight_cli.sandbox import queues
from tests.support.pictures import picture
from tests.support.records import plant_photo
from tests.support.team import ok

SHA256 = hashlib.sha256(picture()).hexdigest()


@pytest.fixture
def group(team):
    return team.key.new_group()


def ask(client, group, sha256=SHA256, **more):
    (slot,) = client.slots(group, Sha256s=[sha256], **more)
    return slot


def test_a_file_is_one_photo_while_it_waits_and_once_it_is_ready(team, group):
    with ThreadPoolExecutor(4) as pool:
        slots = list(pool.map(lambda client: ask(client, group), [team.key, team.member] * 2))
    slots += team.key.slots(group, 2, Sha256s=[SHA256, f" {SHA256.upper()}"])
    assert {(slot["PhotoId"], slot["Standing"]) for slot in slots} == {(slots[0]["PhotoId"], "wanted")}
    for slot in slots[:2]:
        team.key.send(slot, picture())
    queues.drain()

    again = ask(team.key, group)

    assert (again["PhotoId"], again["Standing"], again["UploadUrl"]) == (slots[0]["PhotoId"], "present", "")
    assert ok(team.key.get(f"/v1/Group/{group['GroupId']}"))["Count"] == 1
    assert ask(team.key, team.key.new_group())["Standing"] == "wanted"


def test_what_was_deleted_stays_away_even_after_its_purge_unless_it_is_asked_for(team, group, later):
    photo = team.key.upload(group)
    ok(team.key.delete(f"/v1/Photo/{photo['PhotoId']}"))
    assert ask(team.key, group)["Standing"] == "deleted"
    later(31 * clock.DAY)
    in_parts = {"filename": "a.jpg", "size": 9, "group": group["GroupId"], "sha256": SHA256}
    refused = ok(team.key.post("/v1/uploads", json=in_parts), 201)
    assert (refused["standing"], refused["parts"]) == ("deleted", [])

    anew = ask(team.key, group, AddAgain=True)

    assert anew["PhotoId"] != photo["PhotoId"]
    assert ok(team.key.post("/v1/uploads", json=in_parts), 201)["photo_id"] == anew["PhotoId"]


def test_what_was_moved_is_not_sent_again(team, group):
    photo = team.key.upload(group)
    ok(team.key.put(f"/v1/Photo/{photo['PhotoId']}", json={"GroupId": team.key.new_group()["GroupId"]}))
    assert ask(team.key, group)["Standing"] == "moved"


def test_a_hash_counts_for_nothing_if_an_earlier_release_took_another_file_or_none_came(team, group, later):
    wrong = ask(team.key, group)
    photo_store.change(ids.parse_id(wrong["PhotoId"]), lambda photo: replace(photo, declared=None))
    team.key.send(wrong, picture(seed=5))
    queues.drain()
    unused = ask(team.key, group)
    later(clock.HOUR + 1)
    fresh = ask(team.key, group)
    assert len({slot["PhotoId"] for slot in (wrong, unused, fresh)}) == 3
    assert photo_store.find(ids.parse_id(unused["PhotoId"])) is None


def test_a_step_notes_what_was_deleted_under_the_first_release(team, group):
    photo = plant_photo(team, group_id=group["GroupId"], deleted_at=clock.now(), renditions={})
    repeats.note_if_deleted(photo)
    assert ask(team.key, group, photo.file.sha256)["Standing"] == "deleted"


def test_an_expired_url_frees_its_seat_and_a_late_file_is_kept_if_there_is_room(
    team, group, later, monkeypatch
):
    monkeypatch.setattr(limits, "PHOTOS_IN_GROUP", 2)
    path = f"/v1/Group/{group['GroupId']}/Photo"
    late = team.key.slots(group, 2)
    assert "full" in ok(team.key.post(path, json={"AddPhotos": 1}), 400)["Error"]

    later(clock.HOUR + 1)

    assert team.key.upload(group)["Status"] == "ready"
    for slot in late:
        team.key.send(slot, picture())
        queues.drain()
    assert [team.key.photo(slot)["Status"] for slot in late] == ["ready", "failed"]
    ok(team.key.post(path, json={"AddPhotos": 1}), 400)
    later(clock.DAY)
    ok(team.key.get(f"/v1/Photo/{late[1]['PhotoId']}"), 404)


def test_a_listing_too_large_for_lambda_is_compressed_or_else_redirected(team, group, monkeypatch):
    for _ in range(12):
        plant_photo(team, group_id=group["GroupId"], filename="Сплав" * 50 + ".jpg")
    path = f"/v1/Group/{group['GroupId']}/Photo"
    whole = ok(team.key.get(path))
    monkeypatch.setattr(limits, "ANSWER_BYTES", 15_000)

    plain = team.key.get(path, headers={"Accept-Encoding": "identity"})

    assert plain.status_code == 303
    for listed in (ok(team.key.get(path)), ok(team.key.http.get(plain.headers["location"]))):
        assert [each["PhotoId"] for each in listed["Photos"]] == [each["PhotoId"] for each in whole["Photos"]]


@pytest.mark.slow
def test_a_full_group_with_the_longest_cyrillic_names_is_listed(team, group, monkeypatch):
    model = plant_photo(team, group_id=group["GroupId"])
    names = (f"{number:04d}{'Сплав' * 49}.jpg" for number in range(limits.PHOTOS_IN_GROUP))
    photos = [replace(model, id=ids.new_id(), filename=name) for name in names]
    monkeypatch.setattr(reading, "photos_in", lambda _: iter(photos))

    for encoding in ("gzip", "identity"):
        options = {"headers": {"Accept-Encoding": encoding}, "follow_redirects": True}
        listed = ok(team.key.get(f"/v1/Group/{group['GroupId']}/Photo", **options))["Photos"]
        assert [each["FileName"] for each in listed] == [photo.filename for photo in photos]
