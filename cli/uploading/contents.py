"""What a folder holds: which of its files to send, and in which sections."""

import os
import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from safelight.foundation.text import natural_key
from safelight.model.file_types import CLIP_ENDINGS, ENDINGS, RAW_ENDINGS, is_named_as_clip
from safelight.model.folders import RECYCLE_BIN, clutter_in, frame_of, is_companion, is_format_folder
from safelight.model.folders.albums import CARD_CLIPS

from .late_folders import CARD, is_card_folder
from .sending import name_of

_PACKED = re.compile(r"takeout.*\.(zip|tgz|tar\.gz|tbz)", re.I)
_NUMBERED = re.compile(r"[1-9]\d\d\w{5}", re.ASCII)


@dataclass(frozen=True)
class Contents:
    photos: list[Path]
    sections: dict[Path, str]
    """Of the photos that are in one."""
    raw_of_pairs: list[Path]
    not_photos: list[Path]
    unreadable: dict[Path, str]
    bins: list[Path]
    clip_refusal: str | None = None
    """Why its clips are among the `not_photos`."""
    folders: tuple[str, ...] = ()
    """The names of those that hold all the photos, from the one that was given."""


def contents_of(folder: Path, *, with_raw: bool = False, clip_refusal: str | None = None) -> Contents:
    unreadable: dict[Path, str] = {}
    bins: list[Path] = []
    files = sorted(_files_in(folder, unreadable, bins), key=lambda path: (natural_key(str(path)), path))
    endings = ENDINGS if clip_refusal else ENDINGS | CLIP_ENDINGS
    pictures = [path for path in files if path.suffix.lower() in endings]
    top = folder.resolve().name
    places = {path: _place_of((top, *path.parts[len(folder.parts) : -1])) for path in pictures}
    raws = [] if with_raw else [path for path in pictures if path.suffix.lower() in RAW_ENDINGS]
    developed = {frame_of(path.as_posix()) for path in (pictures if raws else ()) if is_companion(path.name)}
    raw_of_pairs = [path for path in raws if frame_of(path.as_posix()) in developed]
    not_photos = [path for path in files if path not in places]
    for path in raw_of_pairs:
        del places[path]
    folders, sections = _sections(places)
    return Contents(
        list(places), sections, raw_of_pairs, not_photos, unreadable, sorted(bins), clip_refusal, folders
    )


def is_packed(path: Path) -> bool:
    """Whether it is one of a Takeout's archives."""
    return bool(_PACKED.fullmatch(path.name))


def _files_in(folder: Path, unreadable: dict[Path, str], bins: list[Path]) -> list[Path]:
    def note(error: OSError) -> None:
        unreadable[Path(error.filename)] = f"this folder can't be read: {error.strerror}"

    files: list[Path] = []
    for parent, subfolders, names in os.walk(folder, onerror=note):
        # Some names are clutter only in a certain folder. The one that the user named is never clutter.
        own_name = Path(parent).resolve().name
        above = "" if clutter_in(own_name) else own_name
        reasons = {name: clutter_in(f"{above}/{name}") for name in subfolders}
        bins += [Path(parent, name) for name in subfolders if reasons[name] == RECYCLE_BIN]
        subfolders[:] = [name for name in subfolders if not reasons[name]]
        links = (path for name in subfolders if (path := Path(parent, name)).is_symlink())
        unreadable.update(dict.fromkeys(links, "this is a link to a folder, which is not followed"))
        paths = (Path(parent, name) for name in names if not clutter_in(name))
        files += [path for path in paths if path.is_file()]
    return files


def _place_of(folders: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in folders if not is_format_folder(name))


def _sections(places: dict[Path, tuple[str, ...]]) -> tuple[tuple[str, ...], dict[Path, str]]:
    """The folders that all share, and the level at which they part ways. A card's own are no sections."""
    on_cards = {
        path: tuple(filter(None, CARD_CLIPS.sub("", "/".join(place)).split("/")))
        for path, place in places.items()
        if is_named_as_clip(path.name) and CARD_CLIPS.search("/".join(place))
    }
    deciding = [place for path, place in places.items() if path not in on_cards] or list(on_cards.values())
    are_all_on_cards = len(on_cards) == len(places)
    places = places | on_cards
    levels = zip(*deciding, strict=False)
    shared = [names[0] for names in takewhile(lambda names: len(set(names)) == 1, levels)]
    names = {path: _section_in(place, len(shared)) for path, place in places.items()}
    folders = filter(None, map(_spelled, [*shared, CARD] if are_all_on_cards else shared))
    return tuple(folders), {path: name for path, name in names.items() if name}


def _section_in(place: tuple[str, ...], depth: int) -> str:
    name = "".join(place[depth : depth + 1])
    is_cameras = CARD in map(str.upper, place[:depth]) and _NUMBERED.fullmatch(name)
    return "" if is_cameras or is_card_folder(name) else _spelled(name)


def _spelled(name: str) -> str:
    return name_of(Path(name)).strip()
