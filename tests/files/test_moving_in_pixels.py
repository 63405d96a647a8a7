"""The shared files whose pixels were once misread."""

import json

import pytest

from safelight_imaging import Mark, develop, full_size_jpeg
from tests.files.makers import FILES, needs_files
from tests.imaging.pictures import MARK, about, opened, quarters

FOLDER = FILES / "moving-in"
pytestmark = needs_files


def shared(name):
    return (FOLDER / name).read_bytes(), json.loads((FOLDER / "expected.json").read_text())[name]


@pytest.mark.parametrize(
    "name",
    [
        "export.jxl",
        "dng-jxl.dng",
        "last-block-short.jpg",
        "panorama.jpg",
        "arithmetic-large.jpg",
    ],
)
def test_a_file_has_its_size_colours_and_date(name):
    file, expected = shared(name)
    developed = develop(file, MARK)
    facts, whole = developed.facts, opened(full_size_jpeg(file))

    assert (facts.width, facts.height) == whole.size == (expected["width"], expected["height"])
    assert (facts.taken_at, facts.description.words.caption) == (
        expected.get("taken_at"),
        expected.get("caption"),
    )
    for picture in (opened(developed.renditions["500"]).reduce(8), whole.reduce(32)):
        assert quarters(picture) == about(list(map(tuple, expected["quarters"])), expected["tolerance"])
    assert min(opened(developed.renditions["watermark"]).size) >= expected.get(
        "watermark_short_side_at_least", 1
    )


def test_a_thai_name_is_not_marked_as_preview():
    file, expected = shared("mark-script.jpg")
    marks = (
        develop(file, Mark(expected[key])).renditions["watermark"]
        for key in ("text", "mark_differs_from_text")
    )
    assert len(set(marks)) == 2
