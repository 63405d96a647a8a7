import struct

import pytest
from PIL import Image

from safelight_imaging import UnreadableImage, develop
from tests.imaging.heic import heic
from tests.imaging.pictures import (
    BLACK,
    MARK,
    QUARTERS,
    WHITE,
    about,
    middle,
    opened,
    png_chunk,
    quartered,
    quarters,
    raw_png,
    rendition,
    saved,
)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "HEIC", "AVIF", "TIFF", "GIF"])
def test_each_format_is_told_by_its_content(format):
    developed = develop(heic() if format == "HEIC" else saved(quartered(), format), MARK)
    assert developed.facts.media_type == f"image/{format.lower()}"
    assert quarters(opened(developed.renditions["500"])) == about(QUARTERS)


@pytest.mark.parametrize(
    "options",
    [{"compression": name} for name in ("tiff_lzw", "tiff_adobe_deflate", "packbits", "jpeg")]
    + [{"big_tiff": True}],
    ids=str,
)
def test_tiff_is_read_however_it_is_packed(options):
    assert quarters(rendition(saved(quartered(), "TIFF", **options))) == about(QUARTERS)


@pytest.mark.parametrize("format", ["BMP", "PPM", "ICO", "TGA", "PCX", "EPS", "JPEG2000"])
def test_no_other_decoder_can_be_reached(format):
    with pytest.raises(UnreadableImage, match="not a JPEG, PNG, WebP, HEIC, AVIF, JPEG XL, TIFF or GIF"):
        develop(saved(quartered(), format), MARK)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (b"Dear customer,", "not a JPEG"),
        (b"%PDF-1.7", "a PDF"),
        (b"\0\0\0\x14ftypqt  \0\0\0\0qt  ", "a video"),
        (b'<?xml version="1.0"?>\n<svg>', "an SVG"),
        (b"\0\0\0\x18ftypcrx \0\0\0\x01crx isom", "RAW"),
        (b"II*\0\x10\0\0\0CR\x02\0", "RAW"),
        (saved(quartered(), "TIFF", tiffinfo={50706: b"\1\4\0\0"}), "RAW"),
    ],
    ids=["empty", "text", "pdf", "mov", "svg", "cr3", "cr2", "dng"],
)
def test_a_refusal_says_what_the_file_is(data, reason):
    with pytest.raises(UnreadableImage, match=reason):
        develop(data, MARK)


@pytest.mark.parametrize("format", ["MPO", "GIF", "PNG", "WEBP", "AVIF", "TIFF"])
def test_a_file_of_several_pictures_gives_its_first(format):
    data = saved(quartered(), format, save_all=True, append_images=[Image.new("RGB", (128, 64))])
    assert opened(data).n_frames == 2
    assert quarters(rendition(data)) == about(QUARTERS)


@pytest.mark.parametrize(
    ("mode", "value", "format"),
    [
        ("I;16", 0x4040, "PNG"),
        ("I;16", 0x4040, "TIFF"),
        ("I;16B", 0x4040, "TIFF"),
        ("I", 0x4040, "TIFF"),
        ("F", 0.25, "TIFF"),
    ],
)
def test_deep_grey_is_scaled_not_clipped(mode, value, format):
    assert middle(rendition(saved(Image.new(mode, (16, 16), value), format))) == about((64, 64, 64), 1)


def test_16_bit_colour_is_scaled_not_clipped():
    data = raw_png((8, 8), 16, 2, [struct.pack(">3H", 0xC8C8, 0x6464, 0x2828) * 8] * 8)
    assert middle(rendition(data)) == about((200, 100, 40), 2)


@pytest.mark.parametrize(("format", "options"), [("PNG", {}), ("TIFF", {"compression": "group4"})])
def test_a_one_bit_scan_shrinks_to_greys(format, options):
    hatching = Image.frombytes("1", (2400, 16), b"\xaa" * 4800)
    assert middle(rendition(saved(hatching, format, **options))) == about((128, 128, 128))


def half_clear(mode, ink, clear):
    image = Image.new(mode, (64, 16), ink)
    image.paste(Image.new(mode, (32, 16), clear), (32, 0))
    if mode.startswith("P"):
        image.putpalette([0, 0, 0, 200, 40, 40])
    return image


HALF_CLEAR = {
    **{
        f"RGBA {format}": saved(half_clear("RGBA", "black", (200, 0, 0, 0)), format)
        for format in ("PNG", "WEBP", "AVIF", "TIFF")
    },
    "LA": saved(half_clear("LA", (0, 255), (90, 0)), "PNG"),
    "PA": saved(half_clear("PA", (0, 255), (1, 0)), "TIFF"),
    "palette PNG": saved(half_clear("P", 0, 1), "PNG", transparency=b"\xff\x00"),
    "palette GIF": saved(half_clear("P", 0, 1), "GIF", transparency=1),
    "RGB key": saved(half_clear("RGB", "black", (200, 0, 0)), "PNG", transparency=(200, 0, 0)),
    "grey key": saved(half_clear("L", 0, 90), "PNG", transparency=90),
    "16-bit grey key": saved(half_clear("I;16", 0, 9000), "PNG", transparency=9000),
    "2-bit grey key": raw_png((64, 16), 2, 0, [bytes(8) + b"\x55" * 8] * 16, png_chunk(b"tRNS", b"\0\1")),
    "16-bit RGB key": raw_png(
        (64, 16), 16, 2, [bytes(192) + b"\x40\1" * 96] * 16, png_chunk(b"tRNS", b"\x40\1" * 3)
    ),
}


@pytest.mark.parametrize("kind", HALF_CLEAR)
def test_transparency_becomes_white(kind):
    assert quarters(rendition(HALF_CLEAR[kind]))[:2] == about([BLACK, WHITE])


def test_partial_transparency_is_blended_with_white():
    assert middle(rendition(saved(Image.new("RGBA", (8, 8), (0, 0, 0, 64)), "PNG"))) == about((191,) * 3, 2)
