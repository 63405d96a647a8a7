"""A photo's keywords, and the parents that each program files them under."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

from . import Metadata, iptc
from .texts import clean, short
from .xmp import MOST_LEVELS

MAX_KEYWORD, MAX_KEYWORDS = 100, 100
MAX_PATHS_TEXT = 5000

_HIERARCHIES = {
    "lr:hierarchicalSubject": "|",  # Also Bridge's, Capture One's and darktable's.
    "digiKam:TagsList": "/",  # Also immich's.
    "MicrosoftPhoto:LastKeywordXMP": "/",
    "mediapro:CatalogSets": "|",
    "acdsee:keywords": "|",
    "mwg-kw:Keywords": "|",
}
# Under these, programs keep notes of their own, such as `darktable|format|nef`.
_BOOKKEEPING = ("darktable", "_Digikam_Internal_Tags_")
_CATEGORY = re.compile(r"<Category\b([^<>]*)>([^<]*)|</Category>")


def keywords_in(found: Metadata) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The keywords, and the paths of those that have parents."""
    every = [levels for path in islice(_paths(found), 10 * MAX_KEYWORDS) if (levels := _tidy(path))]
    paths = [path for path in every if path[0] not in _BOOKKEEPING or len(path) == 1]
    notes = {level for path in every for level in path} - {level for path in paths for level in path}
    notes |= {"|".join(path) for path in every if path not in paths}
    places = (
        *found.edited("dc:subject", found.iptc.get(iptc.KEYWORDS, [])),
        [path[-1] for path in paths],
        found.tag("XPKeywords").split(";"),
    )
    keywords = _tidy(next(filter(any, places), [])[: 10 * MAX_KEYWORDS])
    spelt = _distinct("|".join(path) for path in paths if len(path) > 1)
    lengths = accumulate(map(len, spelt))
    return (
        _distinct(keyword for keyword in keywords if keyword not in notes),
        tuple(path for path, length in zip(spelt, lengths, strict=True) if length <= MAX_PATHS_TEXT),
    )


def _paths(found: Metadata) -> Iterator[list[str]]:
    for name, between in _HIERARCHIES.items():
        for path in found.xmp.get(name, []):
            yield [level.replace("|", " ") for level in path.rsplit(between, MOST_LEVELS)]
    yield from _categories(found.xmp.get("acdsee:categories", [""])[0])


def _categories(markup: str) -> Iterator[list[str]]:
    """ACDSee's tree is XML inside a text."""
    path: list[str] = []
    for tag in _CATEGORY.finditer(markup):
        if tag[1] is None:
            del path[-1:]
        else:
            path.append(html.unescape(tag[2]).replace("|", " "))
            if 'Assigned="1"' in tag[1]:
                yield path[-MOST_LEVELS:]


def _tidy(texts: Iterable[str]) -> list[str]:
    return [word for text in texts if (word := short(clean(text), MAX_KEYWORD))]


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    distinct: dict[str, str] = {}
    for text in texts:
        distinct.setdefault(text.casefold(), text)
    return tuple(distinct.values())[:MAX_KEYWORDS]
