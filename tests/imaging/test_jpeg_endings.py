"""Each way to code a JPEG, with each way for its file to end."""

from ctypes import byref, c_size_t, c_void_p, string_at

import pytest
from PIL import Image, ImageChops, ImageFilter, ImageStat

from safelight_imaging import Edit, Point, UnreadableImage, draw_edited, examine, full_size_jpeg, redraw
from tests.imaging.jxl import LIBRARY
from tests.imaging.pictures import MARK, QUARTERS, about, noise, opened, quartered, quarters

END = b"\xff\xd9"
SCENE = Image.blend(quartered((320, 240)), noise((320, 240)).filter(ImageFilter.BoxBlur(1)), 0.4)
CODINGS = [
    *("", "RESTART", "PROGRESSIVE", "PROGRESSIVE RESTART"),
    *("ARITHMETIC", "ARITHMETIC RESTART", "ARITHMETIC PROGRESSIVE"),
]
each_coding = pytest.mark.parametrize("coding", CODINGS)
each_ending = pytest.mark.parametrize(
    "ending", [b"", END, bytes(5000), b"\xff" * 100], ids=["nothing", "end marker", "zeros", "ones"]
)


def coded(picture, coding, quality=90):
    """Pillow writes no arithmetic coding. The TurboJPEG that is built into pylibjxl does."""
    LIBRARY.tj3Init.restype = c_void_p
    encoder, start, size = c_void_p(LIBRARY.tj3Init(0)), c_void_p(), c_size_t()
    quality_setting, subsampling, switches = 3, 4, {"PROGRESSIVE": 12, "ARITHMETIC": 14, "RESTART": 19}
    for setting in {quality_setting: quality, subsampling: 2 * (quality < 100)}.items():
        LIBRARY.tj3Set(encoder, *setting)
    for name in coding.split():
        LIBRARY.tj3Set(encoder, switches[name], 1)
    LIBRARY.tj3Compress8(
        encoder, picture.tobytes(), picture.width, 0, picture.height, 0, byref(start), byref(size)
    )
    file = string_at(start, size.value)
    LIBRARY.tj3Free(start)
    LIBRARY.tj3Destroy(encoder)
    frames = (b"\xff\xc9", b"\xff\xca") if "ARITHMETIC" in coding else (b"\xff\xc0", b"\xff\xc2")
    assert frames["PROGRESSIVE" in coding] in file
    assert (b"\xff\xdd" in file) == ("RESTART" in coding)
    return file


@each_coding
@each_ending
def test_a_jpeg_that_lacks_a_few_bytes_is_accepted(coding, ending):
    whole = coded(SCENE, coding)
    short = whole[:-6] + ending

    assert examine(short).width == 320
    difference = ImageChops.difference(*(opened(full_size_jpeg(each)) for each in (short, whole)))
    assert max(ImageStat.Stat(difference).mean) < 0.2


@each_coding
@each_ending
def test_half_a_jpeg_is_refused(coding, ending):
    whole = coded(SCENE, coding)
    for share in (0.3, 0.4, 0.5):
        with pytest.raises(UnreadableImage, match="incomplete"):
            examine(whole[: int(len(whole) * share)] + ending)


@each_coding
@pytest.mark.parametrize("border", ["white", (128, 128, 128)])
def test_a_whole_jpeg_may_end_in_one_colour(coding, border):
    picture = SCENE.copy()
    picture.paste(border, (0, 160, 320, 240))
    whole = coded(picture, coding)
    assert examine(whole).thumbhash == examine(whole[:-2]).thumbhash


def test_half_a_progressive_jpeg_that_was_once_accepted_is_still_drawn():
    whole = coded(SCENE, "PROGRESSIVE")
    assert (
        opened(redraw(whole[: len(whole) // 2] + END, ["500"], MARK, Point(0, 0))["500"]).size == SCENE.size
    )


@pytest.mark.parametrize("coding", ["ARITHMETIC", "ARITHMETIC PROGRESSIVE"])
def test_an_arithmetic_jpeg_is_read_whatever_its_length(coding):
    file = coded(Image.blend(quartered((1800, 1200)), noise((1800, 1200)), 0.2), coding, 100)
    turned = draw_edited(file, Edit(rotate=180), ["500"], MARK, Point(0, 0)).renditions["500"]
    expected = [tuple(0.8 * part + 25 for part in colour) for colour in QUARTERS]

    assert len(file) > 4 * 2**20
    assert examine(file).width == 1800
    assert quarters(opened(turned).reduce(8))[::-1] == about(expected)
    assert quarters(opened(full_size_jpeg(file)).reduce(30)) == about(expected)
