"""The bundled fonts, and which of them has a letter."""

from functools import lru_cache
from pathlib import Path

from PIL import ImageFont

ASSETS = Path(__file__).parent.parent / "assets"
EM = 128
CJK_FONT = "wqy-microhei.ttc"
# Their letters stand one after another, each in one form.
PLAIN_FONTS = (*(f"NotoSans{script}-Bold.ttf" for script in ("", "Armenian", "Georgian")), CJK_FONT)
_SHAPED_SCRIPTS = (
    *("Arabic", "Hebrew", "Thaana", "Ethiopic", "Thai", "Lao", "Khmer", "Myanmar", "Devanagari", "Bengali"),
    *("Gurmukhi", "Gujarati", "Oriya", "Tamil", "Telugu", "Kannada", "Malayalam", "Sinhala"),
)
_FONTS = (
    *PLAIN_FONTS,
    *(f"NotoSans{script}-Bold.ttf" for script in _SHAPED_SCRIPTS),
    "NotoSerifTibetan-Bold.ttf",
)
_NO_CHARACTER = "\U0010ffff"


@lru_cache(maxsize=4096)
def font_with(letter: str) -> str | None:
    return next((name for name in _FONTS if has(name, letter)), None)


def has(name: str, letter: str) -> bool:
    """Pillow can't be asked what a font covers, but a missing letter looks like any other that is missing."""
    font = opened(name)
    return bytes(font.getmask(letter)) != bytes(font.getmask(_NO_CHARACTER))


def opened(name: str) -> ImageFont.FreeTypeFont:
    """A new face each time, as threads can't share one. Basic layout, as Lambda lacks what Raqm needs."""
    return ImageFont.FreeTypeFont(ASSETS / name, EM, layout_engine=ImageFont.Layout.BASIC)


def stroke_of(name: str) -> int:
    """The CJK font has no bold, so a stroke brings it near the weight of the others."""
    return 2 if name == CJK_FONT else 0
