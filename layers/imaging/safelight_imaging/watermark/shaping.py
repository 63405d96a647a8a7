"""Draws a line whose letters join, stack or change places, as HarfBuzz shapes it."""

from itertools import groupby

import uharfbuzz as harfbuzz
from PIL import Image

from .fonts import ASSETS, EM, PLAIN_FONTS, font_with, has, stroke_of
from .right_to_left import from_left_to_right, levels_of

_FINE = 64  # HarfBuzz counts in whole units, so there are this many to a pixel.


def shaped_line(line: str, from_right: bool) -> Image.Image:
    """A mask that is four ems high, with an em to spare at each end."""
    kinds = zip(levels_of(line, from_right), _fonts_for(line), strict=True)
    runs, start = [], 0
    for (level, name), letters in groupby(kinds):
        runs.append((level, (name, start, length := len(list(letters)))))
        start += length
    pen, x = harfbuzz.RasterDraw(), EM * _FINE
    pen.scale_factor = (_FINE, _FINE)
    for level, (name, start, length) in from_left_to_right(runs):
        font, glyphs = _font(name), harfbuzz.Buffer()
        glyphs.add_codepoints([ord(letter) for letter in line], start, length)
        glyphs.direction = "rtl" if level % 2 else "ltr"
        glyphs.language = "und"  # Or the machine's own would choose among a font's local forms.
        glyphs.guess_segment_properties()
        harfbuzz.shape(font, glyphs)
        for glyph, place in zip(glyphs.glyph_infos, glyphs.glyph_positions, strict=True):
            if glyph.codepoint:
                pen.transform = (1, 0, 0, 1, x + place.x_offset, place.y_offset)
                pen.draw_glyph(font, glyph.codepoint)
                x += place.x_advance
    size = x // _FINE + EM, 4 * EM
    pen.extents = harfbuzz.RasterExtents(0, -3 * EM // 2, *size)
    drawn = pen.render()
    return Image.frombytes("L", size, drawn.buffer, "raw", "L", drawn.extents.stride, -1)


def _fonts_for(line: str) -> list[str]:
    """A mark, a joiner or a script's own punctuation must be shaped with the letter before it."""
    names: list[str] = []
    for letter in line:
        follows = names and not (letter.isalpha() or letter.isascii()) and has(names[-1], letter)
        names.append(names[-1] if follows else font_with(letter) or (names or PLAIN_FONTS[:1])[-1])
    return names


def _font(name: str) -> harfbuzz.Font:
    font = harfbuzz.Font(harfbuzz.Face(harfbuzz.Blob.from_file_path(str(ASSETS / name))))
    font.scale = (EM * _FINE, EM * _FINE)
    font.synthetic_bold = (2 * stroke_of(name) / EM, 2 * stroke_of(name) / EM, False)
    return font
