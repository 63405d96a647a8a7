"""Many clients upload to `safelight serve` on loopback, while others read the group and reorder a gallery.

    python -m bench.load [--uploads N] [--clients N]

Requests for upload URLs take turns on the group's row, so on a busy machine one may answer 503 after 20
seconds, and its client sends it again. The run gives up after 20 minutes. The emulator takes one call at a
time and has no transaction conflicts, which `tests/faults` injects.

Exits 1 if a photo is lost, changed or counted twice.
"""

import argparse
import hashlib
import math
import resource
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from statistics import median

from safelight.foundation import ids
from tests.support.processes import serving
from tests.support.team import ok

from . import report
from .load_clients import Shoot, Stopped

READERS = REORDERERS = 2
PAGE = 100


def run(shoot: Shoot, uploads: int, clients: int) -> None:
    with ThreadPoolExecutor(clients + READERS + REORDERERS) as pool:
        others = [pool.submit(work) for work in [shoot.read] * READERS + [shoot.reorder] * REORDERERS]
        uploaders = [pool.submit(shoot.upload, range(first, uploads, clients)) for first in range(clients)]
        try:
            for uploader in as_completed(uploaders):
                uploader.result()
        finally:
            shoot.over.set()
    for other in others:
        with suppress(Stopped):
            other.result()


def audit(shoot: Shoot, organisation: str, uploads: int) -> list[bool]:
    staff, sent = shoot.staff, sorted(shoot.sent.items())
    photos = ok(staff.get(f"{shoot.group}/Photo"))["Photos"]
    listed = sorted((ids.parse_id(photo["PhotoId"]), photo["Sha256"]) for photo in photos)
    downloaded = sorted(
        (ids.parse_id(photo["PhotoId"]), hashlib.sha256(staff.download(photo["Original"])).hexdigest())
        for photo in photos
    )
    pages = [
        ok(staff.get(shoot.gallery, params={"rpp": PAGE, "page": page + 1}))
        for page in range(math.ceil(uploads / PAGE))
    ]
    in_gallery = sorted(photo["id"] for page in pages for photo in page["photos"])
    counts = {
        "Different files acknowledged": len(set(shoot.sent.values())),
        "The group's Count": ok(staff.get(shoot.group))["Count"],
        "The library's count": ok(staff.get(f"/v1/organisations/{organisation}/images/count"))["count"],
        "The gallery's total": pages[0]["total_items"],
    }
    return [
        *(report.check(f"{what}, {count} of {uploads}", count == uploads) for what, count in counts.items()),
        report.check("The group lists each photo once, with the SHA-256 that was sent", listed == sent),
        report.check("Each original comes back byte for byte", downloaded == sent),
        report.check("The gallery holds each photo once", in_gallery == sorted(shoot.sent)),
        report.check("The gallery was reordered meanwhile", "reorder the gallery" in shoot.seconds),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--uploads", type=int, default=500)
    parser.add_argument("--clients", type=int, default=16)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as (ready, staff):
        shoot, started = Shoot(staff), time.monotonic()
        run(shoot, options.uploads, options.clients)
        print(f"{options.uploads} uploads from {options.clients} clients: {time.monotonic() - started:.0f} s")
        report.table(
            ("request", "made", "503s, sent again", "median, ms", "longest, ms"),
            (
                (
                    what,
                    len(each),
                    shoot.told_to_retry.count(what),
                    *(f"{1000 * of(each):,.0f}" for of in (median, max)),
                )
                for what, each in shoot.seconds.items()
            ),
        )
        met = audit(shoot, ready["organisation"], options.uploads)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"The sandbox took {used.ru_utime + used.ru_stime:.0f} s of CPU, with its start and the checks.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
