"""The section of a subfolder that comes after the rest. The studio's `late_folders.js` has the same rules."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import Any

CARD = "DCIM"
# As cameras name them: `100CANON`, `101_FUJI`. Eight digits are more likely someone's date.
_CARD_FOLDER = re.compile(r"(?i:DCIM)|[1-9][0-9]{2}[A-Z_][A-Z0-9_]{4}")


def is_card_folder(name: str) -> bool:
    return bool(_CARD_FOLDER.fullmatch(name))


def late_section(
    folders: Sequence[str],
    subfolders: Collection[str],
    group: str,
    sections: Collection[str],
    *,
    is_own: bool,
) -> str:
    """The one section for all the photos, or none.

    `folders` hold them all, the outermost first, and below those they part into `subfolders`.
    """
    known = set(map(_key, sections))
    if not known or known.intersection(map(_key, subfolders)):
        return ""
    if named := next((name for name in folders if _key(name) in known and _key(name) != _key(group)), ""):
        return named
    if is_own or (subfolders and _key(group) in map(_key, folders[-1:])):
        return ""
    for name, below in zip(folders, [*folders[1:], ""], strict=False):
        if is_card_folder(name) or below.upper() == CARD:  # What holds a `DCIM` is the card itself.
            break
        if _key(name) != _key(group):
            return name
    return ""


def is_own_folder(hashes: Collection[str], photos: Sequence[Any]) -> bool:
    """Whether these files are most of the group's `photos`, and not merely its largest section."""
    held = [photo.get("SectionId", 0) for photo in photos if photo.get("Sha256") in hashes]
    is_one_section = len(set(held)) == 1 and held[0] and len(held) < len(photos)
    return 2 * len(held) > len(photos) and not is_one_section


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().lower()
