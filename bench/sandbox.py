"""How much memory and CPU `safelight serve` takes for each photo that `safelight upload` sends it.

    python -m bench.sandbox [--shoot N]

Needs Linux. Exits 1 if a target is missed.

300 small photos follow 50 others, which warm the process. `--shoot 2000` needs 8 GB of disk. By py-spy's
samples, two fifths of a small photo's time go to botocore's calls, a fifth to the handlers, a seventh to the
picture, a ninth to moto and the rest to HTTP. The sandbox is one Python process, so more cores help only with
the pictures.
"""

import argparse
import io
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from tests.support.processes import SAFELIGHT, started
from tests.support.team import Client, ok

from . import PHOTOS, report

GROWTH_MB, SHOOT_MB = 0.5, 1000
SMALL_PHOTOS, WARM_UP, BATCH = 300, 50, 100

Photos = Callable[[int], bytes]
"""Gives a different file for each number."""


def small_photo(number: int) -> bytes:
    source, chance, file = _scene(), random.Random(number), io.BytesIO()
    left, top = chance.randrange(source.width - 480), chance.randrange(source.height - 320)
    source.crop((left, top, left + 480, top + 320)).save(file, "JPEG", quality=82)
    return file.getvalue() + str(number).encode()


@cache
def _scene() -> Image.Image:
    return Image.open(PHOTOS / "bench/12mp.jpg").reduce(4)


def camera_photo(number: int) -> bytes:
    files = sorted((PHOTOS / "bench").glob("*.jpg"))
    return files[number % len(files)].read_bytes() + str(number).encode()


class Served:
    def __init__(self, pid: int, ready: dict[str, str], client: Client) -> None:
        self._facts, self._ready, self._client = Path(f"/proc/{pid}"), ready, client
        self.sent = self.bytes_sent = 0

    def upload(self, photos: Photos, count: int) -> None:
        """A folder at a time, so that the files are never on disk twice."""
        for first in range(self.sent, self.sent + count, BATCH):
            with TemporaryDirectory() as folder:
                for number in range(first, min(first + BATCH, self.sent + count)):
                    self.bytes_sent += Path(folder, f"IMG_{number}.jpg").write_bytes(photos(number))
                sign_in = ("--url", self._ready["url"], "--token", self._ready["token"])
                command = [SAFELIGHT, "upload", folder, "--name", f"Shoot {first}", *sign_in]
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        self.sent += count

    def held(self) -> int:
        return int(
            ok(self._client.get(f"/v1/organisations/{self._ready['organisation']}/images/count"))["count"]
        )

    def megabytes(self, measure: str = "VmRSS") -> float:
        lines = dict(line.split(":", 1) for line in (self._facts / "status").read_text().splitlines())
        return int(lines[measure].split()[0]) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        user, system = (self._facts / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


@contextmanager
def served(scratch: Path, *arguments: str) -> Iterator[Served]:
    with started(scratch, *arguments) as (process, ready, client):
        yield Served(process.pid, ready, client)


def growth(*arguments: str) -> bool:
    with TemporaryDirectory() as scratch, served(Path(scratch), *arguments) as sandbox:
        sandbox.upload(small_photo, WARM_UP)
        memory, cpu = sandbox.megabytes(), sandbox.cpu_seconds()
        sandbox.upload(small_photo, SMALL_PHOTOS)
        grown, spent = sandbox.megabytes() - memory, sandbox.cpu_seconds() - cpu
    name = " ".join(("serve", *arguments))
    size, each = sandbox.bytes_sent / sandbox.sent / 1000, 1000 * spent / SMALL_PHOTOS
    print(f"{name}: {memory:.0f} MB once warm, and {each:.0f} ms of CPU for a photo of {size:.0f} kB")
    return report.verdict(f"{name}, MB more for each photo", grown / SMALL_PHOTOS, GROWTH_MB)


def shoot(count: int) -> list[bool]:
    with TemporaryDirectory() as scratch:
        with served(Path(scratch), "--data", "data") as sandbox:
            sandbox.upload(camera_photo, count)
            peak, cpu = sandbox.megabytes("VmHWM"), sandbox.cpu_seconds()
            print(
                f"{count:,} camera photos, {sandbox.bytes_sent / 1e9:.1f} GB: {cpu / count:.2f} s of CPU each"
            )
            print(f"The sandbox ends at {sandbox.megabytes():.0f} MB")
            stopping = time.monotonic()
        print(f"It stops in {time.monotonic() - stopping:.1f} s")
        with served(Path(scratch), "--data", "data") as again:
            print(f"It starts again with {again.cpu_seconds():.1f} s of CPU, in {again.megabytes():.0f} MB")
            is_whole = again.held() == count
    return [report.verdict("Peak MB", peak, SHOOT_MB), report.check("Each photo is there again", is_whole)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shoot", type=int, default=200, help="camera photos; 2,000 take 8 GB of disk")
    count = parser.parse_args().shoot
    if not PHOTOS.is_dir():
        print("Skipped: ../shared/photos is absent")
        return 0
    return 0 if all([growth(), growth("--data", "data"), *shoot(count)]) else 1


if __name__ == "__main__":
    sys.exit(main())
