from itertools import product

import pytest
from PIL import Image, ImageChops, ImageStat

from safelight_imaging import Mark, UnreadableImage, develop, prepare_logo, preview
from safelight_imaging.watermark import watermarked
from safelight_imaging.watermark.lettering import drawable, lettering
from tests.imaging.pictures import (
    MARK,
    QUARTERS,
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


def change(mark, size=(1000, 667), background="grey"):
    photo = Image.new("RGB", size, background)
    return ImageChops.difference(watermarked(photo, mark), photo).convert("L")


def logo(colour, size=(300, 200)):
    return prepare_logo(saved(Image.new("RGBA", size, colour), "PNG"))


@pytest.mark.parametrize("size", [(1000, 667), (333, 500), (1000, 120), (1800, 300), (300, 2400)])
@pytest.mark.parametrize("mark", [MARK, Mark("J"), Mark("", logo(RED))], ids=["name", "letter", "logo"])
def test_no_crop_escapes_a_tiled_mark(size, mark):
    changed, side = change(mark, size), min(*size, max(size) // 4)
    for left, top in product(*(range(0, length - side + 1, 15) for length in size)):
        assert changed.crop((left, top, left + side, top + side)).getextrema()[1] > 20


@pytest.mark.parametrize("background", ["white", "black", "grey"])
@pytest.mark.parametrize(
    "mark", [MARK, Mark("", logo("white")), Mark("", logo("black"))], ids=["name", "white", "black"]
)
def test_the_mark_shows_on_any_background(background, mark):
    assert sum(change(mark, background=background).histogram()[40:]) > 4000


@pytest.mark.parametrize(
    ("placement", "cell"),
    [
        ("top-left", (0, 0)),
        ("top-right", (2, 0)),
        ("centre", (1, 1)),
        ("bottom-left", (0, 2)),
        ("bottom-right", (2, 2)),
    ],
)
def test_a_single_mark_stands_whole_where_it_is_told(placement, cell):
    left, top, right, bottom = change(Mark("Riverside", placement=placement), (900, 600)).getbbox()
    assert ((left + right) // 600, (top + bottom) // 400) == cell
    assert min(left, top, 900 - right, 600 - bottom) > 10


def test_the_mark_is_scaled_to_the_photo():
    mark = Mark("Riverside", placement="centre")
    large, small = change(mark, (1000, 600)).getbbox(), change(mark, (500, 300)).getbbox()
    assert large == pytest.approx([2 * edge for edge in small], abs=5)


def test_opacity_sets_the_marks_strength():
    none, half, full = (
        ImageStat.Stat(change(Mark("Riverside", opacity=share))).sum[0] for share in (0, 0.5, 1)
    )
    assert none == 0
    assert half == pytest.approx(full / 2, rel=0.1)


def test_only_the_two_watermark_renditions_carry_the_mark():
    data = saved(quartered((400, 300)))
    one, other = (develop(data, Mark(text)).renditions for text in ("One", "Other"))
    assert [name for name in one if one[name] != other[name]] == ["watermark", "watermark_small"]


def test_a_brands_mark_is_drawn_once(monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "safelight_imaging.watermark.stamp.lettering", lambda text: drawn.append(text) or lettering(text)
    )
    for size in ((300, 200), (200, 300), (300, 200)):
        develop(saved(quartered(size)), Mark("Drawn once"))
    assert drawn == ["Drawn once"]


@pytest.mark.parametrize(
    "name",
    [
        "Café Łódź © 2024",
        "Nhiếp ảnh Hạ Long",
        "Φωτογραφία",
        "Фотостудія",
        "東京写真館 フォト",
        "北京摄影",
        "서울 사진관",
        "استوديو",
        "عکس\u200cها",
        "צילום",
        "Լուսանկար",
        "ფოტო",
    ],
)
def test_names_in_many_scripts_are_drawn_whole(name):
    assert drawable(name) == name


@pytest.mark.parametrize(
    ("name", "drawn"),
    [
        ("Raft 📷 Co", "Raft Co"),
        ("Cafe\u0301\tdu\nLac\u200b\0", "Café du Lac"),
        ("𝐁𝐨𝐥𝐝", "Bold"),
        ("ᏣᎳᎩ Studio", "Studio"),
        ("ᏣᎳᎩ", "PREVIEW"),
        ("Raft 👩\u200d👧", "Raft"),
        (" ", "PREVIEW"),
    ],
)
def test_what_the_fonts_lack_is_never_drawn_as_a_box(name, drawn):
    assert lettering(name).tobytes() == lettering(drawn).tobytes()
    assert drawable(name) == drawn


def test_a_very_long_name_is_wrapped_and_cut():
    width, height = lettering("Adventure " * 200).size
    assert 3 < width / height < 8


def test_a_logo_larger_than_the_photo_is_scaled_to_it():
    left, top, right, bottom = change(
        Mark("", logo(RED, (3000, 2000)), placement="top-left"), (200, 150)
    ).getbbox()
    assert 10 < right - left < 60
    assert (right - left) / (bottom - top) == pytest.approx(1.5, abs=0.15)


@pytest.mark.parametrize("size", [(1, 1), (1000, 1), (2, 1000)])
@pytest.mark.parametrize("placement", ["tiled", "centre"])
def test_even_a_sliver_is_marked(size, placement):
    assert change(Mark("", logo(RED), placement=placement), size).getbbox()


def test_a_logo_keeps_its_transparency_and_loses_its_empty_margin():
    sheet = Image.new("RGBA", (400, 400))
    sheet.paste((*RED, 128), (100, 150, 300, 250))
    prepared = opened(prepare_logo(saved(sheet, "WEBP", lossless=True)))
    assert (prepared.format, prepared.size, middle(prepared)) == ("PNG", (200, 100), (*RED, 128))


def test_a_logo_is_turned_upright():
    assert quarters(opened(prepare_logo(saved(quartered().rotate(180), exif=exif({274: 3}))))) == about(
        QUARTERS
    )


def test_any_logo_fits_250_kb():
    assert len(prepare_logo(saved(noise((620, 620), "RGBA"), "TIFF"))) <= 250_000


def test_a_logo_that_would_mark_nothing_is_refused():
    with pytest.raises(UnreadableImage, match="wholly transparent"):
        logo((0, 0, 0, 0))


@pytest.mark.parametrize("settings", [{"placement": "middle"}, {"opacity": 1.5}, {"opacity": float("nan")}])
def test_a_mark_refuses_meaningless_settings(settings):
    with pytest.raises(ValueError, match="must be"):
        Mark("Riverside", **settings)


def test_the_preview_shows_the_mark_on_light_and_dark():
    bare, marked = (opened(preview(Mark("Riverside", opacity=opacity))) for opacity in (0, 0.5))
    darkest, lightest = bare.convert("L").getextrema()
    assert (marked.format, marked.size) == ("JPEG", (900, 600))
    assert darkest < 30 < 240 < lightest
    assert ImageChops.difference(bare, marked).convert("L").getextrema()[1] > 80
