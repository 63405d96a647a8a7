"""A clip's whole way through the sandbox: the bill for a minute, and the function's memory for 2 GB.

    python -m bench.video_cost

Lambda's seconds are this machine's CPU time, spread over the function's vCPUs. They leave out moving the
files.
"""

import hashlib
import os
import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from safelight.foundation.declaration import FUNCTIONS
from safelight_cli.sandbox import queues
from tests.support import roll
from tests.support.team import Client, ok

from . import PHOTOS, report, video_clips
from .cost import count_uploads, total
from .cost_storage import stored_files
from .cost_usage import GB, VCPU_MB, Billed
from .staging import Stage, staged

CASES = (
    ("1080p H.264", False),
    ("1080p HEVC", False),
    ("1080p HEVC", True),
    ("1080p HDR HEVC", False),
    ("4K HEVC", False),
)
# What Lambda asks for a GB-second of `/tmp` beyond its own 512 MB, in us-east-1.
DISK_PRICE = 0.0000000309


def back_up(client: Client, path: Path, **fields: str) -> None:
    with path.open("rb") as file:
        sha256, size = hashlib.file_digest(file, "sha256").hexdigest(), path.stat().st_size
        file.seek(0)
        offer = {"filename": path.name, "size": size, "sha256": sha256, **fields}
        (item,) = ok(client.post("/v2/photos", json={"files": [offer]}), 201)["items"]
        ok(roll.send(client, item, file))
    queues.drain()
    if "video" not in roll.get(client, item)["urls"]:
        raise RuntimeError("A clip does not play")


def price_of(stage: Stage, path: Path, kind: str, is_for_sale: bool) -> tuple[str, ...]:
    team, function = stage.team(), FUNCTIONS["video"]
    fields = {"group": team.key.new_group()["GroupId"]} if is_for_sale else {}
    video_clips.write(kind, path, seconds=60)
    files, in_children = stored_files(), sum(os.times()[2:4])
    usage = count_uploads(stage.sandbox.emulator, partial(back_up, team.member, path, **fields))
    seconds = (sum(os.times()[2:4]) - in_children) / (function.memory_mb / VCPU_MB)
    usage.billed[Billed.GB_SECONDS] += seconds * function.memory_mb / 1024
    usd = total(usage.billed) + seconds * ((function.disk_mb or 512) - 512) / 1024 * DISK_PRICE
    stored = sum(file.size for file in stored_files() - files) / GB
    return (
        f"{kind}, for sale" if is_for_sale else kind,
        *(f"{seconds:.0f}", f"{usd:.4f}", f"{stored * 1024:.0f}"),
        f"{stored * (Billed.S3_GB.price or 0):.4f}",
    )


def own_mb(name: str) -> int:
    return int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024


def memory(stage: Stage, path: Path) -> None:
    """The sandbox is in this process too, so this is more than the function takes."""
    video_clips.write("1080p H.264", path, size=2e9)
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before = own_mb("VmRSS")
    back_up(stage.team().member, path)
    print(f"Taking 2 GB, the functions and the sandbox went from {before} MB to a peak of {own_mb('VmHWM')}.")


def main() -> int:
    if not PHOTOS.is_dir() or sys.platform != "linux":
        print("Skipped: pricing clips needs Linux, and the photos in ../shared.")
        return 0
    with staged() as stage, tempfile.TemporaryDirectory() as folder:
        stage.sandbox.choose_parts(None, video=True)
        path = Path(folder, "clip.mov")
        memory(stage, path)  # First, as memory that has been freed would hide what it takes.
        rows = [price_of(stage, path, *case) for case in CASES]
        report.table(("a minute of", "FFmpeg's seconds on Lambda", "USD", "MB stored", "USD a month"), rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
