"""What a person gave counts first, then the sidecar, then the file, in whichever order they come."""

import json

import pytest
from PIL.ExifTags import Base

from safelight.stores import photos as store
from safelight_cli.sandbox import queues
from safelight_functions.render.sidecars import read_sidecars
from safelight_functions.v2.sidecars import as_item
from tests.erasure.test_photos import NAME, erase, hire
from tests.files.makers import MOVING_IN, as_last_released, carrying, needs_files, xmp
from tests.imaging.pictures import exif
from tests.support import roll
from tests.support.team import Team, ok

IN_FILE = {"dc_description": "File", "dc_creator": "Camera", "dc_rights": "Kept", "dc_subject": ["old"]}
IN_FILE |= {"xmp_Rating": "2", "exif_GPSLatitude": "1,0N", "exif_GPSLongitude": "1,0E"}
FILE = carrying(xmp=xmp(**IN_FILE, xmp_CreateDate="2020-01-01T09:00:00"))
SHOWN = {
    "caption": "Otter",
    "photographer": "Odile",
    "keywords": ["otter"],
    "latitude": 46.5,
    "longitude": 7.0,
}
SHOWN |= {"taken_at": "2024-07-14T10:42:07+02:00", "favourite": True}
SAID = SHOWN | {
    "people": ["Ann <3", "Bo"],
    "stars": 4,
    "keyword_paths": ["Mammals|otter"],
    "titles": ["Bank"],
}


def add(client, photo, **said):
    body = {"items": [{"id": str(photo["id"])} | said]}
    (result,) = ok(client.post("/v2/photos/sidecars", json=body))["items"]
    return result


def arrive(client, content, said, is_late=False, **given):
    item = roll.offer(client, content, **given)
    assert is_late or add(client, item, **said)["status"] == 200
    ok(roll.send(client, item, content))
    queues.drain()
    assert not is_late or add(client, item, **said)["status"] == 200
    return roll.get(client, item)


early_or_late = pytest.mark.parametrize("is_late", [False, True], ids=["before the file", "after it"])


@needs_files
@pytest.mark.parametrize("name", ["takeout/scan-lock.jpg", "sidecar/RIV_0101.dng"])
def test_the_shared_files_give_their_right_values(team, name):
    expected = json.loads((MOVING_IN / "expected.json").read_text())[name]
    said = read_sidecars([(expected["sidecar"], (MOVING_IN / expected["sidecar"]).read_bytes())])
    item = {field: value for field, value in as_item("", said).items() if field != "id"}

    photo = arrive(team.member, (MOVING_IN / name).read_bytes(), item)

    found = photo | {"taken_at": (photo["taken_at"] or "")[:19], "rating": store.find(int(photo["id"])).stars}
    assert all(found[field] == expected[field] for field in expected.keys() - {"sidecar", "why", "found_by"})
    assert all(roll.listed(team.member, search=word) for word in expected.get("found_by", []))


@early_or_late
def test_a_sidecar_outranks_the_file_and_the_same_again_changes_nothing(team, is_late):
    photo = arrive(team.member, FILE, SAID, is_late)

    assert photo.items() >= (SHOWN | {"people": "Ann <3, Bo", "copyright": "Kept"}).items()
    assert ok(team.member.get(f"/v1/images/{photo['id']}"))["average_rating"] == 4
    assert roll.listed(team.member, search="mammals bank ann")
    assert add(team.member, photo, **SAID).items() >= {"status": 200, "changed": False, "ignored": []}.items()
    assert roll.get(team.member, photo)["revision"] == photo["revision"]


@early_or_late
def test_what_the_request_gave_outranks_the_sidecar(team, is_late):
    given = {"caption": "File", "keywords": ["mine"], "latitude": 2.0, "longitude": 3.0, "people": "Cy"}
    given |= {"taken_at": "1999-01-02T03:04:05+01:00"}

    photo = arrive(team.member, FILE, SAID, is_late, **given)

    assert photo.items() >= (given | {"photographer": "Odile"}).items()
    assert sorted(add(team.member, photo, **SAID)["ignored"]) == sorted(given)


@pytest.mark.parametrize("is_of_last_release", [False, True])
def test_a_changed_sidecar_brings_back_nothing_that_was_cleared(team, is_of_last_release):
    photo = roll.back_up(team.member, FILE)
    cleared = dict.fromkeys(("caption", "latitude", "longitude", "taken_at")) | {"keywords": []}
    roll.patch(team.member, photo, **cleared)
    if is_of_last_release:
        as_last_released(int(photo["id"]))

    add(team.member, photo, **SAID)
    queues.drain()

    assert roll.get(team.member, photo).items() >= (cleared | {"photographer": "Odile"}).items()
    assert roll.listed(team.member, search="mammals") == []


def test_a_favourite_that_was_taken_back_stays_so_and_stars_can_go(team):
    photo = arrive(team.member, FILE, SAID)
    roll.patch(team.member, photo, favourite=False)

    add(team.member, photo, **SAID | {"stars": 0, "caption": "Otters"})

    assert roll.get(team.member, photo).items() >= {"favourite": False, "caption": "Otters"}.items()
    assert store.find(int(photo["id"])).stars is None


def test_a_sidecars_title_stands_in_only_for_a_title(team):
    contents = FILE, carrying(xmp=xmp(dc_title="Heron"))

    assert [arrive(team.member, each, {"titles": ["Bank"]})["caption"] for each in contents] == [
        "File",
        "Bank",
    ]


