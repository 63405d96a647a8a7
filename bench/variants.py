"""A variant 640 pixels wide, beside sharp drawing it from the original at the same SSIMULACRA 2 score.

    python -m bench.variants [--repeats N]

Each picture is scored against a Lanczos resize of the whole original, by the Python package `ssimulacra2`.
sharp draws each photo at four qualities, on one thread and otherwise with its defaults, and its bytes and CPU
are interpolated at Safelight's score. The table gives means.

At its fastest, our AVIF encoder takes a fifth of the time and makes files about a fifth larger than sharp's.
We spend the CPU because a variant is drawn once and sent many times.

Exits 1 if a target is missed.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from safelight.model.variants import FORMATS
from safelight_imaging import Mark, Point, redraw
from safelight_imaging.variants import draw_variant

from . import BUILD, PHOTOS, ROOT, report
from .imaging import install_sharp

WIDTH = 640
# sharp's figures at our score lie between those at two of these. Its other settings are its defaults.
QUALITIES = {"jpeg": (60, 70, 80, 90), "webp": (55, 70, 80, 92), "avif": (40, 50, 60, 70)}
_MEASURE = ("ssimulacra2==0.3.0", "scipy==1.17.1")


class Drawn(NamedTuple):
    score: float
    bytes: float
    cpu_ms: float


def install_measure() -> None:
    """Apart from the project's libraries, as SciPy is large and nothing else needs it."""
    folder = BUILD / "ssimulacra2"
    if not (folder / "scipy").is_dir():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder]
        subprocess.run([*pip, *_MEASURE], check=True)
    sys.path.append(str(folder))


def measured(file: Path, original: Image.Image, cpu_ms: float) -> Drawn:
    from ssimulacra2 import compute_ssimulacra2

    truth = file.with_suffix(".bmp")
    original.resize(Image.open(file).size, Image.Resampling.LANCZOS).save(truth)
    return Drawn(compute_ssimulacra2(truth, file), file.stat().st_size, cpu_ms)


def ours(rendition: bytes, format: str, original: Image.Image, out: Path, repeats: int) -> Drawn:
    out.write_bytes(draw_variant(rendition, WIDTH, format))
    started = time.process_time()
    for _ in range(repeats):
        draw_variant(rendition, WIDTH, format)
    return measured(out, original, 1000 * (time.process_time() - started) / repeats)


def sharps(photo: Path, format: str, original: Image.Image, scratch: Path, repeats: int) -> list[Drawn]:
    orders = [
        {
            "photo": str(photo),
            "format": format,
            "options": {"quality": quality},
            "out": f"{scratch}/{quality}",
        }
        for quality in QUALITIES[format]
    ]
    printed = subprocess.check_output(
        ["node", ROOT / "bench/variants_peer.js"],
        input=json.dumps({"width": WIDTH, "repeats": repeats, "orders": orders}).encode(),
        env=os.environ | {"NODE_PATH": str(BUILD / "sharp/node_modules")},
    )
    times = json.loads(printed)
    return [measured(Path(order["out"]), original, ms) for order, ms in zip(orders, times, strict=True)]


def at_score(curve: list[Drawn], score: float) -> Drawn:
    scores, sizes, times = zip(*sorted(curve), strict=True)
    if not scores[0] <= score <= scores[-1]:
        raise RuntimeError(f"A score of {score:.1f} is outside sharp's, {scores[0]:.1f} to {scores[-1]:.1f}")
    return Drawn(score, np.exp(np.interp(score, scores, np.log(sizes))), np.interp(score, scores, times))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    if not PHOTOS.is_dir():
        print("Skipped: the variants benchmark needs the photos in ../shared.")
        return 0
    install_sharp()
    install_measure()
    pairs: dict[str, list[tuple[Drawn, Drawn]]] = {format: [] for format in FORMATS}
    with tempfile.TemporaryDirectory() as folder:
        for photo in sorted((PHOTOS / "bench").glob("*.jpg")):
            original = ImageOps.exif_transpose(Image.open(photo))
            rendition = redraw(photo.read_bytes(), ["1000"], Mark(""), Point(0, 0))["1000"]
            for format in FORMATS:
                drawn = ours(rendition, format, original, Path(folder, "ours"), 5 * repeats)
                curve = sharps(photo, format, original, Path(folder), repeats)
                pairs[format].append((drawn, at_score(curve, drawn.score)))
    means = {
        format: [Drawn(*map(mean, zip(*side, strict=True))) for side in zip(*each, strict=True)]
        for format, each in pairs.items()
    }
    report.table(
        ("format", "score", "CPU, ms", "sharp's", "kB", "sharp's"),
        (
            (
                format,
                *(
                    f"{each:.1f}"
                    for each in (one.score, one.cpu_ms, peer.cpu_ms, one.bytes / 1000, peer.bytes / 1000)
                ),
            )
            for format, (one, peer) in means.items()
        ),
    )
    met = [
        report.verdict(f"{format}: {what}, as a share of sharp's", share, at_most)
        for format, (one, peer) in means.items()
        for what, share, at_most in (
            ("CPU", one.cpu_ms / peer.cpu_ms, 0.33),
            ("bytes", one.bytes / peer.bytes, 1.1),
        )
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
