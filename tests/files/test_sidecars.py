"""What is read from an XMP sidecar and from a Takeout's JSON."""

import json

import pytest

from safelight.foundation.errors import Invalid
from safelight.model.descriptions import Sidecar
from safelight_functions.render.sidecars import MOST_BYTES, read_sidecars
from safelight_functions.v2.describing import SidecarItem
from safelight_functions.v2.sidecars import as_item
from tests.files.makers import packet, takeout, xmp

HERE, THERE = {"latitude": 46.5, "longitude": 7.25}, {"latitude": -33.9, "longitude": 0}


def from_json(content):
    return read_sidecars([("a.jpg.json", content)])


def test_a_takeout_gives_all_but_its_title_and_the_time_of_its_upload():
    people = [{"name": "Ann"}, {"name": " Bo\ud800 "}, {"name": "Ann"}, {}]
    content = takeout(taken=1247400000, description="Picnic", people=people, favorited=True, trashed=True)

    assert from_json(content) == Sidecar(
        taken_at="2009-07-12T12:00:00",
        utc_offset=0,
        is_instant=True,
        caption="Picnic",
        people=("Ann", "Bo"),
        is_favourite=True,
        is_trashed=True,
    )


@pytest.mark.parametrize(
    ("seconds", "clock"), [(-631152000, "1950-01-01T00:00:00"), (0, None), (-1, None), (10**30, None)]
)
def test_a_scan_may_be_from_before_1970(seconds, clock):
    assert from_json(takeout(taken=seconds, description="Scan")).taken_at == clock


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        ({"geoData": HERE, "geoDataExif": THERE}, (46.5, 7.25)),
        ({"geoDataExif": THERE}, (-33.9, 0)),
        ({"geoData": {"latitude": 95, "longitude": 1}}, (None, None)),
        ({}, (None, None)),
    ],
)
def test_a_position_set_at_google_comes_first_and_zeros_are_none(places, expected):
    said = from_json(takeout(taken=1, **places))

    assert (said.latitude, said.longitude) == expected


@pytest.mark.parametrize(
    "content",
    [
        takeout(description="OLYMPUS DIGITAL CAMERA"),
        json.dumps({"title": "Holiday", "description": "Ours", "date": {}, "geoData": HERE}).encode(),
        b'{"description": "Of another program", "people": 3}',
        b"[]",
    ],
)
def test_boilerplate_an_album_and_other_json_say_nothing(content):
    assert from_json(content) is None


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.json", takeout()[:-9], "not valid JSON"),
        ("a.json", b"[" * 100_000, "not valid JSON"),
        ("a.json", takeout(taken="noon"), "`timestamp` is not a number"),
        ("a.json", takeout(geoData={"latitude": "N"}), "`latitude`"),
        ("a.XMP", xmp(dc_title="Cut")[:-30], "not well-formed XMP"),
        ("a.xmp", b"", "empty"),
        ("a.xmp", bytes(MOST_BYTES + 1), "larger than 4 MB"),
    ],
    ids=range(7),
)
def test_a_broken_sidecar_is_named_with_its_cause(name, content, cause):
    with pytest.raises(Invalid, match=f"{name}.*{cause}"):
        read_sidecars([(name, content)])


def test_a_sidecar_that_holds_only_an_editors_settings_says_nothing():
    assert read_sidecars([("a.xmp", packet("", ' xmlns:e="urn:editor" e:Exposure="1"'))]) is None


def test_the_first_sidecar_wins_field_by_field():
    first = xmp(dc_description="Otter", exif_DateTimeOriginal="2019:05:04 12:00:00.000")

    said = read_sidecars([("a.xmp", first), ("a.json", takeout(taken=1, description="No", geoData=HERE))])

    assert said == Sidecar(caption="Otter", taken_at="2019-05-04T12:00:00", **HERE)


@pytest.mark.parametrize(
    "file",
    [
        ("a.json", takeout(taken=1247400000, geoData=THERE, people=[{"name": "<A>"}], favorited=True)),
        ("a.xmp", xmp(xmp_Rating="-1", photoshop_DateCreated="2024-07-14T10:42:07.35-03:30", dc_title="T")),
        ("a.xmp", xmp(dc_creator="A", digiKam_TagsList=["B/C"], tiff_Make="D", dc_description="e" * 3000)),
        ("a.xmp", xmp(exif_GPSLatitude="37.8", exif_GPSLongitude="122.4", exif_GPSLongitudeRef="W")),
    ],
    ids=range(4),
)
def test_an_item_carries_a_sidecar_whole(file):
    said = read_sidecars([file])

    assert SidecarItem.model_validate(json.loads(json.dumps(as_item("1", said)))).as_stored() == said
