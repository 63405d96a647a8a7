"""What the photographer wrote, by the Metadata Working Group's rules for readers.

EXIF comes first where it has the property, then XMP, then IPTC; IPTC overtakes XMP if it was edited later.

After those come a PNG's `Description`, `Title`, `Author` and `Copyright`, and then Windows' `XPComment`,
`XPTitle` and `XPAuthor`. Keywords fall back on the ends of a hierarchy and then `XPKeywords`, and the stars
on EXIF's `Rating`.

XMP is read from every format, and IPTC from JPEG, PNG, TIFF and the RAW files that are built on TIFF.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable

from ..model import Words
from . import Metadata, iptc
from .boilerplate import is_stock_caption, is_stock_name
from .keywords import keywords_in
from .texts import MAX_CAPTION, clean, short

_NOT_ASCII = re.compile("[^ -~]+|[?]+")


def words_in(found: Metadata) -> Words:
    def text(exif: str, xmp: str, dataset: int, last: Iterable[str], is_stock: Callable[[str], bool]) -> str:
        edited = ("; ".join(values) for values in found.edited(xmp, found.iptc.get(dataset, [])))
        places = [found.tag(exif), *edited, *found.xmp.get(f"tiff:{exif}", []), *last]
        return _best([said for place in places if (said := clean(place)) and not is_stock(said)])

    def png(keyword: str) -> str:
        return found.texts.get(keyword, "")

    make, model = (found.tag(name) or found.xmp.get(f"tiff:{name}", [""])[0] for name in ("Make", "Model"))
    elsewhere = {*found.xmp.get("dc:description", []), *found.iptc.get(iptc.CAPTION, [])}
    only_in_exif = {clean(found.tag("ImageDescription"))} - {
        *map(clean, elsewhere),
        clean(found.tag("XPTitle")),
    }

    def is_stock(said: str) -> bool:
        return is_stock_caption(said, make, model, is_only_in_exif=said in only_in_exif)

    captions = png("description"), found.tag("XPComment")
    authors = png("author"), found.tag("XPAuthor")
    caption = text("ImageDescription", "dc:description", iptc.CAPTION, captions, is_stock)
    title = text("Title", "dc:title", iptc.OBJECT_NAME, (png("title"), found.tag("XPTitle")), is_stock)
    headline = text("Headline", "photoshop:Headline", iptc.HEADLINE, [], is_stock)
    keywords, paths = keywords_in(found)
    return Words(
        caption=caption[:MAX_CAPTION].rstrip() or None,
        creator=short(text("Artist", "dc:creator", iptc.BY_LINE, authors, is_stock_name)),
        copyright=short(text("Copyright", "dc:rights", iptc.COPYRIGHT, [png("copyright")], is_stock_name)),
        credit=short(text("Credit", "photoshop:Credit", iptc.CREDIT, [], is_stock_name)),
        keywords=keywords,
        rating=_rating(found),
        titles=_in_order(title, headline),
        keyword_paths=paths,
    )


def _in_order(title: str, headline: str) -> tuple[str, ...]:
    """An agency's title is a reference such as `030904-A-2140D`, which is not the one to show."""
    texts = (headline, title) if re.fullmatch(r"[!-~]*[0-9][!-~]*", title[:100]) else (title, headline)
    return tuple(dict.fromkeys(filter(None, map(short, texts))))


def _best(texts: list[str]) -> str:
    """The first, unless a later one is the same text with the letters that EXIF's ASCII lost."""
    if not texts:
        return ""
    first = texts[0]
    same = (text for text in texts if first.isascii() and _skeleton(first) in _ascii_forms(text))
    return next((text for text in same if not text.isascii()), first)


def _skeleton(text: str) -> str:
    return _NOT_ASCII.sub("", text).replace("(C)", "").replace("(c)", "").replace(" ", "")


def _ascii_forms(text: str) -> tuple[str, str]:
    return _skeleton(text), _skeleton(unicodedata.normalize("NFD", text))


def _rating(found: Metadata) -> int | None:
    """0 means not rated, and -1 rejected."""
    stars = found.xmp.get("xmp:Rating", [found.tag("Rating")])[0]
    return min(5, int(float(stars) + 0.5)) if re.fullmatch(r"[1-5](\.[0-9]{1,9})?", stars) else None
