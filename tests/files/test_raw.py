import gc
import struct
import sys

import numpy as np
import pytest
from PIL import Image, ImageStat
from PIL.ExifTags import Base

from safelight_imaging import Point, UnreadableImage, develop, full_size_jpeg, redraw
from safelight_imaging.capture import camera, position, taken_at
from safelight_imaging.formats.raw_files import raw_media_type, tags_in
from tests.files.makers import FILES, dng, needs_files, retagged, tiff, xmp
from tests.imaging.pictures import MARK, QUARTERS, about, exif, opened, quartered, quarters, rendition, saved

RAW = FILES / "raw"
GRAIN = np.random.default_rng(1).integers(500, 3000, (128, 256), np.uint16)
MAGENTA = (255, 0, 255)


def magenta(size):
    """A preview that can't be taken for the sensor's picture."""
    return Image.new("RGB", size, MAGENTA)


@needs_files
@pytest.mark.parametrize(
    ("name", "size", "camera", "date"),
    [
        ("CRW.CRW", (2160, 1440), "Canon EOS D30", "2018-01-01T13:03:32"),
        ("colorchart.dng", (1734, 1156), "Canon EOS Kiss X4", None),
    ],
)
def test_a_real_file_has_its_true_size_camera_and_date(name, size, camera, date):
    developed = develop((RAW / name).read_bytes(), MARK)
    facts, largest = developed.facts, opened(developed.renditions["2000"])

    assert ((facts.width, facts.height), facts.camera, facts.taken_at) == (size, camera, date)
    assert largest.width == min(size[0], 2000)
    assert min(ImageStat.Stat(largest).stddev) > 25


@needs_files
@pytest.mark.parametrize("name", ["canon-r6.cr3", "sample.arw", "sample.cr2", "sample.dng", "sample.nef"])
def test_the_start_of_a_real_file_is_refused(name):
    with pytest.raises(UnreadableImage, match="RAW file is incomplete"):
        develop((RAW / "cut-short" / name).read_bytes(), MARK)


@needs_files
@pytest.mark.parametrize("name", ["CRW.CRW", "colorchart.dng"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.97])
@pytest.mark.parametrize("keeps_length", [False, True], ids=["cut", "ending in zeros"])
def test_a_real_file_that_lacks_its_end_is_refused(name, share, keeps_length):
    whole = (RAW / name).read_bytes()
    start = whole[: int(len(whole) * share)]

    with pytest.raises(UnreadableImage, match="incomplete"):
        develop(start.ljust(len(whole), b"\0") if keeps_length else start, MARK)


@needs_files
def test_the_boxes_of_a_cr3_give_its_date_camera_and_position():
    data = (RAW / "cut-short/canon-r6.cr3").read_bytes()
    tags = tags_in(data, raw_media_type(data))

    assert (taken_at(tags), camera(tags)) == ("2025-09-06T20:24:47", "Canon EOS R6")
    assert position(tags) == about((37.386505, -122.076462), 1e-6)  # As ExifTool reads it.


@pytest.mark.parametrize(
    "options", [{}, {"mosaic": False}, {"tile": (64, 64)}], ids=["mosaic", "linear", "tiled"]
)
def test_a_dng_without_a_preview_is_developed_in_its_own_colours(options):
    assert quarters(rendition(dng(**options))) == about(QUARTERS)


@pytest.mark.parametrize("preview", [None, quartered((256, 128))], ids=["sensor", "preview"])
@pytest.mark.parametrize(
    ("orientation", "order"), [(1, "0123"), (2, "1032"), (3, "3210"), (6, "2031"), (8, "1302")]
)
def test_a_raw_file_is_turned_upright(orientation, order, preview):
    developed = develop(dng(preview=preview, orientation=orientation), MARK)

    assert (developed.facts.width, developed.facts.height) == ((128, 256) if orientation > 4 else (256, 128))
    assert quarters(opened(developed.renditions["500"])) == about([QUARTERS[int(each)] for each in order])


def test_a_preview_is_used_only_if_it_is_large_enough_and_of_the_same_shape():
    assert quarters(rendition(dng(preview=magenta((256, 128))))) == about([MAGENTA] * 4)
    assert quarters(rendition(dng(preview=magenta((128, 64))))) == about(QUARTERS)
    assert quarters(rendition(dng(preview=magenta((256, 192))))) == about(QUARTERS)


