"""An import's memory at two sizes, and its bill beside a dry run's estimate.

    python -m bench.ingest [--objects N]

One process runs every job of the function, apart from the emulator. Of ten objects, eight are small photos,
one is a sidecar and one is neither. The bucket is imported twice, and each photo must come once, with its
sidecar and its album. The target is at most 1.15 times the memory for ten times the objects. The bill is
counted as in `bench.cost`, for 100 of the bench photos.

The manual's times for two million photos follow from the cost model: 140 s of one function for each thousand,
and half as many functions as `renderConcurrency`.

Exits 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from unittest.mock import patch

from safelight.foundation import aws
from safelight.foundation.declaration import Function, Queue
from safelight_cli.sandbox import lambdas, queues
from tests.files.makers import xmp
from tests.support import roll
from tests.support.buckets import Folder
from tests.support.pictures import picture

from . import PHOTOS, report, with_bytecode
from .cost import print_bill, total
from .cost_usage import Billed, Usage
from .staging import Stage, staged

PRICED_PHOTOS = 100
_RUNTIME = """
import json, os, re, sys, types
answers = os.fdopen(os.dup(1), "w", 1)
os.dup2(2, 1)
from safelight_functions.render.ingest_handler import handler
context = types.SimpleNamespace(aws_request_id="bench", get_remaining_time_in_millis=lambda: 300_000)
for line in sys.stdin:
    answer = handler(json.loads(line), context)
    peak = re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]
    print(json.dumps([answer, int(peak) / 1024]), file=answers)
"""


@contextmanager
def in_own_process(seen: dict[str, float]) -> Iterator[None]:
    """One instance of the function does all the work. The sandbox, which holds every row, is not in it."""
    invoke, environment = lambdas.invoke, with_bytecode() | {"no_proxy": "*"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([sys.executable, "-c", _RUNTIME], env=environment, **pipes) as process:

        def elsewhere(function: Function, event: dict) -> dict:
            if function.queue is not Queue.INGEST:
                return invoke(function, event)
            waiting = aws.sqs().get_queue_attributes(QueueUrl=Queue.INGEST.address, AttributeNames=["All"])
            seen["queued"] = max(seen["queued"], int(waiting["Attributes"]["ApproximateNumberOfMessages"]))
            print(json.dumps(event), file=process.stdin)
            answer, seen["peak"] = json.loads(process.stdout.readline())
            return answer

        with patch.object(lambdas, "invoke", elsewhere):
            yield


def weigh(stage: Stage, objects: int) -> dict[str, float]:
    """Of ten objects, eight are photos, one is a sidecar and one is neither."""
    team, seen = stage.team(), {"queued": 0.0}
    bucket = Folder(team.id)
    for number in range(objects):
        folder = f"day-{number // 100}"
        if number % 10 == 8:
            bucket.put(f"{folder}/{number - 1}.xmp", xmp(dc_description="Weir"))
        else:
            bucket.put(f"{folder}/{number}.{'txt' if number % 10 == 9 else 'jpg'}", picture(seed=number))
    with in_own_process(seen):
        first = bucket.take(team.key, albums="folders")
        again = bucket.take(team.key, albums="folders")
    photos, wanted = bucket.photos(team.key, limit=1000, fields="external_id,caption"), objects * 8 // 10
    captioned = sum(bool(each["caption"]) for each in photos.values())
    filed = sum(each["photo_count"] for each in roll.listed(team.key, "/v2/albums"))
    found = (len(photos), filed, *first.counts("added"), *again.counts("already_there"), captioned * 8)
    if set(found) != {wanted} or again.counts("added") != (0,):
        raise RuntimeError(f"Of {wanted} photos, the counts are {found}")
    return seen


def price(stage: Stage) -> bool:
    team, contents = stage.team(), [file.read_bytes() for file in sorted((PHOTOS / "bench").glob("*.jpg"))]
    bucket = Folder(team.id)
    for number in range(PRICED_PHOTOS + len(contents)):
        folder = "priced" if number < PRICED_PHOTOS else "warming"
        bucket.put(f"{folder}/IMG_{number:04d}.JPG", contents[number % len(contents)] + str(number).encode())
    bucket.take(team.key, "warming")
    estimate, usage = bucket.take(team.key, "priced", dry_run=True)["estimate"], Usage(stage.sandbox.emulator)
    with usage.counting():
        bucket.take(team.key, "priced")
    print_bill("importing 1,000 photos", {kind: 1000 / PRICED_PHOTOS * n for kind, n in usage.billed.items()})
    seconds = usage.billed[Billed.GB_SECONDS] / (3008 / 1024) / PRICED_PHOTOS
    print(f"A photo takes {seconds:.2f} s of one function, by the cost model.")
    share = estimate["once_usd"] / total(usage.billed)
    return report.check(
        f"The dry run's estimate over the counted bill: {share:.2f} (0.9 to 1.2)", 0.9 <= share <= 1.2
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--objects", type=int, default=5000, help="A multiple of 100, or 0 for the bill alone"
    )
    objects, met = parser.parse_args().objects, []
    with staged() as stage:
        if PHOTOS.is_dir():
            met.append(price(stage))
        if objects:
            few, many = (weigh(stage, count) for count in (objects // 10, objects))
            report.table(
                ("objects", "peak memory, MB", "most messages waiting"),
                [
                    (f"{n:,}", f"{seen['peak']:.0f}", f"{seen['queued']:.0f}")
                    for n, seen in ((objects // 10, few), (objects, many))
                ],
            )
            met.append(
                report.verdict("Memory for ten times the objects", many["peak"] / few["peak"], at_most=1.15)
            )
        queues.drain()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
