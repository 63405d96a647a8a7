"""The smaller copy of a clip, with a mark on every frame.

Its long side is three quarters of the clean MP4's, and at most 854 pixels.
"""

from functools import partial
from pathlib import Path

import av

from .clip import Clip, clip_in
from .geometry import scaled
from .model import Size, Source
from .mp4 import write_mp4
from .video_encoder import Rendition, VideoEncoder

_LONGEST_SIDE = 854
_LARGEST_SHARE = 3 / 4


def marked_size(source: Source, *, deadline: float) -> Size:
    return _size_for(clip_in(source, deadline))


def mark(source: Source, target: Path, png: bytes, *, deadline: float) -> None:
    clip = clip_in(source, deadline)
    size = _size_for(clip)
    write_mp4(
        clip, target, partial(VideoEncoder, clip, Rendition(size, overlay=_decoded(png, size))), deadline
    )


def _size_for(clip: Clip) -> Size:
    return scaled(clip.size, min(_LONGEST_SIDE / max(clip.size), _LARGEST_SHARE))


def _decoded(png: bytes, size: Size) -> av.VideoFrame:
    """A bad overlay is the caller's fault, and not the clip's."""
    decoder = av.CodecContext.create("png", "r")
    try:
        (overlay,) = decoder.decode(av.Packet(png)) + decoder.decode(None)
    except ValueError as error:
        raise RuntimeError("The overlay is not a PNG") from error
    if (overlay.width, overlay.height) != size:
        raise RuntimeError(f"The overlay is {overlay.width} by {overlay.height}, and not {size}")
    return overlay
