"""The archive function's memory and pace: `python -m bench.zips [--limit]`. Needs Linux.

The real handler runs in a process of its own, so the storage that stands in for AWS is not counted.

Its peak memory includes Python and its imports. All but the 20 GB zip, which `--limit` adds, are unzipped and
checked against their checksums.

The function reads eight 2 MB pieces ahead and uploads four 5 MB parts at once. So time grows with the bytes,
and memory follows neither the zip's size nor a photo's. Asking for a zip reads its photos 100 to a call, ten
calls at once, and writes one transaction.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from safelight.foundation import aws, ids
from safelight.foundation.declaration import FUNCTIONS, Queue
from safelight.foundation.limits import MB
from safelight.model.archives import Stage
from safelight.model.photos import Original, Photo, Point, Status
from safelight.stores import links
from safelight.stores import photos as store
from safelight.usecases.accounts import credentials
from safelight.usecases.archives import zipping
from safelight.usecases.archives.contents import Wanted
from safelight.usecases.groups import editing
from safelight_cli.sandbox import Sandbox, queues

from .report import verdict
from .zips_storage import MB_A_SECOND, WAIT_SECONDS, SlowS3

_DISTINCT_PHOTOS = 500
_LARGEST_CHECKED = 5000 * MB
_FUNCTION = """
import json, re, sys, time, types
from safelight_functions.archive import handler, streaming
if "--one-at-a-time" in sys.argv:
    streaming.READS_AT_ONCE = streaming.UPLOADS_AT_ONCE = 1
event, started = json.load(sys.stdin), time.monotonic()
handler.handler(event, types.SimpleNamespace(aws_request_id="bench"))
peak_kb = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(json.dumps([time.monotonic() - started, time.process_time(), int(peak_kb) / 1024]))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_mb: float


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", action="store_true", help="also make the largest zip: 5,000 photos, 20 GB")
    wants_limit = parser.parse_args().limit
    print(f"S3 is modelled: {WAIT_SECONDS * 1000:.0f} ms a request, and {MB_A_SECOND} MB/s a connection.")
    with Sandbox() as sandbox:
        key = sandbox.seed().api_key
        small, unoverlapped = measure(key, 25, 8), measure(key, 25, 8, "--one-at-a-time")
        large = measure(key, 256, 8)
        runs = [small, large, measure(key, 18, 250), *([measure(key, 5000, 4.096)] if wants_limit else [])]
    print(f"Overlapping takes {small.seconds / unoverlapped.seconds:.2f} of the time.")
    met = [
        verdict("Peak memory, MB", max(run.peak_mb for run in runs), 200),
        verdict("Peak memory, 2 GB against 200 MB", large.peak_mb / small.peak_mb, 1.3),
        verdict(
            "Longest run, seconds", max(run.seconds for run in runs), FUNCTIONS["archive"].timeout_seconds
        ),
    ]
    return 0 if all(met) else 1


def measure(api_key: str, count: int, photo_mb: float, *options: str) -> Run:
    size = int(photo_mb * MB)
    archive_id = _order(api_key, count, size)
    (message,) = aws.sqs().receive_message(QueueUrl=Queue.ARCHIVE.address)["Messages"]
    is_checked = count * size <= _LARGEST_CHECKED
    with tempfile.TemporaryDirectory() as folder, SlowS3(Path(folder) if is_checked else None) as s3:
        printed = subprocess.check_output(
            [sys.executable, "-c", _FUNCTION, *options],
            input=json.dumps({"Records": [queues.record_for(Queue.ARCHIVE, message)]}),
            env={**os.environ, "AWS_ENDPOINT_URL_S3": s3.url, "no_proxy": "*"},
            text=True,
        )
        archive = zipping.get(archive_id)
        if archive.stage is not Stage.FINISHED or archive.size != s3.received:
            raise RuntimeError(f"The zip did not finish whole: {archive}\n{printed}")
        if is_checked and s3.unzipped_sizes() != [size] * count:
            raise RuntimeError("The zip does not hold the photos")
    aws.sqs().delete_message(QueueUrl=Queue.ARCHIVE.address, ReceiptHandle=message["ReceiptHandle"])
    queues.drain()
    run = Run(*json.loads(printed.splitlines()[-1]))
    print(
        f"{count:>5} photos, {archive.size / MB:>6.0f} MB: peak {run.peak_mb:.0f} MB, {run.seconds:.1f} s,",
        f"CPU {run.cpu_seconds:.1f} s{', unzipped and checked' if is_checked else ''}",
        *options,
        flush=True,
    )
    return run


def _order(api_key: str, count: int, size: int) -> str:
    caller = credentials.identify(api_key)
    group = editing.create(caller, "Bench", None, None)
    file = Original(
        key=f"originals/{size}",
        upload_version="",
        media_type="image/jpeg",
        size=size,
        sha256="",
        width=6000,
        height=4000,
        thumbhash="",
        palette=("#000000",) * 4,
        focal_point=Point(0, 0),
    )
    model = Photo(id=0, organisation_id=group.organisation_id, author_id=None, created_at=group.updated_at)
    model = replace(model, group_id=group.id, status=Status.READY, original=file)
    photos = [store.create([replace(model, id=ids.new_id())])[0] for _ in range(min(count, _DISTINCT_PHOTOS))]
    wanted = [Wanted(links.original_link(photos[at % len(photos)]), f"IMG_{at}.jpg") for at in range(count)]
    return zipping.place(caller, group.id, wanted).id


if __name__ == "__main__":
    sys.exit(main())
