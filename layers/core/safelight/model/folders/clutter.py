"""What is never uploaded. The studio's `folders.js` has the same rules, and one table tests both."""

import re
import unicodedata

from . import takeout

RECYCLE_BIN = "a recycle bin"


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile(f"(?:^|/)(?:{'|'.join(patterns)})(?:/|$)", re.I)


# Only whole names count: `Trash the dress` is a shoot.
_KINDS = {
    RECYCLE_BIN: _any_of(
        r"[#@$.]_*recycle[d_. -]?(?:bin)?",
        r"recycler|recycle[_. -]?bin|@sharebin",
        r"\.?trash(?:es|box|-\d+)?|network trash folder|recently deleted",
        rf"(?:{takeout.PRODUCT})/(?:{takeout.TRASH})",
    ),
    "a file server's snapshot": _any_of(r"[#@~]snapshots?|@recently-snapshot|@sharesnap|@GMT-[\d.-]+"),
    "a program's previews": _any_of(
        r"[^/]*\.(?:lrdata|lrcat-data)|CaptureOne/(?:Cache|Settings\d*)|[^/]*\.cocatalog/Cache",
        r"[^/]*\.photoslibrary/(?:resources|private|scopes)|iPod Photo Cache",
        r"@eaDir|@__thumb|@Transcode|SYNO(?:FILE|PHOTO)_THUMB_[^/]*",
    ),
    "a system's own file": _any_of(
        r"__MACOSX|(?:eh)?Thumbs\.db|desktop\.ini|Icon\r|System Volume Information",
        r"lost\+found|FOUND\.\d{3}|Temporary Items|TheVolumeSettingsFolder|@tmp",
    ),
    "a hidden file": _any_of(r"\.[^/]*"),
}


def clutter_in(relative_path: str) -> str | None:
    """Why a file or a folder is passed over. The path starts below the folder that the user named."""
    path = unicodedata.normalize("NFC", relative_path)
    return next((reason for reason, names in _KINDS.items() if names.search(path)), None)
