"""What the index knows a photo by: its words, and labels that no word can spell."""

import re
from typing import Any

from safelight.foundation import markup
from safelight.foundation.ids import hash_of
from safelight.model.handling import Searched, Secret
from safelight.model.photos import FIELDS, Photo, Status
from safelight.stores.search import words

_NUMBER = re.compile(r"(?<![0-9])[0-9]{3,8}(?![0-9])")
# Nearly every photo has these in its name, so the index would only repeat the library.
_COMMONPLACE = ("dsc", "img", "jpg")
# Which terms are filed at once depends on their order. So these go as their fields do, and keywords follow.
_PROSE = [(name, how) for name, how in FIELDS.items() if how.searched in (Searched.AS_TEXT, Searched.AS_HTML)]
_SEARCHED = {way: [name for name, how in FIELDS.items() if how.searched is way] for way in Searched}


HELD = ":held:"


def tagged(tag_id: int) -> str:
    return f":tag:{tag_id}:"


def flagged_by(flagger_id: int) -> str:
    return f":flag:{flagger_id}:"


def in_collection(collection_id: int) -> str:
    return f":collection:{collection_id}:"


def known_as(external_id: str) -> str:
    return f":external:{hash_of(external_id)[:20]}:"


def of_text(text: str) -> list[str]:
    return list(dict.fromkeys(map(words.as_term, words.found_in(text))))


def text_of(photo: Photo, *, with_location: bool = True, with_author: bool = True) -> str:
    left_out = (None if with_location else (Secret.LOCATION,), None if with_author else (Secret.AUTHOR,))
    prose = [
        markup.plain_text(text) if how.searched is Searched.AS_HTML else text
        for name, how in _PROSE
        if (text := getattr(photo, name)) and how.reveals not in left_out
    ]
    frames = _frame_numbers(photo.stem) if photo.is_described else ()
    return " ".join(filter(None, (*prose, *frames, *_listed(photo, Searched.AS_KEYWORDS))))


def _listed(photo: Photo, way: Searched) -> list[Any]:
    return [each for name in _SEARCHED[way] for each in getattr(photo, name)]


def _frame_numbers(name: str) -> list[str]:
    """Cameras join the number to letters, pad it with zeros, or put a folder's before it, as in P1014821."""
    numbers = [form for number in _NUMBER.findall(name) for form in (number, number[-4:])]
    return [*numbers, *(number.lstrip("0") for number in numbers)]


def labels_of(photo: Photo) -> list[str]:
    return [
        *([HELD] if photo.is_held else []),
        *map(tagged, _listed(photo, Searched.AS_TAGS)),
        *map(flagged_by, _listed(photo, Searched.AS_FLAGS)),
        *map(in_collection, _listed(photo, Searched.AS_COLLECTIONS)),
        *(known_as(text) for name in _SEARCHED[Searched.AS_EXTERNAL_ID] if (text := getattr(photo, name))),
    ]


def of_photo(photo: Photo) -> list[str]:
    """A photo in the trash keeps its terms, as the trash can be searched too."""
    if photo.status is not Status.READY:
        return []
    left_out = _COMMONPLACE if photo.is_described else ()  # The first release filed them.
    return [*(term for term in of_text(text_of(photo)) if term not in left_out), *labels_of(photo)]


def is_indexed(prefix: str) -> bool:
    """Whether the index knows every photo that has a word beginning so."""
    return not any(word.startswith(prefix) for word in _COMMONPLACE)
