import random
import struct

import numpy as np
import pylibjxl
import pytest
from PIL.ExifTags import Base

from safelight_imaging import (
    Edit,
    ImageTooLarge,
    Point,
    UnreadableImage,
    describe,
    develop,
    draw_edited,
    full_size_jpeg,
    peak_memory,
)
from safelight_imaging.profiles import adobe_rgb
from tests.files.makers import light_of, xmp
from tests.imaging.jxl import HLG, LINEAR, P3, PQ, jxl, jxl_dng
from tests.imaging.pictures import (
    MARK,
    QUARTERS,
    WHITE,
    about,
    exif,
    middle,
    noise,
    opened,
    quartered,
    quarters,
    rendition,
    saved,
)

PIXELS = np.asarray(quartered())
DEEP = PIXELS.astype(np.uint16) * 257
both_ways = pytest.mark.parametrize("lossy", [False, True], ids=["lossless", "lossy"])


def flat(*values, kind=np.uint8):
    return np.full((16, 16, len(values)), values, kind)


@both_ways
@pytest.mark.parametrize(
    "pixels", [PIXELS, DEEP, (PIXELS / 255).astype(np.float32)], ids=["8", "16", "float"]
)
def test_every_depth_is_read(pixels, lossy):
    assert quarters(rendition(jxl(pixels, lossy=lossy))) == about(QUARTERS)


@pytest.mark.parametrize(("boxes", "start"), [(None, b"\xff\x0a"), ({b"note": b"1234"}, b"\0\0\0\x0cJXL ")])
def test_it_is_read_bare_and_in_its_container(boxes, start):
    facts = develop(file := jxl(PIXELS, boxes=boxes), MARK).facts
    assert file.startswith(start)
    assert (facts.media_type, facts.width, facts.height) == ("image/jxl", 128, 64)


@pytest.mark.parametrize(
    ("orientation", "order"),
    list(enumerate(["0123", "1032", "3210", "2301", "0213", "2031", "3120", "1302"], 1)),
)
def test_its_own_orientation_overrules_its_exif(orientation, order):
    file = jxl(PIXELS, orientation=orientation, boxes={b"Exif": bytes(4) + exif({274: 3})[6:]})
    drawn = opened(full_size_jpeg(file))
    assert drawn.size == ((64, 128) if orientation > 4 else (128, 64))
    assert quarters(drawn) == about([QUARTERS[int(each)] for each in order])


@both_ways
@pytest.mark.parametrize(
    ("values", "colour"),
    [((90,), (90, 90, 90)), ((0, 128), (127, 127, 127)), ((200, 0, 0, 0), WHITE)],
    ids=["grey", "grey and alpha", "clear"],
)
def test_grey_is_read_and_transparency_lies_on_white(values, colour, lossy):
    assert middle(rendition(jxl(flat(*values), lossy=lossy))) == about(colour)


@both_ways
@pytest.mark.parametrize(
    ("pixels", "colours", "in_srgb"),
    [
        (flat(200, 100, 50), P3, (215, 93, 31)),
        (flat(200, 100, 50), adobe_rgb(), (227, 100, 42)),
        (flat(99, 99, 99, kind=np.uint16), LINEAR, (5, 5, 5)),  # Black, were it cut to 8 bits first.
        (flat(99, 65535, kind=np.uint16), LINEAR, (5, 5, 5)),
        (flat(*[28_800] * 3, kind=np.uint16), PQ, (135, 135, 135)),  # 50 nits
        (flat(*[32_768] * 3, kind=np.uint16), HLG, (137, 137, 137)),
    ],
    ids=["P3", "a profile", "linear", "linear grey and alpha", "PQ", "HLG"],
)
def test_colours_are_brought_to_srgb(pixels, colours, in_srgb, lossy):
    assert middle(rendition(jxl(pixels, colours=colours, lossy=lossy))) == about(in_srgb, 3)


def test_an_animation_gives_its_first_frame_and_is_given_more_memory():
    animation = jxl(PIXELS, PIXELS[::-1])
    assert quarters(rendition(animation)) == about(QUARTERS)
    assert peak_memory(animation) > peak_memory(jxl(PIXELS)) + 30 * 128 * 64


def test_a_recompressed_jpeg_keeps_its_orientation_and_words():
    original = saved(quartered().rotate(180), exif=exif({274: 3, 271: "Lumen"}), xmp=xmp(dc_creator="Odile"))
    developed = develop(pylibjxl.jpeg_to_jxl(original), MARK)
    assert quarters(opened(developed.renditions["500"])) == about(QUARTERS)
    assert (developed.facts.camera, developed.facts.description.words.creator) == ("Lumen", "Odile")


