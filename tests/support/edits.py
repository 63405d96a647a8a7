"""An edit as plain Pillow makes it, at full size, to hold ours against."""

from io import BytesIO

import pytest
from PIL import Image, ImageChops, ImageOps, ImageStat


def upright(file):
    return ImageOps.exif_transpose(Image.open(BytesIO(file))).convert("RGB")


def by_pillow(image, edit):
    if edit.crop:
        x, y, width, height = edit.crop
        image = image.crop((x, y, x + width, y + height))
    image = image.rotate(-edit.rotate, expand=True)
    return (
        {"horizontal": ImageOps.mirror, "vertical": ImageOps.flip}[edit.flip](image) if edit.flip else image
    )


def difference(jpeg, expected):
    """The mean, of 255, in the worst channel."""
    got = Image.open(BytesIO(jpeg))
    scale = max(got.size) / max(expected.size)
    assert got.size == pytest.approx((expected.width * scale, expected.height * scale), abs=1)
    fitted = expected.resize(got.size, Image.Resampling.LANCZOS)
    return max(ImageStat.Stat(ImageChops.difference(got, fitted)).mean)
