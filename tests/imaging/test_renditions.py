from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from safelight_imaging import Mark, Point, develop, redraw
from safelight_imaging.profiles import adobe_rgb
from tests.imaging.pictures import (
    BLUE,
    GREEN,
    MARK,
    RED,
    about,
    exif,
    middle,
    noise,
    opened,
    quartered,
    quarters,
    saved,
)

NAMES = ["2000", "1000", "500", "1000_square", "500_square", "150_square", "watermark", "watermark_small"]
PANORAMAS = {(4400, 1100): (1200, 300), (30_000, 3): (6000, 1), (1, 9000): (1, 6000)}


@pytest.mark.parametrize(
    ("size", "wholes", "squares"),
    [
        ((4001, 2667), [(2000, 1333), (1000, 667), (500, 333)], [1000, 500, 150]),
        ((1200, 1800), [(1200, 1800), (667, 1000), (333, 500)], [1000, 500, 150]),
        ((4400, 1100), [(2000, 500), (1000, 250), (500, 125)], [1000, 500, 150]),
        ((640, 480), [(640, 480), (640, 480), (500, 375)], [480, 480, 150]),
        ((30_000, 3), [(2000, 1), (1000, 1), (500, 1)], [3, 3, 3]),
        ((1, 9000), [(1, 2000), (1, 1000), (1, 500)], [1, 1, 1]),
        ((1, 1), [(1, 1)] * 3, [1, 1, 1]),
    ],
)
def test_renditions_have_their_sizes_and_are_never_enlarged(size, wholes, squares):
    developed = develop(saved(Image.new("RGB", size, GREEN)), MARK)
    expected = [*wholes, *((side, side) for side in squares), PANORAMAS.get(size, wholes[1]), wholes[2]]
    pictures = {name: opened(data) for name, data in developed.renditions.items()}
    assert {name: picture.size for name, picture in pictures.items()} == dict(
        zip(NAMES, expected, strict=True)
    )
    assert middle(pictures["500"]) == middle(pictures["150_square"]) == about(GREEN)
    assert developed.facts.focal_point == (size[0] // 2, size[1] // 2)


@pytest.mark.parametrize("mode", ["RGB", "L", "CMYK"])
def test_renditions_are_rgb_jpegs_that_carry_nothing_of_the_original(mode):
    tags = exif({271: "secret"}, gps={1: "N", 2: (1.0, 2.0, 3.0)})
    data = saved(quartered().convert(mode), exif=tags, comment="secret", xmp=b"secret")
    for rendition in develop(data, MARK).renditions.values():
        assert (opened(rendition).format, opened(rendition).mode) == ("JPEG", "RGB")
        assert [segment for segment, _ in opened(rendition).applist] == ["APP0"]


@pytest.mark.parametrize(
    ("along", "colour"), [(-50, RED), (10, RED), (900, GREEN), (1790, BLUE), (10**6, BLUE)]
)
@pytest.mark.parametrize("tall", [False, True])
def test_squares_follow_the_focal_point_as_far_as_the_edge(along, colour, tall):
    thirds = Image.frombytes("RGB", (3, 1), bytes(RED + GREEN + BLUE)).resize((1800, 600), 0)
    data = saved(thirds.transpose(Image.Transpose.TRANSPOSE) if tall else thirds)
    squares = redraw(data, NAMES[3:6], MARK, Point(300, along) if tall else Point(along, 300))
    assert [quarters(opened(square)) for square in squares.values()] == [about([colour] * 4)] * 3


def test_redraw_makes_only_what_is_named_and_just_as_develop_did():
    data = saved(noise((1100, 700)))
    developed = develop(data, MARK)
    for name in NAMES:
        assert redraw(data, [name], MARK, developed.facts.focal_point) == {name: developed.renditions[name]}


def test_redraw_refuses_an_unknown_name():
    with pytest.raises(ValueError, match="No such rendition: huge"):
        redraw(saved(quartered()), ["500", "huge"], MARK, Point(0, 0))


def test_threads_get_the_same_results_as_one_alone():
    files = [saved(noise((600 + step, 400)), icc_profile=adobe_rgb()) for step in range(12)]
    mark = Mark("Threads 東京")
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda data: develop(data, mark), files))
    assert together == [develop(data, mark) for data in files]


@pytest.mark.parametrize(
    ("size", "preview"),
    [
        ((400, 2400), (300, 1800)),
        ((4000, 400), (3000, 300)),
        ((1500, 200), (1500, 200)),
        ((1100, 330), (1000, 300)),
    ],
)
def test_a_panoramas_preview_has_300_pixels_on_its_short_side_if_the_photo_has(size, preview):
    assert (
        opened(redraw(saved(quartered(size)), ["watermark"], MARK, Point(0, 0))["watermark"]).size == preview
    )
