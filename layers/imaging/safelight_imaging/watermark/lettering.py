"""Draw a name with the bundled fonts. What they lack is left out, and never drawn as a box.

In wrapping, a letter with its marks counts as one, and is never parted. A line of Thai, Lao, Khmer or Burmese
breaks at a space, and within a word only if 40 syllables pass without one.
"""

import re
import textwrap
import unicodedata
from itertools import groupby

from PIL import Image, ImageDraw

from .fonts import EM, PLAIN_FONTS, font_with, opened, stroke_of
from .right_to_left import NON_JOINER, reads_from_right

FALLBACK = "PREVIEW"  # A photo for sale is never left unmarked.

_LINE_LENGTH, _LONGEST_LINE = 28, 40
_MAX_LINES = 3
_JOINERS = NON_JOINER + "\u200d"
_VIRAMA = 9  # The combining class of the marks that stack the next consonant.
_VOWELS_BEFORE, _VOWELS_AFTER = re.compile("[เ-ไເ-ໄ]"), re.compile("[ะาำๅๆະາຳໆ]")  # of Thai and Lao
_STAND_INS = 0xF0000  # Of private use, and in no font.


def lettering(text: str) -> Image.Image:
    """The name as a mask, on centred lines and cropped to its ink."""
    text = drawable(text)
    if any(map(_needs_shaping, text)):
        from .shaping import shaped_line  # Most names never need HarfBuzz.

        lines, leading = (
            [shaped_line(line, reads_from_right(text)) for line in wrapped(text)],
            round(1.6 * EM),
        )
    else:
        lines, leading = [_line(line) for line in wrapped(text)], round(1.25 * EM)
    sheet = Image.new("L", (max(line.width for line in lines), leading * len(lines) + 3 * EM))
    for number, line in enumerate(lines):
        sheet.paste(255, ((sheet.width - line.width) // 2, number * leading), line)
    return sheet.crop(sheet.getbbox())


def drawable(text: str) -> str:
    """`text` without the symbols that no font has, and without words that would lose a letter."""
    words = (_drawable_word(word) for word in unicodedata.normalize("NFC", text[:500]).split())
    kept = " ".join(word for word in words if word)
    return kept if any(letter.isalnum() or letter in "©®™" for letter in kept) else FALLBACK


def _drawable_word(word: str) -> str:
    # Styled letters, such as mathematical bold, have plain equivalents.
    word = "".join(letter if font_with(letter) else unicodedata.normalize("NFKC", letter) for letter in word)
    if any(letter.isalpha() and not font_with(letter) for letter in word):
        return ""
    return "".join(
        letter for letter in word if letter in _JOINERS or (letter.isprintable() and font_with(letter))
    ).lstrip(_JOINERS)


def wrapped(text: str) -> list[str]:
    """Lines of about equal length. Each syllable is one character meanwhile, so that none is parted."""
    syllables = _syllables(text)
    brief = "".join(each if len(each) == 1 else chr(_STAND_INS + at) for at, each in enumerate(syllables))
    count = min(_MAX_LINES, -(-len(brief) // _LINE_LENGTH))
    width = _LINE_LENGTH if count == 1 else len(brief) // count + 6
    if any(map(_needs_shaping, text)):  # Thai and its neighbours have no spaces to show where a word ends.
        width = max(width, *map(len, brief.split()))
    lines = textwrap.wrap(brief, min(width, _LONGEST_LINE), max_lines=_MAX_LINES, placeholder="…")
    return [line.translate(dict(enumerate(syllables, _STAND_INS))) for line in lines]


def _syllables(text: str) -> list[str]:
    syllables: list[str] = []
    for before, letter in zip(f" {text}", text, strict=False):
        awaits_more = (
            unicodedata.combining(before) == _VIRAMA or before in _JOINERS or _VOWELS_BEFORE.match(before)
        )
        if " " not in (before, letter) and (
            awaits_more or _is_attached(letter) or _VOWELS_AFTER.match(letter)
        ):
            syllables[-1] += letter
        else:
            syllables.append(letter)
    return syllables


def _is_attached(letter: str) -> bool:
    return letter in _JOINERS or unicodedata.category(letter).startswith("M")


def _needs_shaping(letter: str) -> bool:
    return _is_attached(letter) or font_with(letter) not in PLAIN_FONTS


def _line(text: str) -> Image.Image:
    runs = [(opened(name), "".join(run), name) for name, run in groupby(text, font_with) if name]
    line = Image.new("L", (round(sum(font.getlength(run) for font, run, _ in runs)) + 2 * EM, 2 * EM))
    draw, x = ImageDraw.Draw(line), float(EM)
    for font, run, name in runs:
        draw.text((x, 1.4 * EM), run, 255, font, "ls", stroke_width=stroke_of(name))
        x += font.getlength(run)
    return line
