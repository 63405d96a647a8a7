"""RAW+JPEG pairs: two files of one frame."""

import re
from posixpath import splitext

from safelight.foundation.text import fold

# What a camera writes beside a RAW file.
_COMPANION_ENDINGS = {".jpg", ".jpeg", ".heic", ".heif", ".hif"}
_FORMAT_FOLDER = re.compile(r"raws?|jpe?gs?|hei[cf]|dng|cr[23]|nef|arw|raf|orf|rw2|pef", re.I)
# A Pixel names a pair `PXL_1.RAW-01.COVER.jpg` and `PXL_1.RAW-02.ORIGINAL.dng`.
_PIXEL_SUFFIX = re.compile(r"\.RAW-\d\d\..*", re.I)


def is_format_folder(name: str) -> bool:
    """These sort a shoot by format, and say nothing of what it shows."""
    return bool(_FORMAT_FOLDER.fullmatch(name))


def frame_of(path: str) -> str:
    """What both files of a pair share."""
    *folders, name = path.split("/")
    place = (folder for folder in folders if not is_format_folder(folder))
    return "/".join((*place, fold(_PIXEL_SUFFIX.sub("", splitext(name)[0]))))


def is_companion(path: str) -> bool:
    """A RAW file is half of a pair if a companion has its frame."""
    return splitext(path)[1].lower() in _COMPANION_ENDINGS
