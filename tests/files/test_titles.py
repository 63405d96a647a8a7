"""Titles and keywords' parents are found, on new photos and on those that an earlier release stored."""

import json

import pytest
from PIL.ExifTags import Base

from safelight.stores import events, files
from safelight.stores import photos as store
from safelight.usecases.upgrades.steps import STEPS
from safelight_cli.sandbox import queues
from tests.erasure.test_photos import NAME, erase, hire
from tests.files.makers import MOVING_IN, as_first_released, as_last_released, carrying, needs_files, xmp
from tests.imaging.pictures import exif
from tests.support import roll
from tests.support.team import ok

FILED = {"dc_subject": ["Kingfisher", "Aare"]}
FILED |= {"lr_hierarchicalSubject": ["Wildlife|Birds|Kingfisher", "Rivers|Aare", "Drafts|Unexported"]}
TITLED = carrying(xmp=xmp(dc_title="Heron", photoshop_Headline="Floods", **FILED))


def finding(client, *queries):
    return [query for query in queries if roll.listed(client, search=query)]


def upgraded(client, photo):
    stored = store.find(int(photo["id"]))
    for step in STEPS:
        if step.number in (6, 11):
            step.visit(stored)
    queues.drain()
    return roll.get(client, photo)


@needs_files
@pytest.mark.parametrize("name", ["title-only.jpg", "keyword-parents.jpg", "stock-caption.jpg"])
def test_the_shared_files_give_their_right_values(team, name):
    expected = json.loads((MOVING_IN / "expected.json").read_text())[name]

    photo = roll.back_up(team.member, (MOVING_IN / name).read_bytes(), filename=name)

    assert photo["caption"] == expected.get("caption")
    assert finding(team.member, *expected.get("found_by", [])) == expected.get("found_by", [])


def test_a_title_is_shown_without_a_caption_and_searched_always(team):
    photo = roll.back_up(team.member, TITLED)
    assert (photo["caption"], photo["keywords"]) == ("Heron", ["Kingfisher", "Aare"])

    roll.patch(team.member, photo, caption="Mine")

    assert finding(team.member, "heron", "floods", "mine", "birds", "drafts") == [
        "heron",
        "floods",
        "mine",
        "birds",
    ]


def test_a_title_that_is_the_files_name_is_none(team):
    content = carrying(xmp=xmp(dc_title="Scan 12.tif", photoshop_Headline="scan 12"))

    assert roll.back_up(team.member, content, filename="Scan 12.jpg")["caption"] is None


def test_titles_are_as_secret_as_the_files_caption_and_parents_as_its_keywords(team):
    photo = roll.back_up(team.member, TITLED, visibility="organisation")
    roll.new_album(team.member, photo, members=[team.user], shares="positions")
    assert finding(team.colleague, "floods", "birds") == ["floods", "birds"]
    assert finding(team.user, "floods", "birds") == ["floods"]

    roll.patch(team.member, photo, show_location=False)

    assert roll.get(team.colleague, photo)["caption"] is None
    assert finding(team.colleague, "heron", "floods", "birds") == []


def test_parents_go_with_their_keyword(team):
    photo = roll.back_up(team.member, TITLED)

    roll.patch(team.member, photo, keywords=["kingfisher", "blue"])

    assert finding(team.member, "birds", "rivers") == ["birds"]


def test_a_parent_that_was_a_keyword_too_goes_when_it_is_removed(team):
    content = carrying(xmp=xmp(**FILED | {"dc_subject": ["Birds", "Kingfisher"]}))

    roll.patch(team.member, roll.back_up(team.member, content), keywords=["Kingfisher"])

    assert finding(team.member, "wildlife", "birds") == ["wildlife"]


@pytest.mark.parametrize("as_stored", [as_first_released, as_last_released])
def test_a_stored_photo_catches_up_from_one_reading(team, monkeypatch, as_stored):
    photo, reads, read = roll.back_up(team.member, TITLED), [], files.read
    as_stored(int(photo["id"]))
    assert finding(team.member, "heron", "floods", "birds") == []
    monkeypatch.setattr(files, "read", lambda key: reads.append(key) or read(key))

    assert [upgraded(team.member, photo)["caption"] for _ in range(2)] == ["Heron", "Heron"]

    assert finding(team.member, "heron", "floods", "birds") == ["heron", "floods", "birds"]
    assert len(reads) == 1


def test_catching_up_is_no_event_unless_it_shows(team):
    photo = roll.back_up(team.member, carrying(xmp=xmp(dc_description="Weir", dc_title="Heron", **FILED)))
    before = as_last_released(int(photo["id"]))

    upgraded(team.member, photo)

    assert finding(team.member, "heron", "birds") == ["heron", "birds"]
    assert events.of_photo(before, store.find(before.id)) == []


def test_catching_up_undoes_no_edit(team):
    photo = roll.back_up(team.member, carrying(xmp=xmp(dc_description="Weir", dc_title="Heron", **FILED)))
    roll.patch(team.member, photo, caption=None, keywords=["Aare"])
    as_last_released(int(photo["id"]))

    after = upgraded(team.member, photo)

    assert (after["caption"], after["keywords"]) == (None, ["Aare"])
    assert finding(team.member, "heron", "rivers", "birds") == ["heron", "rivers"]


@pytest.mark.parametrize(
    ("from_file", "left"), [(("caption",), None), ((), "DCF 1.0")], ids=["read", "typed"]
)
def test_a_stored_code_goes_unless_a_person_typed_it(team, from_file, left):
    photo = roll.back_up(team.member, carrying(exif=exif({Base.ImageDescription: "DCF 1.0"})))
    as_last_released(int(photo["id"]), caption="DCF 1.0", from_file=from_file)

    assert upgraded(team.member, photo)["caption"] == left


def test_a_caption_stays_if_its_file_is_refused_now(team):
    photo = roll.back_up(team.member, carrying(xmp=xmp(dc_description="Weir")))
    files.put(as_last_released(int(photo["id"])).file.key, b"no picture")

    assert upgraded(team.member, photo)["caption"] == "Weir"


def test_a_copy_of_a_stored_photo_catches_up_by_itself(team):
    group = team.key.new_group()
    photo = team.key.upload(group, TITLED)
    as_last_released(photo["id"])

    copy = ok(
        team.key.put(f"/v1/Photo/{photo['PhotoId']}", json={"GroupId": group["GroupId"], "DoCopy": True})
    )

    assert copy["Caption"] == "Heron"


@pytest.mark.slow
@pytest.mark.parametrize("erased", ["before the upgrade", "before the step", "after the step"])
def test_an_erased_name_is_in_no_title_or_parent(team, erased):
    said = {"dc_description": "Weir", "dc_title": f"{NAME} paddling", "dc_rights": f"(c) 2024 {NAME}"}
    said |= {"dc_subject": ["Kayak", "Aare"], "lr_hierarchicalSubject": [f"{NAME}|Kayak", "Rivers|Aare"]}
    member, photo = hire(team, NAME), roll.back_up(team.key, carrying(xmp=xmp(**said)))
    as_last_released(int(photo["id"]))
    if erased == "after the step":
        upgraded(team.key, photo)
    erase(team, member)
    if erased == "before the upgrade":
        as_last_released(int(photo["id"]), erased_names=())

    upgraded(team.key, photo)

    assert finding(team.key, "thistlewood", "rivers") == ["rivers"]
    assert "Thistlewood" not in str(vars(store.find(int(photo["id"]))))
