"""How much nearer the clean picture a buyer of eleven photos can bring the marked twelfth.

    python -m bench.watermark [--targets N]

The photos are twelve real ones, cut to 1,000 x 667 and marked at the default opacity. A line is fitted to
each pixel of the middle 320 x 160, also after aligning blocks of 8, 16 and 32 pixels to half a pixel, within
three. Each figure is the mean of three targets. The resulting pictures are saved in .build/: a name is left
as a dark, broken ghost, and a logo as a mottled disc.
"""

import argparse
import sys
from contextlib import ExitStack
from io import BytesIO
from itertools import islice
from statistics import mean
from unittest.mock import patch

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from safelight_imaging import Mark, Point, prepare_logo, redraw, watermark
from safelight_imaging.photo import load

from . import BUILD, PHOTOS, report
from .watermark_lifting import Pair, lift, lift_aligned

SIZE = (1000, 667)
PART = (340, 256, 660, 416)  # The middle tile and parts of its neighbours. The fit is slow.
BLOCKS = (8, 16, 32)
SHOOT = 12


def shoot() -> list[Image.Image]:
    files = (
        file for folder in ("bench", "cameras", "formats") for file in sorted(PHOTOS.glob(f"{folder}/*"))
    )
    photos = (load(file.read_bytes()).master for file in files if file.suffix != ".png")
    large = (photo for photo in photos if min(photo.size) >= SIZE[1] and max(photo.size) >= SIZE[0])
    return [ImageOps.fit(photo, SIZE, Image.Resampling.LANCZOS) for photo in islice(large, SHOOT)]


def saved(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", compress_level=1)
    return file.getvalue()


def flat_logo() -> bytes:
    """The hardest kind to protect, as it has few edges."""
    logo = Image.new("RGBA", (400, 400))
    draw = ImageDraw.Draw(logo)
    draw.ellipse((0, 0, 399, 399), fill="#1565c0")
    draw.polygon([(50, 290), (160, 110), (220, 210), (260, 160), (350, 290)], fill="white")
    draw.ellipse((250, 70, 310, 130), fill="#ffc107")
    return prepare_logo(saved(logo))


def pairs_of(photos: list[Image.Image], mark: Mark, *, alike: bool) -> list[Pair]:
    def pair(photo: Image.Image) -> Pair:
        marked = redraw(saved(photo), ["watermark"], mark, Point(0, 0))["watermark"]
        clean, marked = (
            np.asarray(each.crop(PART), np.float32) for each in (photo, Image.open(BytesIO(marked)))
        )
        return clean, marked

    with ExitStack() as stack:
        for setting in ("_REACH", "_UNEVEN") if alike else ():
            stack.enter_context(patch.object(watermark, setting, 0))
        watermark._layout.cache_clear()
        return [pair(photo) for photo in photos]


def gains(pairs: list[Pair], targets: int, blocks: tuple[int, ...], name: str) -> list[float]:
    """In dB, for the plain fit and then for each size of block. The pictures are saved, to be looked at."""
    rows, found = [], []
    for target in range(0, SHOOT, SHOOT // targets)[:targets]:
        (clean, marked), bought = pairs[target], pairs[:target] + pairs[target + 1 :]
        lifted = [lift(bought, marked), *(lift_aligned(bought, marked, blocks) if blocks else ())]
        before = ((marked - clean) ** 2).mean()
        found.append([float(10 * np.log10(before / ((each - clean) ** 2).mean())) for each in lifted])
        rows.append(np.concatenate([marked, *lifted], axis=1))
    Image.fromarray(np.concatenate(rows).astype("uint8")).save(BUILD / f"lifted-{name}.png")
    return [mean(column) for column in zip(*found, strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--targets", type=int, default=3, choices=range(1, SHOOT + 1), metavar="N")
    targets = parser.parse_args().targets
    if not PHOTOS.is_dir():
        print("Skipped: the watermark benchmark needs the photos in ../shared.")
        return 0
    BUILD.mkdir(exist_ok=True)
    photos, results = shoot(), {}
    for name, mark in (("name", Mark("Rapid Rafting")), ("logo", Mark("", flat_logo()))):
        results[name] = [
            *gains(pairs_of(photos, mark, alike=True), targets, (), f"{name}-alike"),
            *gains(pairs_of(photos, mark, alike=False), targets, BLOCKS, name),
        ]
    report.table(
        ("dB gained", "were all marks alike", "plain fit", *(f"blocks of {block}" for block in BLOCKS)),
        ((name, *(f"{gain:.1f}" for gain in row)) for name, row in results.items()),
    )
    print(f"The marked and the lifted pictures are in {BUILD}/lifted-*.png.")
    met = [report.verdict(f"dB gained on a {name}", max(row[1:]), at_most=5) for name, row in results.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
