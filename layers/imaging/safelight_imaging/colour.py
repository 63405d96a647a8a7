"""Bring a picture's colours to sRGB. A profile that is broken or doesn't fit the pixels is ignored.

Without an embedded profile, a camera's Adobe RGB flag counts, and so do HEIF's and AVIF's codes for Display
P3, BT.2020, PQ and HLG. A PNG's `cICP` holds the same codes and overrules its profile, and its `gAMA` counts
last. Codes that aren't known are refused. CMYK without a profile is converted by formula.
"""

from functools import lru_cache
from io import BytesIO
from itertools import product

from PIL import Image, ImageChops, ImageCms

from .exif import Tags
from .profiles import adobe_rgb


def profile_of(image: Image.Image, tags: Tags) -> bytes | None:
    profile = image.info.get("icc_profile")
    if profile and isinstance(profile, bytes):
        return profile
    # A camera set to Adobe RGB embeds no profile, and says so only here.
    colour_space = tags.get("EXIF.ColorSpace")
    if colour_space == 2 or (colour_space != 1 and tags.get("INTEROP.InteropIndex") == "R03"):
        return adobe_rgb()
    return None


def to_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """An L, RGB or CMYK picture as RGB."""
    if profile and (transform := _transform(profile, image.mode)):
        return transform.apply(image)
    return image if image.mode == "RGB" else image.convert("RGB")


@lru_cache(maxsize=8)
def _transform(profile: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    try:
        transform = ImageCms.buildTransform(
            ImageCms.ImageCmsProfile(BytesIO(profile)),
            ImageCms.createProfile("sRGB"),
            mode,
            "RGB",
            flags=ImageCms.Flags.NOCACHE,  # LittleCMS's one-pixel cache would be shared by threads.
        )
    except (OSError, ImageCms.PyCMSError):
        return None
    return None if mode == "RGB" and _changes_nothing(transform) else transform


def _changes_nothing(transform: ImageCms.ImageCmsTransform) -> bool:
    """Most profiles are sRGB under some name. Seeing that saves a pass over every pixel."""
    colours = bytes(part for colour in product((0, 12, 48, 128, 200, 255), repeat=3) for part in colour)
    chart = Image.frombytes("RGB", (len(colours) // 3, 1), colours)
    return max(ImageChops.difference(chart, transform.apply(chart)).tobytes()) <= 3