def test_its_words_are_as_secret_as_the_files_and_its_creator_is_in_the_renditions(team):
    photo = arrive(team.member, FILE, SAID, visibility="organisation")
    roll.new_album(team.member, photo, members=[team.user], shares="positions")
    assert b"Odile" in team.member.download(photo["urls"]["500"])
    assert [roll.get(each, photo)["people"] for each in (team.colleague, team.user)] == ["Ann <3, Bo", None]

    roll.patch(team.member, photo, show_location=False)

    assert roll.get(team.colleague, photo).items() >= {"caption": None, "people": None}.items()


NOON = {"instant": "2009-07-12T12:00:00Z"}


@pytest.mark.parametrize(
    ("clock", "zone", "said", "shown"),
    [
        (None, "", NOON, "2009-07-12T14:00:00+02:00"),
        ("2009:07:12 17:45:02", "", NOON, "2009-07-12T17:45:02+05:45"),
        ("2009:07:12 08:00:00", "-04:00", NOON, "2009-07-12T08:00:00-04:00"),
        ("2009:07:12 12:20:00", "", NOON, "2009-07-12T14:00:00+02:00"),
        ("2009:07:12 00:00:00", "", NOON, "2009-07-12T14:00:00+02:00"),
        ("2001:01:01 08:00:00", "-04:00", NOON, "2009-07-12T14:00:00+02:00"),
        ("2009:07:12 08:00:00", "-04:00", {"taken_at": "2009-07-12T09:30:00"}, "2009-07-12T09:30:00-04:00"),
        ("2009:07:12 08:00:00", "-04:00", {"taken_at": "2009-07-12T12:00:00Z"}, "2009-07-12T08:00:00-04:00"),
        ("2009:07:12 08:00:00", "", {"taken_at": "2009-07-12T08:00:00Z"}, "2009-07-12T08:00:00+02:00"),
        ("2009:07:12 08:00:00", "", {"taken_at": "2009-07-12T00:00:00"}, "2009-07-12T08:00:00+02:00"),
    ],
)
def test_a_cameras_clock_stays_unless_the_sidecar_corrects_it(operator, clock, zone, said, shown):
    key = Team(operator, "Alpine Guides", timezone="Europe/Zurich").key
    details = {Base.DateTimeOriginal: clock, Base.OffsetTimeOriginal: zone} if clock else {}

    photo = arrive(key, carrying(exif=exif(details=details)), said)

    assert photo["taken_at"] == shown
    assert not add(key, photo, **said)["changed"]


def test_a_key_that_only_uploads_describes_a_groups_photo_until_it_is_ready(team):
    key, group = team.limited_key("photo_upload"), team.key.new_group()
    (slot,) = key.slots(group)
    in_parts = {"filename": "a.jpg", "size": 9, "group": group["GroupId"]}
    upload = ok(key.post("/v1/uploads", json=in_parts), 201)
    photo = {"id": slot["PhotoId"]}

    assert add(key, {"id": upload["photo_id"]}, caption="Otter")["status"] == 200
    assert add(key, photo, caption="Otter")["status"] == 200
    key.send(slot, FILE)
    queues.drain()

    assert add(key, photo, caption="Later")["status"] == 404
    assert team.key.photo(slot)["Caption"] == "Otter"


def test_only_those_who_may_edit_a_photo_describe_it(team, rivals):
    ready, waiting = roll.back_up(team.member, visibility="organisation"), roll.offer(team.member, FILE)
    callers = team.colleague, team.user, rivals.key, team.limited_key("photo_upload"), team.admin

    statuses = [[add(each, photo, caption="A")["status"] for each in callers] for photo in (ready, waiting)]

    assert statuses == [[403, 404, 404, 404, 200], [404, 404, 404, 404, 200]]
    ok(team.member.delete(f"/v2/photos/{ready['id']}"), 204)
    assert add(team.member, ready, caption="B")["error"]["code"] == "conflict"


@pytest.mark.parametrize(
    "said",
    [{"latitude": 1}, {"instant": "2009-07-12T12:00:00"}, NOON | {"taken_at": NOON["instant"]}, {"stars": 6}],
)
def test_a_bad_item_is_refused(team, said):
    response = team.member.post("/v2/photos/sidecars", json={"items": [{"id": "1"} | said]})

    assert roll.code_of(response, 400) == "invalid_request"


@pytest.mark.slow
@pytest.mark.parametrize("is_ready", [False, True])
def test_an_erased_name_leaves_a_sidecar_and_does_not_return_with_it(team, is_ready):
    said = {"photographer": NAME, "people": ["Bo", NAME], "keywords": [NAME, "weir"], "titles": [NAME]}
    said |= {"keyword_paths": [f"{NAME}|weir"]}
    member, item = hire(team, NAME), roll.offer(team.key, FILE)
    add(team.key, item, **said)
    for step in ("send", "erase") if is_ready else ("erase", "send"):
        erase(team, member) if step == "erase" else ok(roll.send(team.key, item, FILE))
        queues.drain()
    assert "Thistlewood" not in str(vars(store.find(int(item["id"]))))

    assert not add(team.key, item, **said)["changed"]

    assert roll.get(team.key, item).items() >= {"people": "Bo", "keywords": ["weir"]}.items()