@pytest.mark.parametrize("brotli", [False, True])
def test_exif_and_xmp_are_read(brotli):
    tags = exif(
        {},
        {Base.DateTimeOriginal: "2025:04:19 09:12:44"},
        {1: "N", 2: (46.0, 30.0, 0.0), 3: "E", 4: (8.0, 0.0, 0.0)},
    )
    boxes = {b"Exif": struct.pack(">I", 6) + tags, b"xml ": xmp(dc_description="Ferry")}
    said = describe(file := jxl(PIXELS, boxes=boxes, brotli=brotli))
    assert (b"brob" in file) == brotli
    assert (said.taken_at, said.latitude, said.words.caption) == ("2025-04-19T09:12:44", 46.5, "Ferry")


def test_broken_or_swollen_metadata_refuses_no_photo():
    file = jxl(PIXELS, boxes={b"Exif": b"not EXIF at all", b"xml ": bytes(20 * 2**20)}, brotli=True)
    at = file.index(b"brobExif") + 8
    for each in (file, file[:at] + b"\xff" * 6 + file[at + 6 :]):
        assert quarters(rendition(each)) == about(QUARTERS)


def test_a_crop_is_drawn():
    drawn = draw_edited(jxl(PIXELS), Edit(crop=(64, 32, 64, 32)), ["500"], MARK, Point(0, 0))
    assert middle(opened(drawn.renditions["500"])) == about(QUARTERS[3])


@both_ways
@pytest.mark.parametrize("share", [0.0005, 0.5, 0.99])
def test_a_file_that_is_cut_short_is_refused(share, lossy):
    file = jxl(np.asarray(noise((96, 96))), lossy=lossy)
    with pytest.raises(UnreadableImage, match=r"This JPEG XL file is .*incomplete"):
        develop(file[: int(len(file) * share)], MARK)


def test_stray_bytes_give_a_photo_or_a_reason():
    chance, refusals = random.Random(2), 0
    for _ in range(40):
        file = bytearray(jxl(np.asarray(noise((24, 24))), lossy=True))
        file[chance.randrange(6, 100)] = chance.randrange(256)
        try:
            assert len(develop(bytes(file), MARK).renditions) == 8
        except UnreadableImage:
            refusals += 1
    assert refusals


def test_too_many_pixels_are_refused_from_the_header():
    # Its bits, from the lowest: not small, a height in 18 bits, square, and all else as by default.
    header = (2 << 1 | 11_999 << 3 | 1 << 21 | 0b11 << 24).to_bytes(4, "little")
    with pytest.raises(ImageTooLarge, match=r"12000 × 12000 pixels.*120 megapixels for JPEG XL"):
        peak_memory(b"\xff\x0a" + header + bytes(20))


def by_colour(mosaic):
    return np.block([[mosaic[row::2, column::2] for column in (0, 1)] for row in (0, 1)])


SQUARED = struct.pack(">5I9I3d", 1, 8, 0x01030000, 0, 60, 0, 0, 128, 256, 0, 3, 1, 1, 2, 0, 0, 1)
TABLE = (light_of(np.arange(1024) * 255 / 1023) * 65535).astype(np.uint16)
DNGS = {
    "linear": {},
    "big-endian": {"byteorder": ">"},
    "mosaic": {"mosaic": True},
    "interleaved": {"mosaic": True, "stored": by_colour, "tags": [(50975, "H", 1, 2), (52547, "H", 1, 2)]},
    "12 bits": {"bits": 12, "tags": [(50717, "H", 3, (4095,) * 3)]},
    "12 bits, stretched": {"bits": 12},
    "with a table": {
        "stored": lambda sensor: np.searchsorted(TABLE, sensor).astype(np.uint16),
        "tags": [(50712, "H", 1024, TABLE.tolist())],
    },
    "on a curve": {
        "stored": lambda sensor: (np.sqrt(sensor / 65535) * 65535).astype(np.uint16),
        "tags": [(51009, 7, len(SQUARED), SQUARED)],
    },
    "floats": {"stored": lambda sensor: (sensor / 65535).astype(np.float32)},
}


@pytest.mark.parametrize("options", DNGS.values(), ids=DNGS)
def test_a_dng_in_jpeg_xl_is_developed(options):
    assert quarters(opened(full_size_jpeg(jxl_dng(**options)))) == about(QUARTERS)


def test_a_dng_with_a_damaged_tile_is_refused():
    with pytest.raises(UnreadableImage, match="damaged"):
        develop(jxl_dng().replace(b"\xff\x0a", b"\xff\x0b", 1), MARK)
