"""Turns, flips and crops, held against Pillow's."""

from io import BytesIO

import pytest
from PIL import Image, ImageCms

from safelight_imaging import (
    Edit,
    Point,
    develop,
    draw_edited,
    examine,
    full_size_jpeg,
    memory_to_edit,
    peak_memory,
)
from safelight_imaging.renditions import NAMES
from tests.files.makers import FILES, dng, needs_files
from tests.imaging.heic import heic
from tests.imaging.pictures import MARK, PHOTOS, opened, quartered, saved
from tests.imaging.test_orientation import stored
from tests.support.edits import by_pillow, difference, upright
from tests.support.pictures import needs_shared_photos, picture

SCENE = opened(picture((120, 80), format="PNG"))


def largest(file, edit, **options):
    return draw_edited(file, edit, ["2000"], MARK, Point(0, 0), **options).renditions["2000"]


@pytest.mark.parametrize("flip", [None, "horizontal", "vertical"])
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_the_crop_comes_first_then_the_turn_then_the_flip(rotate, flip):
    edit = Edit(rotate, flip, (10, 5, 70, 50))
    assert difference(largest(saved(SCENE, "PNG"), edit), by_pillow(SCENE, edit)) < 3


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "AVIF", "TIFF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_crop_is_of_the_upright_picture(format, orientation):
    edit = Edit(crop=(50, 5, 68, 40))
    assert difference(largest(stored(SCENE, orientation, format), edit), by_pillow(SCENE, edit)) < 5


@needs_shared_photos
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_real_photo_in_each_orientation(orientation):
    file, edit = (
        (PHOTOS / f"orientation/Landscape_{orientation}.jpg").read_bytes(),
        Edit(90, "vertical", (700, 90, 601, 403)),
    )
    assert difference(largest(file, edit), by_pillow(upright(file), edit)) < 5


@pytest.mark.parametrize("quarter_turns", range(4))
def test_a_heic_is_cropped_after_its_containers_turn(quarter_turns):
    edit, scene = Edit(270, crop=(4, 8, 50, 40)), quartered().rotate(90 * quarter_turns, expand=True)
    assert difference(largest(heic(quarter_turns=quarter_turns), edit), by_pillow(scene, edit)) < 10


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("preview", [None, quartered((256, 128))], ids=["sensor", "preview"])
def test_a_raw_file_is_cropped_upright(orientation, preview):
    file, edit = dng(preview=preview, orientation=orientation), Edit(crop=(8, 20, 100, 90))
    assert difference(largest(file, edit), by_pillow(upright(full_size_jpeg(file)), edit)) < 6


@needs_files
@pytest.mark.slow
@pytest.mark.parametrize("name", ["CRW.CRW", "colorchart.dng"])
def test_a_real_raw_file_is_cropped_within_the_cameras_frame(name):
    file, edit = (FILES / "raw" / name).read_bytes(), Edit(180, crop=(301, 203, 800, 600))
    whole, ours = upright(full_size_jpeg(file)), largest(file, edit)
    nearby = [edit._replace(crop=(301 + x, 203 + y, 800, 600)) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    assert min(nearby, key=lambda each: difference(ours, by_pillow(whole, each))) == edit
    assert difference(ours, by_pillow(whole, edit)) < 6


@needs_shared_photos
@pytest.mark.slow
def test_a_real_heic_is_cropped_and_brought_to_srgb():
    from pi_heif import open_heif

    file, edit = (
        (PHOTOS / "formats/iphone_13_pro_max.HEIC").read_bytes(),
        Edit(90, crop=(500, 700, 2400, 1600)),
    )
    heif = open_heif(BytesIO(file))
    scene = ImageCms.profileToProfile(
        heif.to_pillow(), BytesIO(heif.info["icc_profile"]), ImageCms.createProfile("sRGB")
    )
    assert difference(largest(file, edit), by_pillow(scene, edit)) < 5


@needs_shared_photos
@pytest.mark.slow
@pytest.mark.parametrize(
    "crop", [(1501, 1003, 2000, 1300), (803, 501, 4400, 3000)], ids=["whole", "half scale"]
)
def test_a_crop_of_a_large_photo_has_the_originals_detail_unless_memory_is_short(crop):
    file, edit = (PHOTOS / "bench/24mp.jpg").read_bytes(), Edit(crop=crop)
    expected = by_pillow(upright(file), edit)
    ideal = saved(
        expected.resize(opened(sharp := largest(file, edit)).size, Image.Resampling.LANCZOS), quality=81
    )

    assert opened(sharp).width == 2000
    assert difference(sharp, expected) < 1.25 * difference(ideal, expected)
    least = peak_memory(file)
    assert memory_to_edit(file, edit, least) == least < memory_to_edit(file, edit, 2**32)
    soft = largest(file, edit, memory=least)
    assert opened(soft).size == opened(sharp).size
    assert difference(sharp, expected) < difference(soft, expected) < 8


@pytest.mark.parametrize("crop", [(119, 79, 1, 1), (0, 0, 1, 80), (0, 79, 120, 1)])
def test_the_thinnest_crop_has_all_its_renditions(crop):
    edited = draw_edited(saved(SCENE), Edit(90, crop=crop), NAMES, MARK, Point(0, 0))
    assert (edited.height, edited.width) == crop[2:]
    assert {opened(jpeg).size for jpeg in edited.renditions.values()} == {(crop[3], crop[2]), (1, 1)}


def test_an_edit_draws_what_an_upload_of_the_edited_picture_would():
    edit = Edit(270, "horizontal", (10, 5, 70, 50))
    expected = develop(saved(by_pillow(SCENE, edit), "PNG"), MARK)
    facts = expected.facts

    edited = draw_edited(saved(SCENE, "PNG"), edit, NAMES, MARK, facts.focal_point)

    assert (edited.thumbhash, edited.palette) == (facts.thumbhash, facts.palette)
    assert edited.renditions == expected.renditions


def test_examining_gives_the_facts_of_developing():
    assert examine(saved(SCENE)) == develop(saved(SCENE), MARK).facts


def test_a_crop_outside_the_picture_is_the_callers_mistake():
    with pytest.raises(ValueError, match="120 × 80"):
        largest(saved(SCENE), Edit(crop=(100, 0, 21, 10)))
