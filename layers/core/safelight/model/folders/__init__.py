"""What the names in a folder or a bucket mean: which are clutter, sidecars, pairs and albums.

A path is a file's absolute path or an S3 key, with `/` between its parts. Nothing here needs all the names
at once: sidecars are filed under keys, and each photo asks for a few. A key may be longer than its path.
"""

from .albums import FolderAlbum, album_of
from .clutter import RECYCLE_BIN, clutter_in
from .frames import frame_of, is_companion, is_format_folder
from .samples import is_mostly_among, sample_of
from .sidecars import Wanted, is_about, sidecar_keys, wanted_keys
from .takeout import is_in_takeout

__all__ = [
    "RECYCLE_BIN",
    "FolderAlbum",
    "Wanted",
    "album_of",
    "clutter_in",
    "frame_of",
    "is_about",
    "is_companion",
    "is_format_folder",
    "is_in_takeout",
    "is_mostly_among",
    "sample_of",
    "sidecar_keys",
    "wanted_keys",
]
