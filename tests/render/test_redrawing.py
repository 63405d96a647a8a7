"""What a new watermark or focal point reads, and which photos it touches."""

import hashlib
import io

import pytest
from PIL import Image, ImageChops, ImageStat

import safelight_imaging as imaging
from safelight.model.photos import SQUARES, WATERMARKS, Rendition
from safelight.stores import files
from safelight.stores import photos as store
from safelight.usecases.brands import marking
from safelight.usecases.upgrades.steps import STEPS
from safelight_cli.sandbox import queues
from tests.support.pictures import picture
from tests.support.records import change_photo
from tests.support.team import ok


@pytest.fixture
def originals_read(monkeypatch):
    keys, read = [], files.read
    monkeypatch.setattr(files, "read", lambda key: keys.append(key) or read(key))
    return lambda: [key for key in keys if key.startswith("originals/")]


def changed(before):
    after = store.find(before.id)
    return {name for name in Rendition if after.renditions[name] != before.renditions[name]}


@pytest.mark.parametrize(("size", "reads"), [((2400, 1350), 0), ((900, 300), 0), ((2600, 1100), 1)])
def test_only_a_panoramas_square_needs_the_original(team, originals_read, size, reads):
    group = team.key.new_group()
    photo = store.find(team.key.upload(group, picture(size))["id"])

    ok(team.key.put(f"/v1/Brand/{group['BrandId']}", json={"Name": "Another name"}))
    queues.drain()
    assert (changed(photo), originals_read()) == (WATERMARKS, [])

    ok(team.key.put(f"/v1/images/{photo.id}/focal-point", json={"x": 5, "y": 5}))
    assert (changed(photo), len(originals_read())) == (WATERMARKS | SQUARES, reads)
    square = files.read(store.find(photo.id).renditions[Rendition.SQUARE_MEDIUM])
    ideal = imaging.redraw(picture(size), ["1000_square"], imaging.Mark(""), imaging.Point(5, 5))
    got, wanted = (Image.open(io.BytesIO(each)) for each in (square, ideal["1000_square"]))
    assert got.size == wanted.size
    assert max(ImageStat.Stat(ImageChops.difference(got, wanted)).mean) < 2


def test_a_photo_in_no_group_is_marked_afresh_only_when_it_joins_one(team):
    group = team.key.new_group()
    image = ok(team.key.post(f"/v1/organisations/{team.id}/images", files={"image": picture()}), 201)
    photo = store.find(int(image["id"]))

    ok(team.key.put(f"/v1/Brand/{group['BrandId']}", json={"Name": "Another name"}))
    queues.drain()
    assert changed(photo) == set()

    ok(team.key.put(f"/v1/Photo/{photo.id}", json={"GroupId": group["GroupId"]}))
    queues.drain()
    assert store.find(photo.id).drawn_mark != photo.drawn_mark


def preview_of(photo):
    return Image.open(io.BytesIO(files.read(store.find(photo.id).renditions[Rendition.WATERMARK])))


def visit(work, record):
    (step,) = (step for step in STEPS if step.visit is work)
    step.visit(record)
    queues.drain()


@pytest.mark.parametrize(("size", "reads"), [((2400, 400), 0), ((3200, 400), 1)])
def test_a_stored_panorama_gets_its_larger_preview(team, originals_read, monkeypatch, size, reads):
    group = team.key.new_group()
    with monkeypatch.context() as released:
        released.setattr("safelight_imaging.renditions._MARKED_SHORT_SIDE", 0)
        panorama, other = (
            store.find(team.key.upload(group, picture(each))["id"]) for each in (size, (1200, 400))
        )
    assert preview_of(panorama).width == 1000

    for photo in (panorama, other):
        visit(marking.enlarge_preview, photo)

    assert (changed(panorama), changed(other), len(originals_read())) == (WATERMARKS, set(), reads)
    assert preview_of(panorama).size == (size[0] * 3 // 4, 300)


@pytest.mark.parametrize(("name", "marked_again"), [("ล่องแก่ง", WATERMARKS), ("Riverside", set())])
def test_a_stored_photo_that_read_preview_gets_its_brands_name(team, name, marked_again):
    group = team.key.new_group()
    ok(team.key.put(f"/v1/Brand/{group['BrandId']}", json={"Name": name}))
    as_released = hashlib.sha256(repr((name, 0.5, "tiled")).encode()).hexdigest()[:16]
    photo = change_photo(int(team.key.upload(group, picture())["id"]), drawn_mark=as_released)

    visit(marking.mark_with_whole_name, marking.brand_for(photo.organisation_id, photo.group_id))

    assert changed(photo) == marked_again
