"""Chooses between copying a clip's video and encoding it.

A stream is copied if it is already upright H.264 of at most 1080p, 60 frames a second and 26 Mb/s. Any other
is deinterlaced and encoded, at up to 10 Mb/s, or 15 above 40 frames a second. Sound is at most stereo.
"""

import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from .clip import Clip, clip_in
from .container import opened
from .errors import TooLong
from .geometry import WHOLE, edited, within_full_hd
from .model import Edit, Source
from .mp4 import write_mp4
from .video_copy import NotCopyable, VideoCopy, is_fit, is_playable
from .video_encoder import Rendition, VideoEncoder

_COPIED_A_SECOND = 40_000_000  # bytes, on a slow disk


def convert(source: Source, target: Path, edit: Edit, *, deadline: float) -> None:
    clip = clip_in(source, deadline)
    with opened(source) as tracks:
        may_copy = edit in (Edit(), Edit(crop=WHOLE)) and is_playable(clip, tracks.video)
        should_copy = may_copy and is_fit(clip, tracks.video)
    if should_copy and _copied(clip, target, deadline):
        return
    if should_copy or not may_copy:
        _encode(clip, target, edit, deadline)
        return
    # Better large, or turned by the browser, than not played at all. So time is kept for a copy.
    kept = min(2 + source.path.stat().st_size / _COPIED_A_SECOND, (deadline - time.monotonic()) / 2)
    try:
        _encode(clip, target, edit, deadline - kept)
    except TooLong:
        if not _copied(clip, target, deadline):
            raise


def _encode(clip: Clip, target: Path, edit: Edit, deadline: float) -> None:
    rendition = Rendition(within_full_hd(edited(clip.size, edit)), edit)
    write_mp4(clip, target, partial(VideoEncoder, clip, rendition), deadline)


def _copied(clip: Clip, target: Path, deadline: float) -> bool:
    with suppress(NotCopyable):
        write_mp4(clip, target, partial(VideoCopy, clip), deadline)
        return True
    return False
