"""The memory that a file's header promises must cover what rendering it takes.

Each file is rendered in a fresh process, and start-up is left out. The DNGs are made here and are not
compressed, so a camera's own files take longer.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pylibjxl
from PIL import Image

from safelight_imaging import peak_memory
from tests.files.makers import dng, tiff

from . import PHOTOS
from .imaging_limits import heic_mosaic, made, mosaic
from .imaging_runs import measured, render
from .report import verdict

SMALL_FUNCTION_MB = 512


def raw(path: Path, has_preview: bool = False, **options: object) -> None:
    preview = Image.open(PHOTOS / "bench/24mp.jpg").resize((6000, 4000)) if has_preview else None
    path.write_bytes(dng((6000, 4000), preview, **options))


def deep_tiff(path: Path, **options: object) -> None:
    samples = np.asarray(Image.open(PHOTOS / "bench/24mp.jpg")).astype(np.uint16) * 257
    path.write_bytes(tiff(samples, **options))


def jpeg_xl(path: Path, lossless: bool) -> None:
    path.write_bytes(pylibjxl.encode(np.asarray(Image.open(PHOTOS / "bench/24mp.jpg")), 3, lossless=lossless))


_of_24 = partial(mosaic, size=(6000, 4000))
FILES: dict[str, Callable[[Path], None]] = {
    "24mp-progressive.jpg": partial(_of_24, mode="RGB", subsampling=0, progressive=True),
    "24mp.png": partial(_of_24, mode="RGB", compress_level=1),
    "24mp-alpha.png": partial(_of_24, mode="RGBA", compress_level=1),
    "24mp-16-bit-grey.png": partial(_of_24, mode="I;16", compress_level=1),
    "24mp-turned.tiff": partial(_of_24, mode="RGB", compression="packbits", tiffinfo={274: 6}),
    "24mp.webp": partial(_of_24, mode="RGB", method=0),
    "24mp-alpha.avif": partial(_of_24, mode="RGBA", speed=10, subsampling="4:4:4"),
    "24mp.gif": partial(_of_24, mode="P", transparency=0),
    "24mp.heic": partial(heic_mosaic, columns=12, rows=8),
    "24mp-16-bit.tiff": partial(deep_tiff, photometric="rgb"),
    "24mp-16-bit-lab.tiff": partial(deep_tiff, photometric="cielab", compression="zlib", predictor=True),
    "24mp.jxl": partial(jpeg_xl, lossless=False),
    "24mp-lossless.jxl": partial(jpeg_xl, lossless=True),
    "24mp.dng": raw,
    "24mp-with-preview.dng": partial(raw, has_preview=True),
    "24mp-linear.dng": partial(raw, mosaic=False),
}
REAL = ("bench/24mp.jpg", "bench/12mp.jpg", "formats/iphone_13_pro_max.HEIC", "formats/8bit-sRGB.avif")


def main() -> None:
    files = [*(PHOTOS / name for name in REAL), *(made(name, make) for name, make in FILES.items())]
    shares = []
    with TemporaryDirectory() as scratch:
        empty = Path(scratch, "empty.jpg")
        empty.touch()
        # The first run may compile bytecode.
        _, idle = (render([empty], Path(scratch), refusal_expected=True) for _ in range(2))
        for file in [Path(name).resolve() for name in sys.argv[1:]] or files:
            run = render([file], Path(scratch))
            taken = run.peak_mb - idle.peak_mb
            promised = peak_memory(file.read_bytes()) / 2**20
            shares.append(taken / promised)
            figures = f"{taken:5.0f} MB of {promised:5.0f} MB  {shares[-1]:.2f}"
            print(f"  {file.name:27} {figures} {run.cpu_ms - idle.cpu_ms:6.0f} ms of CPU", flush=True)
    met = [verdict("Most that a file took of its estimate", max(shares), at_most=1)]
    print(f"In a function of {SMALL_FUNCTION_MB} MB:")
    met += [fits_small_function(file.name, [file], may_refuse=False) for file in files[: len(REAL)]]
    met.append(fits_small_function("all in one process, twice", [*files, *reversed(files)], may_refuse=True))
    sys.exit(not all(met))


def fits_small_function(title: str, files: list[Path], may_refuse: bool) -> bool:
    lambda_like = {
        "AWS_LAMBDA_FUNCTION_MEMORY_SIZE": str(SMALL_FUNCTION_MB),
        "AWS_DEFAULT_REGION": "us-east-1",
    }
    lambda_like |= {"AWS_ACCESS_KEY_ID": "none", "AWS_SECRET_ACCESS_KEY": "none"}
    run = measured([sys.executable, "-m", "bench.imaging_function", *files], **lambda_like)
    if len(run.lines) != len(files):
        raise RuntimeError("The function crashed")
    refused = [line["file"] for line in run.lines if not line["drawn"]]
    if refused:
        print("  Refused from their headers:", *dict.fromkeys(refused))
    fits = verdict(f"  Peak MB, {title}", run.peak_mb, at_most=SMALL_FUNCTION_MB)
    return fits and (may_refuse or not refused)


if __name__ == "__main__":
    main()
