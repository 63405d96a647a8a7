import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageStat, features

from safelight.model.brands import Brand
from safelight_imaging.watermark.fonts import ASSETS, EM, font_with
from safelight_imaging.watermark.lettering import drawable, lettering, wrapped
from safelight_imaging.watermark.right_to_left import as_displayed

NEWER = {
    "Thai": "ล่องแก่งสายน้ำ",
    "Lao": "ຮ້ານຖ່າຍຮູບນ້ຳ",
    "Khmer": "ស្ទូឌីយោ",
    "Myanmar": "မြန်မာဓာတ်ပုံ",
    "Devanagari": "किशोरस्टूडियो",
    "Bengali": "শ্রীকৃষ্ণ।",
    "Gurmukhi": "ਪ੍ਰੀਤਸਟੂਡੀਓ",
    "Gujarati": "સ્ટુડિયો",
    "Oriya": "ଶ୍ରୀଷ୍ଟୁଡିଓ",
    "Tamil": "புகைப்படக்",
    "Telugu": "శ్రీస్టూడియో",
    "Kannada": "ಶ್ರೀಸ್ಟುಡಿಯೋ",
    "Malayalam": "സ്റ്റുഡിയോ",
    "Sinhala": "ශ්\u200dරීලංකා",
    "Tibetan": "འབྲུག་པར་ཁང",
    "Ethiopic": "ስቱዲዮ",
    "Thaana": "ދިވެހި",
}
NAMES = NEWER | {"Arabic": "السَّلام", "Hebrew": "שָׁלוֹם"}


@pytest.mark.parametrize("script", NAMES)
def test_a_name_is_drawn_whole_in_its_scripts_font(script):
    assert drawable(NAMES[script]) == NAMES[script]
    assert script in font_with(NAMES[script][0])


@pytest.mark.skipif(not features.check("raqm"), reason="Pillow finds no FriBiDi, so it can't shape text")
@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_a_name_looks_as_pillow_shapes_it(name):
    sheet = Image.new("L", (12 * EM, 4 * EM))
    font = ImageFont.truetype(ASSETS / font_with(name[0]), EM, layout_engine=ImageFont.Layout.RAQM)
    ImageDraw.Draw(sheet).text((EM, EM), name, 255, font, language="und")
    expected, drawn = sheet.crop(sheet.getbbox()), lettering(name)

    assert drawn.size == pytest.approx(expected.size, abs=5)
    assert (
        ImageStat.Stat(ImageChops.difference(drawn.resize((40, 10)), expected.resize((40, 10)))).mean[0] < 10
    )


def test_letters_join_and_stack():
    assert lettering("क्ष").width < 0.7 * lettering("कष").width
    assert lettering("ببب").width < 0.8 * lettering("ب\u200cب\u200cب").width
    assert lettering("น้ำ").height > 1.15 * lettering("น้า").height


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("אבג 12.5 (דה) Sea Co", "Sea Co )הד( 12.5 גבא"),  # HarfBuzz mirrors the brackets.
        ("Sea אב גד Co", "Sea דג בא Co"),
        ("Sea אב 24 Co", "Sea 24 בא Co"),
        ("אב Sea (Co)", "Sea (Co) בא"),
        ("24 אב!", "!בא 24"),
    ],
)
def test_each_part_of_a_name_reads_its_own_way(line, shown):
    assert as_displayed(line) == shown


def test_a_line_breaks_at_a_space_and_never_within_a_syllable():
    assert wrapped(f"{NAMES['Thai'] * 4} สาขาแม่แตง") == [NAMES["Thai"] * 4, "สาขาแม่แตง"]
    for syllable in ("เก้า", "स्त्री"):
        assert {line.replace(syllable, "") for line in wrapped(syllable * 60)} == {""}


def test_the_core_knows_which_names_were_once_left_out():
    for name in (*NAMES.values(), "Café", "東京 서울", "ფოტო"):
        brand = Brand(id="", organisation_id=1, name=f"{name} Co", created_at=0)
        assert brand.was_once_left_out == (name in NEWER.values())
