"""Which sidecar is whose. Another photo's date and place are worse than none, so no name matches loosely."""

import json
import re
import unicodedata
from collections.abc import Iterator
from posixpath import splitext
from typing import NamedTuple

from safelight.foundation.text import fold
from safelight.model.file_types import ENDINGS, RAW_ENDINGS

from . import takeout
from .frames import frame_of, is_companion

# Takeout cuts what comes before `.json` at 46 UTF-16 units, and a photo's name before its ending at 47.
_JSON_CUT, _PHOTO_CUT = 46, 47
_SUPPLEMENTAL = "supplemental-metadata"
_NUMBERED = re.compile(r"(.+?)(\(\d+\))?", re.S)
_EDITED = (
    *("edited", "bearbeitet", "modifié", "modificato", "editado", "editada", "ha editado", "editat"),
    *("bewerkt", "edytowane", "upravené", "upraveno", "redigerad", "redigeret", "redigert", "muokattu"),
    *("szerkesztve", "düzenlendi", "diedit", "изменено", "измененный", "отредактировано", "відредаговано"),
    *("編集済み", "编辑", "已修改", "已编辑", "已編輯", "편집됨", "수정됨"),
)
_ALBUM_JSON = re.compile(
    fold(
        "metadat(?:a|en|i|os|e)|métadonnées|metadad[eo]s|metadane|metagegevens|metatiedot|metaadatok"
        "|metapodat?[ck]i|meta ?veri(?:ler)?|метадан(?:ные|ни|і)|μεταδεδομένα"
        "|メタデータ|元数据|中繼資料|메타데이터"
    )
)


class Wanted(NamedTuple):
    """The keys that a photo asks for, best first. The first of each kind that is filed is the one."""

    xmp: list[str]
    takeout: list[str]
    album: list[str]


def sidecar_keys(path: str) -> list[str]:
    """The keys to file a sidecar or an album's JSON under. Any other file has none."""
    path = unicodedata.normalize("NFC", path)
    *folders, name = path.split("/")
    stem, ending = splitext(name)
    if ending.lower() == ".xmp":
        named, its_ending = splitext(path)[0], splitext(stem)[1].lower()
        keys = [f"xmp:{named}", f"xmp~{named.lower()}"]
        if its_ending in RAW_ENDINGS:
            return [*keys, f"frame:{frame_of(named)}"]
        return keys if its_ending in ENDINGS else [*keys, f"frame:{frame_of(path)}"]
    if ending.lower() != ".json":
        return []
    if _ALBUM_JSON.fullmatch(fold(stem)):
        return [f"album:{scope}" for scope in _scopes(folders)]
    stem, number = _split_number(stem)
    photo = _without_supplemental(stem) + number
    return [*(f"json:{scope}/{photo}" for scope in _scopes(folders)), _in_any_case(folders, photo)]


def wanted_keys(path: str) -> Wanted:
    path = unicodedata.normalize("NFC", path)
    *folders, name = path.split("/")
    xmp = [key for named in (path, splitext(path)[0]) for key in (f"xmp:{named}", f"xmp~{named.lower()}")]
    if is_companion(path):  # It is sent in place of the RAW file, which is the one with a sidecar.
        xmp.append(f"frame:{frame_of(path)}")
    scopes = _scopes(folders)
    jsons = [f"json:{scope}/{each}" for each in _json_names(name) for scope in scopes]
    jsons.append(_in_any_case(folders, name))
    return Wanted(xmp, list(dict.fromkeys(jsons)), [f"album:{scope}" for scope in scopes])


def is_about(photo_path: str, json_path: str, content: bytes) -> bool:
    """Long names that start alike share a cut name. Only the JSON's `title` tells whose it is."""
    cut_name = _split_number(splitext(unicodedata.normalize("NFC", json_path).rpartition("/")[2])[0])[0]
    if _units(_without_supplemental(cut_name)) < _JSON_CUT - 1:
        return True
    try:
        title = _letters(json.loads(content)["title"])
    except (ValueError, KeyError, TypeError, RecursionError):
        return True
    stem = splitext(unicodedata.normalize("NFC", photo_path).rpartition("/")[2])[0]
    stem = _split_number(stem)[0]
    own = _letters(_split_number(_unedited(stem) or stem)[0])
    # A title that is nothing like the file's name was changed in Google Photos, and tells nothing.
    return title.startswith(own) or not title.startswith(_letters(cut_name))


def _scopes(folders: list[str]) -> list[str]:
    """The folder itself, and then the same folder in the Takeout's other archives."""
    place = takeout.place_of(folders)
    others = [f"{'/'.join(home)}//{place.inside}" for home in place.homes] if place else []
    return ["/".join(folders), *others]


def _in_any_case(folders: list[str], name: str) -> str:
    """It comes last, as `a.JPG` and `a.jpg` can be two photos in one folder."""
    return f"json~{'/'.join(folders)}/{name.lower()}"


def _json_names(name: str) -> Iterator[str]:
    stem, ending = splitext(name)
    plain, number = _split_number(stem)
    # The second `a.jpg` is `a(1).jpg`, and its JSON `a.jpg(1).json`. But `a(1).jpg` may be its real name.
    readings = [(stem, ending, ""), (plain, ending, number)]
    # An edited copy has no JSON of its own, and that of a HEIC is a JPEG.
    if original := _unedited(plain):
        bare, its_number = (original, number) if number else _split_number(original)
        readings += [(original, ending, number), (bare, ending, its_number), (bare, ".HEIC", its_number)]
    for base, its_ending, its_number in dict.fromkeys(readings):
        whole = base + its_ending
        for each in (whole, _cut(whole, _JSON_CUT + 1), _cut(whole, _JSON_CUT)):
            # A cut within `(1)` would leave the name of the first photo's JSON.
            if its_number or not number or _units(each) >= _units(base):
                yield _without_supplemental(each) + its_number
    # A file that had no ending was given one, and its JSON was not.
    yield stem
    if original:
        yield original + number


def _split_number(stem: str) -> tuple[str, str]:
    match = _NUMBERED.fullmatch(stem)
    return (match[1], match[2] or "") if match else (stem, "")


def _without_supplemental(stem: str) -> str:
    before, _, last = stem.rpartition(".")
    return before if before and _SUPPLEMENTAL.startswith(last.lower()) else stem


def _unedited(stem: str) -> str | None:
    original, _, word = stem.rpartition("-")
    is_cut = _units(stem) == _PHOTO_CUT and len(word) > 1
    is_edited = any(each.startswith(word.lower()) for each in _EDITED) if is_cut else word.lower() in _EDITED
    return original if original and is_edited else None


def _units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _cut(text: str, units: int) -> str:
    text = text[:units]
    while _units(text) > units:
        text = text[:-1]
    return text


def _letters(text: str) -> str:
    """Takeout puts `_` for the signs that a file's name can't hold."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text).lower()))
