"""`safelight render` beside sharp: CPU, bytes, fidelity and memory, then files at each limit.

    python -m bench.imaging [--rounds N] [--skip-limits]

sharp is at its best: one decode, one thread, and each size from the one above. In a round, each side renders
the four photos five times in one process. The figure is the median ratio of user plus system time, without
start-up. It is higher on a fast machine, as sharp gains more from that. PSNR is against Pillow's Lanczos
resize of the fully decoded original, for the six unmarked renditions of each photo.

About two fifths of Safelight's time is decoding, a quarter resizing, a sixth encoding, a fifteenth finding
faces and a twentieth marking. The first run makes the files at the limits, which leaves 1.5 GB in
.build/limit-files.

Exits 1 if a target is missed.
"""

import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median

from PIL import Image, ImageChops, ImageOps, ImageStat

from . import BUILD, PHOTOS, ROOT, SHARED, imaging_limits
from .imaging_runs import render
from .report import verdict

REPEATS = 5  # of the photos within one process, as a warm Lambda sees them
SHARP_ORDER = ("2000", "1000", "500", "1000_square", "500_square", "150_square")
OTHER_FORMATS = ("IMG_2682.heic", "iphone_13_pro_max.HEIC", "density_plot.png", "japanese-shop.jpg")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--skip-limits", action="store_true")
    options = parser.parse_args()
    if not PHOTOS.is_dir():
        print("Skipped: the imaging benchmark needs the photos and the sharp script in ../shared.")
        return 0
    install_sharp()
    photos = sorted((PHOTOS / "bench").glob("*.jpg"))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        start_up = start_up_ms(scratch, options.rounds)
        met = [compare_cpu(photos, scratch, options.rounds, start_up), check_memory(scratch)]
        met += compare_output(photos, scratch)
        time_other_formats(scratch, start_up)
        if not options.skip_limits:
            met += imaging_limits.check_all(scratch)
    return 0 if all(met) else 1


def install_sharp() -> None:
    pinned, installed = ROOT / "bench/package.json", BUILD / "sharp/package.json"
    if (BUILD / "sharp/node_modules/sharp").is_dir() and installed.read_bytes() == pinned.read_bytes():
        return
    installed.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(pinned, installed)
    subprocess.run(
        ["npm", "install", "--no-package-lock", "--no-audit", "--no-fund"], cwd=installed.parent, check=True
    )


def sharp_ms(photos: list[Path], out: Path) -> float:
    command = ["node", SHARED / "bench/sharp-peer.js", "once", out, *photos]
    return float(
        subprocess.check_output(command, env={**os.environ, "NODE_PATH": str(BUILD / "sharp/node_modules")})
    )


def start_up_ms(scratch: Path, rounds: int) -> float:
    """The command on a 1x1 picture. sharp's script leaves its own start-up out too."""
    Image.new("RGB", (1, 1)).save(dot := scratch / "dot.jpg")
    render([dot], scratch / "dot")  # compiles the bytecode
    return median(render([dot], scratch / "dot").cpu_ms for _ in range(rounds))


def compare_cpu(photos: list[Path], scratch: Path, rounds: int, start_up: float) -> bool:
    batch = photos * REPEATS
    pairs = [
        (render(batch, scratch / "ours").cpu_ms, sharp_ms(batch, scratch / "sharp")) for _ in range(rounds)
    ]
    ours, sharps = [(total - start_up) / len(batch) for total, _ in pairs], [sharp for _, sharp in pairs]
    ratios = [one / other for one, other in zip(ours, sharps, strict=True)]
    print(f"CPU a photo: Safelight {median(ours):.0f} ms, sharp {median(sharps):.0f} ms")
    print(f"  ratios of {rounds} interleaved rounds: {min(ratios):.2f} to {max(ratios):.2f}")
    with_start_up = median(total / len(batch) / sharp for total, sharp in pairs)
    print(f"  with our start-up of {start_up:.0f} ms shared among {len(batch)} photos: {with_start_up:.2f}")
    return verdict("CPU, as a share of sharp's", median(ratios), at_most=0.55)


def check_memory(scratch: Path) -> bool:
    run = render([PHOTOS / "bench/24mp.jpg"], scratch / "memory")
    return verdict("Peak MB for 24 megapixels", run.peak_mb, at_most=250)


def compare_output(photos: list[Path], scratch: Path) -> list[bool]:
    run = render(photos, scratch / "ours-once")
    sharp_ms(photos, scratch / "sharp-once")
    ours, sharps = (
        sum(file.stat().st_size for file in (scratch / out).iterdir()) for out in ("ours-once", "sharp-once")
    )
    gaps = []
    print("PSNR in dB against a full-size Lanczos resize, Safelight/sharp:", *SHARP_ORDER)
    for photo, line in zip(photos, run.lines, strict=True):
        original = ImageOps.exif_transpose(Image.open(photo))
        focus, centre = tuple(line["focal_point"].values()), (original.width // 2, original.height // 2)
        scores = [
            (
                psnr(Path(line["renditions"][name]), original, focus if "square" in name else None),
                psnr(
                    scratch / f"sharp-once/{photo.stem}-{index}.jpg",
                    original,
                    centre if "square" in name else None,
                ),
            )
            for index, name in enumerate(SHARP_ORDER)
        ]
        print(f"  {photo.name:9}", *(f"{one:.1f}/{other:.1f}" for one, other in scores))
        gaps += [other - one for one, other in scores]
    return [
        verdict("dB below sharp, at worst", max(gaps), at_most=1),
        verdict("Bytes, as a share of sharp's", ours / sharps, at_most=1.05),
    ]


def psnr(rendition: Path, original: Image.Image, square_at: tuple[int, int] | None) -> float:
    box = (0, 0, *original.size)
    if square_at:
        side = min(original.size)
        left, top = (
            min(max(at - side // 2, 0), length - side)
            for at, length in zip(square_at, original.size, strict=True)
        )
        box = (left, top, left + side, top + side)
    made = Image.open(rendition)
    errors = ImageStat.Stat(
        ImageChops.difference(made, original.resize(made.size, Image.Resampling.LANCZOS, box))
    )
    return 10 * math.log10(255**2 / mean(rms**2 for rms in errors.rms))


def time_other_formats(scratch: Path, start_up: float) -> None:
    from safelight_imaging.profiles import profile_for_code_points

    twelve = Image.open(PHOTOS / "bench/12mp.jpg")
    twelve.save(png := scratch / "12mp.png", compress_level=3)
    twelve.save(
        wide := scratch / "12mp-display-p3.jpg", quality=92, icc_profile=profile_for_code_points(12, 13)
    )
    print("CPU a photo in other formats:")
    for file in (*(PHOTOS / "formats" / name for name in OTHER_FORMATS), png, wide):
        run = render([file] * REPEATS, scratch / "other")
        size = f"{run.lines[0]['width']}x{run.lines[0]['height']}"
        print(f"  {file.name:24} {size:>9} {(run.cpu_ms - start_up) / REPEATS:5.0f} ms")


if __name__ == "__main__":
    sys.exit(main())