@pytest.mark.parametrize("preview", [None, (2048, 1024)], ids=["at half size", "from its preview"])
def test_a_large_file_keeps_its_true_size(preview):
    developed = develop(dng((4000, 2000), preview and quartered(preview)), MARK)
    largest = opened(developed.renditions["2000"])

    assert (developed.facts.width, developed.facts.height, largest.size) == (4000, 2000, (2000, 1000))
    assert quarters(largest) == about(QUARTERS)


def raf(preview, size):
    """Fujifilm's container: a header of offsets, a JPEG, a table with the sensor's size, and its data."""
    table = struct.pack(">I4H4H", 2, 0x100, 4, *size[::-1], 0x121, 4, *size[::-1])
    parts, start, offsets = (preview, table, GRAIN[: size[1], : size[0]].tobytes()), 160, b""
    for part in parts:
        offsets, start = offsets + struct.pack(">2I", start, len(part)), start + len(part)
    return (b"FUJIFILMCCD-RAW 0201FF000000One".ljust(84, b"\0") + offsets).ljust(160, b"\0") + b"".join(parts)


def test_a_raf_is_described_by_its_preview():
    about_it = {Base.Make: "FUJIFILM", Base.Model: "One", Base.Orientation: 6}
    place = {1: "S", 2: (46.0, 30.0, 0.0), 3: "W", 4: (8.0, 15.0, 0.0)}
    tags = exif(about_it, {Base.DateTimeOriginal: "2024:07:14 10:42:07"}, place)
    file = raf(saved(quartered((256, 128)), exif=tags, xmp=xmp(xmp_Rating="3")), (256, 128))

    facts = develop(file, MARK).facts

    assert (facts.media_type, facts.width, facts.height) == ("image/x-fuji-raf", 128, 256)
    assert (facts.camera, facts.taken_at) == ("FUJIFILM One", "2024-07-14T10:42:07")
    assert (facts.latitude, facts.longitude, facts.description.words.rating) == (-46.5, -8.25, 3)
    with pytest.raises(UnreadableImage, match="incomplete"):
        develop(file[:-100], MARK)


@pytest.mark.parametrize(("make", "kind"), [("NIKON CORPORATION", "nikon-nef"), ("PENTAX", "pentax-pef")])
def test_a_tiff_is_raw_if_it_holds_a_mosaic_and_not_for_its_maker(make, kind):
    tags = [(Base.Make, "s", 0, make), (Base.Model, "s", 0, "One")]
    pattern = [(33421, "H", 2, (2, 2)), (33422, 1, 4, b"\0\1\1\2")]

    assert (
        develop(tiff(GRAIN, photometric=32803, extratags=tags + pattern), MARK).facts.media_type
        == f"image/x-{kind}"
    )
    assert develop(tiff(GRAIN, extratags=tags), MARK).facts.media_type == "image/tiff"


@pytest.mark.parametrize("file", [dng(), tiff(GRAIN)], ids=["DNG", "TIFF"])
def test_no_cycle_keeps_a_file_in_memory_after_it_is_drawn(file):
    """A warm function would hold several large files until the next collection."""
    held = sys.getrefcount(file)
    gc.disable()
    try:
        develop(file, MARK)
        still_held = sys.getrefcount(file)
    finally:
        gc.enable()

    assert still_held == held


def test_sensor_data_that_is_blank_is_refused():
    file = dng()

    with pytest.raises(UnreadableImage, match="incomplete"):
        develop(file[: -2 * 256 * 128] + bytes(2 * 256 * 128 - 2) + b"\1\1", MARK)


@pytest.mark.parametrize("missing", [2, 1000, 40_000])
def test_a_whole_preview_does_not_excuse_missing_sensor_data(missing):
    with pytest.raises(UnreadableImage, match="incomplete"):
        develop(dng(preview=magenta((256, 128)))[:-missing], MARK)


def test_a_file_that_has_only_its_smaller_preview_to_give_is_refused_unless_it_is_stored():
    """As with Nikon's High Efficiency files, LibRaw opens it and then can't unpack it."""
    smaller, whole = (
        retagged(dng((2200, 1100), quartered(size)), 259, 1, 9) for size in ((2000, 1000), (2200, 1100))
    )

    with pytest.raises(UnreadableImage, match="a compression that can't be read"):
        develop(smaller, MARK)
    assert quarters(opened(redraw(smaller, ["500"], MARK, Point(0, 0))["500"])) == about(QUARTERS)
    assert develop(whole, MARK).facts.width == opened(full_size_jpeg(whole)).width == 2200
