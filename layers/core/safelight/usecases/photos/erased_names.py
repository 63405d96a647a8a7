"""Finds an erased member's name in what a photo and its file say, and takes it out."""

import hashlib
import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from safelight.model import exif_tags
from safelight.model.descriptions import BETWEEN_PEOPLE
from safelight.model.erasure import ErasedName, Match
from safelight.model.handling import Erased
from safelight.model.photos import BLANKS, FIELDS, Photo
from safelight.stores.search import words

_ADDRESS = re.compile(r"(?<![\w.+'-])[\w.+'-]+@[\w-]+(?:\.[\w-]+)*")
_AROUND_A_CREDIT = {"c", "copyright", "all", "rights", "reserved", "photo", "photography", "by"}


def digests_of(*names: str) -> tuple[ErasedName, ...]:
    """Of names and email addresses."""
    return tuple(_digest_of(name) for name in names if words.in_order(name))


def is_named(names: Sequence[ErasedName], text: object, *, is_credit: bool = False) -> bool:
    return isinstance(text, str) and any(
        name.digest in map(_hash, _candidates(name, text, is_credit)) for name in names
    )


def is_credited(names: Sequence[ErasedName], credit: str | Iterable[str | None] | None) -> bool:
    texts = [credit] if isinstance(credit, str) else credit or ()
    return any(is_named(names, text, is_credit=True) for text in texts)


def out_of_photo(names: Sequence[ErasedName], photo: Photo) -> Photo:
    """What it changes is settled, so that no sidecar brings the name back."""
    if not names:
        return photo
    changes = _changes(names, vars(photo))
    if "people" in photo.from_file and photo.people:
        listed = photo.people.split(BETWEEN_PEOPLE)
        others = [person for person in listed if not is_named(names, html.unescape(person))]
        changes |= {} if others == listed else {"people": BETWEEN_PEOPLE.join(others) or None}
    erased = replace(photo, **changes).settling(changes.keys() - {"rights"})
    if photo.sidecar is None:
        return erased
    thinned = _changes(names, vars(photo.sidecar))
    changed = tuple(sorted({*photo.sidecar.erased, *thinned}))
    return replace(erased, sidecar=replace(photo.sidecar, **thinned, erased=changed))


def _changes(names: Sequence[ErasedName], values: dict[str, Any]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for field, how in FIELDS.items():
        value = values.get(field)
        if how.erased is Erased.IF_CREDITED and is_credited(names, value):
            changes[field] = BLANKS[field]
        elif how.erased in (Erased.THEIR_NAME, Erased.THEIR_NAME_UNLESS_TYPED) and isinstance(value, tuple):
            others = tuple(text for text in value if not is_named(names, text))
            changes |= {} if others == value else {field: others}
    return changes


def possible_in(texts: Iterable[str]) -> tuple[ErasedName, ...]:
    """An erasure that has ended leaves no hash. Any two words of a text that has gone may be the name."""
    spelt = ([word for word in words.in_order(text) if _may_be_of_a_name(word)] for text in texts)
    return tuple(ErasedName(_hash([*pair]), 2, Match.ANYWHERE) for each in spelt for pair in pairwise(each))


def _may_be_of_a_name(word: str) -> bool:
    return not (word.isdigit() or word in _AROUND_A_CREDIT)


def out_of_exif(names: Sequence[ErasedName], tags: dict[str, Any]) -> dict[str, Any]:
    def is_kept(tag: str, value: object) -> bool:
        return tag in exif_tags.IMPERSONAL or not is_named(names, value, is_credit=tag in exif_tags.CREDITS)

    return {key: value for key, value in tags.items() if is_kept(exif_tags.name_of(key), value)}


def _digest_of(name: str) -> ErasedName:
    if "@" in name:
        return ErasedName(_hash([name.casefold()]), 1, Match.ADDRESS)
    spelled = words.in_order(name)
    match = Match.ANYWHERE if len(name.split()) > 1 else Match.IN_CREDIT
    return ErasedName(_hash(spelled), len(spelled), match)


def _candidates(name: ErasedName, text: str, is_credit: bool) -> list[list[str]]:
    """The parts of the text that would count if they were the name."""
    if name.match is Match.ADDRESS:
        return [[address.casefold()] for address in _ADDRESS.findall(text)]
    if name.match is not Match.ANYWHERE and not is_credit:
        return []
    if name.match is Match.WHOLE_CREDIT:
        parts = map(words.in_order, text.split(";"))
        return [[word for word in part if _may_be_of_a_name(word)] for part in parts]
    found = words.in_order(text)
    return [found[start : start + name.length] for start in range(len(found) - name.length + 1)]


def _hash(spelled: list[str]) -> str:
    """Sorted, as a by-line may put the family name first."""
    return hashlib.sha256(" ".join(sorted(spelled)).encode()).hexdigest()[:16]
