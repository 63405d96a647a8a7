"""The master of an edited photo. A crop is cut from as many of the original's pixels as it needs."""

from PIL import Image
from PIL.Image import Transpose

from .colour import to_srgb
from .decoding import Decoded, decode, header_of
from .memory import peak_bytes
from .model import Box, Edit, Size
from .modes import onto_white
from .orientation import stored_box, upright, upright_size
from .photo import LARGEST_SQUARE, SQUARE_AT_LEAST, Photo, serving_scale
from .resizing import resize, scaled

_TURNS = {90: Transpose.ROTATE_270, 180: Transpose.ROTATE_180, 270: Transpose.ROTATE_90}
_FLIPS = {"horizontal": Transpose.FLIP_LEFT_RIGHT, "vertical": Transpose.FLIP_TOP_BOTTOM}


def load_edited(data: bytes, edit: Edit, memory: float) -> Photo:
    with header_of(data) as header:
        scale, _ = _plan(header, len(data), edit.crop[2:] if edit.crop else header.size, memory)
    del header  # Some hold a copy of the file.
    decoded = decode(data, lambda size: scaled(size, scale))
    whole = upright_size(decoded.size, decoded.tags)
    x, y, width, height = edit.crop or (0, 0, *whole)
    if not (0 <= x < x + width <= whole[0] and 0 <= y < y + height <= whole[1]):
        raise ValueError(f"The crop must lie within the picture, of {whole[0]} × {whole[1]} pixels.")
    box = _in_pixels(stored_box((x, y, x + width, y + height), whole, decoded.tags), decoded)
    image = onto_white(decoded.pixels, decoded.alpha)
    image = resize(image, scaled(upright_size((width, height), decoded.tags), scale), box)
    image = to_srgb(image, decoded.profile)
    image = upright(image, decoded.tags)
    if edit.rotate:
        image = image.transpose(_TURNS[edit.rotate])
    if edit.flip:
        image = image.transpose(_FLIPS[edit.flip])
    size = (height, width) if edit.rotate % 180 else (width, height)
    return Photo(image, size, decoded.tags, decoded.media_type, decoded.description)


def memory_to_edit(data: bytes, edit: Edit, memory: float) -> int:
    """As `peak_memory`, for `draw_edited`. It also holds for a crop that is yet to be clamped."""
    with header_of(data) as header:
        # Some formats tell their orientation only after their pixels, so both ways are allowed for.
        ways = (header.size, (header.height, header.width))
        return max(_plan(header, len(data), _kept(edit, whole), memory)[1] for whole in ways)


def _kept(edit: Edit, whole: Size) -> Size:
    x, y, width, height = edit.crop or (0, 0, *whole)
    kept = min(x + width, whole[0]) - max(x, 0), min(y + height, whole[1]) - max(y, 0)
    return kept if min(kept) > 0 else whole


def _plan(header: Image.Image, file_size: int, kept: Size, memory: float) -> tuple[float, int]:
    """The sharpest useful scale that fits in `memory`, and the bytes that it takes.

    At worst it is the unedited photo's scale, so whatever could be developed can be edited.
    """
    least = serving_scale(header.size, SQUARE_AT_LEAST)
    unedited = peak_bytes(header, file_size, scaled(header.size, least))
    scale = serving_scale(kept, LARGEST_SQUARE)
    while scale > least:
        masters = scaled(kept, scale), scaled((kept[1], kept[0]), scale)
        needed = max(peak_bytes(header, file_size, each, scaled(header.size, scale)) for each in masters)
        if needed <= memory:
            return scale, max(needed, unedited)
        scale /= 2
    return least, unedited


def _in_pixels(box: Box, decoded: Decoded) -> Box:
    """The decoder may have shrunk the picture, and a RAW file's frame lies within its sensor's."""
    left, top, right, bottom = decoded.box
    across, down = (right - left) / decoded.size[0], (bottom - top) / decoded.size[1]
    return left + box[0] * across, top + box[1] * down, left + box[2] * across, top + box[3] * down
