"""No other file is taken in place of one whose hash was named, and a hopeless one is not asked for again."""

import hashlib
from dataclasses import replace

import pytest

import safelight_imaging as imaging
from safelight.foundation import clock, ids, limits
from safelight.model.photos import Declared
from safelight.stores import photos as store
from safelight_cli.sandbox import queues
from tests.imaging.pictures import raw_png
from tests.support.pictures import picture, upload_form
from tests.support.team import ok

GOOD = picture()
DAMAGED = GOOD[:-40] + bytes([GOOD[-40] ^ 1]) + GOOD[-39:]  # It still decodes.
NO_PICTURE = b"not a photo"


@pytest.fixture
def group(team):
    return team.key.new_group()


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def ask(team, group, content, **more):
    (slot,) = team.key.slots(group, Sha256s=[sha256(content)], **more)
    return slot


def send(team, slot, content):
    team.key.send(slot, content)
    queues.drain()
    return team.key.photo(slot)


def start(team, group, content, **more):
    wanted = {"filename": "a.jpg", "size": len(content), "group": group["GroupId"], "sha256": sha256(content)}
    return ok(team.key.post("/v1/uploads", json=wanted | more), 201)


def finish(team, upload, content):
    team.key.send({"UploadUrl": upload["parts"][0]["url"]}, content)
    ok(team.key.post(f"/v1/uploads/{upload['upload_id']}/complete"))
    queues.drain()
    return team.key.photo({"PhotoId": upload["photo_id"]})


def record_of(slot):
    return store.find(ids.parse_id(slot["PhotoId"]))


def test_a_damaged_file_fails_undecoded_and_the_good_one_makes_the_same_photo_ready(team, group, monkeypatch):
    slot = ask(team, group, GOOD)
    store.change(record_of(slot).id, lambda photo: replace(photo, waits_until=clock.now() + 60))
    with monkeypatch.context() as patch:
        for step in ("peak_memory", "develop"):
            patch.setattr(imaging, step, lambda *_: 1 / 0)
        failed = send(team, slot, DAMAGED)
    assert failed["Status"] == "failed"
    assert f"SHA-256 {sha256(DAMAGED)}, not the declared {sha256(GOOD)}" in failed["Error"]

    ready = send(team, slot, GOOD)

    assert (ready["Status"], ready["Sha256"]) == ("ready", sha256(GOOD))
    photo = record_of(slot)
    assert (photo.declared, photo.is_refused, photo.waits_until) == (None, False, None)


@pytest.mark.parametrize("arrived", [DAMAGED, GOOD[:300]], ids=["damaged", "cut short"])
def test_asking_again_after_damage_gives_the_same_photo_waiting(team, group, arrived):
    first = ask(team, group, GOOD)
    send(team, first, arrived)

    again = ask(team, group, GOOD)

    assert (again["PhotoId"], again["Standing"]) == (first["PhotoId"], "wanted")
    assert team.key.photo(again)["Status"] == "waiting"
    assert send(team, again, GOOD)["Status"] == "ready"
    assert ok(team.key.get(f"/v1/Group/{group['GroupId']}"))["Count"] == 1


def test_the_hash_is_of_the_file_inside_a_form(team, group):
    slot = ask(team, group, GOOD)
    forms = [upload_form(group["GroupId"], slot["PhotoId"], file) for file in (DAMAGED, GOOD)]
    assert [send(team, slot, form)["Status"] for form in forms] == ["failed", "ready"]


def test_a_form_that_is_wrong_says_nothing_of_its_file(team, group):
    slot = ask(team, group, GOOD)
    assert send(team, slot, upload_form(group["GroupId"], "1", GOOD))["Status"] == "failed"
    assert ask(team, group, GOOD)["Standing"] == "wanted"


def test_an_upload_in_parts_is_held_to_its_hash(team, group):
    first = start(team, group, GOOD)
    assert "SHA-256" in finish(team, first, DAMAGED)["Error"]

    ready = finish(team, start(team, group, GOOD), GOOD)

    assert (ready["Status"], ready["PhotoId"]) == ("ready", first["photo_id"])


def test_a_declared_size_is_held_too(team, group):
    slot = ask(team, group, GOOD)
    store.change(record_of(slot).id, lambda photo: replace(photo, declared=Declared(sha256(GOOD), 5)))
    assert f"{len(GOOD):,} bytes, not the declared 5" in send(team, slot, GOOD)["Error"]
    assert not record_of(slot).is_refused


def test_a_photo_that_waited_through_an_upgrade_gets_its_hash_when_it_is_asked_for_again(team, group):
    slot = ask(team, group, GOOD)
    store.change(record_of(slot).id, lambda photo: replace(photo, declared=None))
    assert send(team, ask(team, group, GOOD), DAMAGED)["Status"] == "failed"


@pytest.mark.parametrize(
    "content", [NO_PICTURE, raw_png((20_000, 7000), 8, 2, [b""])], ids=["no picture", "too many pixels"]
)
def test_a_hopeless_file_stays_refused_even_once_its_photo_is_forgotten(team, group, later, content):
    slot = ask(team, group, content)
    reason = send(team, slot, content)["Error"]
    assert send(team, slot, GOOD)["Error"] == reason
    assert record_of(slot).is_refused

    for seconds in (0, 2 * clock.DAY):
        later(seconds)
        again, in_parts = ask(team, group, content), start(team, group, content)
        assert (again["Standing"], again["Reason"], again["UploadUrl"]) == ("refused", reason, "")
        assert (in_parts["standing"], in_parts["reason"], in_parts["parts"]) == ("refused", reason, [])
    assert record_of(slot) is None


@pytest.mark.parametrize("seconds", [0, 2 * clock.DAY])
def test_a_file_too_large_to_read_is_refused_until_another_try_is_forced(
    team, group, later, monkeypatch, seconds
):
    large = GOOD + bytes(range(256)) * 100
    with monkeypatch.context() as patch:
        patch.setattr(limits, "UPLOAD_BYTES", 2000)
        assert "over the limit" in send(team, ask(team, group, GOOD), large)["Error"]
        assert "over the limit" in send(team, ask(team, group, large), large)["Error"]
    assert [ask(team, group, each)["Standing"] for each in (GOOD, large)] == ["wanted", "refused"]
    later(seconds)

    forced = ask(team, group, large, AddAgain=True)

    assert ask(team, group, large)["Standing"] == "wanted"
    assert send(team, forced, large)["Status"] == "ready"
    assert "Reason" not in ask(team, group, large)


def test_a_file_that_met_a_cap_is_wanted_once_there_is_room(team, operator, group):
    slot, cap = ask(team, group, GOOD), f"/v1/organisations/{team.id}/cap"
    ok(operator.put(cap, json={"bytes": 10}))
    assert "cap" in send(team, slot, GOOD)["Error"]
    ok(operator.put(cap, json={"bytes": None}))

    again = ask(team, group, GOOD)

    assert (again["PhotoId"], again["Standing"]) == (slot["PhotoId"], "wanted")
    assert send(team, again, GOOD)["Status"] == "ready"
