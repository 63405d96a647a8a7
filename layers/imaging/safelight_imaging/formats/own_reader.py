"""A picture that Pillow has no reader for."""

from typing import Any

from PIL import Image

from ..model import Box, Size


class OwnReader(Image.Image):
    """A header with no pixels. Its `info` holds `tags` and, once it is decoded, the final `icc_profile`."""

    def __init__(self, size: Size, **info: Any) -> None:
        super().__init__()
        self._size = size
        self.info.update(info)

    def decode(self, at_least: Size) -> tuple[Image.Image, Box]:
        """The pixels, which may be fewer than its size, and the box that the picture fills."""
        raise NotImplementedError

    def require_whole(self, at_least: Size) -> None:
        """Raises if the picture can't be had at its full size, although `decode` gives this smaller one."""

    def cost(self, at_least: Size) -> tuple[int, Size]:
        """The bytes that `decode` takes, and the size of what it gives."""
        raise NotImplementedError
