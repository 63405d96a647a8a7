"""Photos a second from one `render` function, and a lone photo's wait, beside the first release's.

    python -m bench.throughput [--rounds N]

It goes by the clock, so it needs a quiet machine with two cores. Exits 1 if a target is missed.
"""

import argparse
import io
import json
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from statistics import mean, median
from unittest.mock import patch

from safelight.foundation import aws
from safelight.foundation.declaration import FUNCTIONS, Queue
from safelight_cli.sandbox import queues
from safelight_cli.sandbox.serving import HttpRequest, HttpResponse

from . import BUILD, PHOTOS, ROOT, report, with_bytecode
from .cost_usage import ASSUMED_SECONDS_A_CALL
from .staging import Stage, staged

RELEASE = "9bb6234"
SHOOT = 20

_RUNTIME = """
import json, os, sys, time, types
answers = os.fdopen(os.dup(1), "w", 1)
os.dup2(2, 1)
from safelight_functions.render import handler
print(json.dumps(handler.__file__), file=answers)
context = types.SimpleNamespace(aws_request_id="bench", get_remaining_time_in_millis=lambda: 120_000)
for line in sys.stdin:
    started = time.process_time()
    answer = handler.handler(json.loads(line), context)
    print(json.dumps([answer, time.process_time() - started]), file=answers)
"""


@dataclass(frozen=True)
class Renderer:
    """One warm instance of the function, in a process of its own."""

    process: subprocess.Popen
    batch_size: int

    def work(self, records: list[dict]) -> float:
        """Gives the CPU seconds that it took."""
        cpu = 0.0
        for start in range(0, len(records), self.batch_size):
            print(json.dumps({"Records": records[start : start + self.batch_size]}), file=self.process.stdin)
            answer, seconds = json.loads(self.process.stdout.readline())
            if answer["batchItemFailures"]:
                raise RuntimeError("A photo's message failed")
            cpu += seconds
        return cpu


@dataclass(frozen=True)
class Timing:
    """Seconds for each photo."""

    until_done: float
    until_ready: float
    cpu: float


def unpack_release() -> Path | None:
    packed = subprocess.run(["git", "archive", RELEASE, "layers", "functions"], cwd=ROOT, capture_output=True)
    if packed.returncode:
        return None
    folder = BUILD / RELEASE
    if not (folder / "safelight_functions").exists():
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as files:
            files.extractall(folder, filter="data")
        (folder / "functions").rename(folder / "safelight_functions")
    return folder


@contextmanager
def renderer(tree: Path, batch_size: int) -> Iterator[Renderer]:
    paths = ":".join(str(tree / each) for each in (".", "layers/core", "layers/imaging"))
    environment = with_bytecode() | {"PYTHONPATH": paths, "no_proxy": "*"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([sys.executable, "-c", _RUNTIME], env=environment, cwd=tree, **pipes) as process:
        if not Path(source := json.loads(process.stdout.readline())).is_relative_to(tree.resolve()):
            raise RuntimeError(f"The function came from {source}, not from {tree}")
        yield Renderer(process, batch_size)


class Trial:
    def __init__(self, stage: Stage) -> None:
        self._emulator, self._staff = stage.sandbox.emulator, stage.team().member

    def run(self, function: Renderer, contents: list[bytes]) -> Timing:
        """The files are all uploaded before the clock starts."""
        staff, count = self._staff, len(contents)
        slots = staff.slots(staff.new_group(), count, FileNames=[f"IMG_{at:04d}.JPG" for at in range(count)])
        for slot, content in zip(slots, contents, strict=True):
            staff.send(slot, content + slot["PhotoId"].encode())  # As in a real shoot, no two are alike.
        records, ready_at, call = list(_take_messages()), [], self._emulator.call

        def delayed(request: HttpRequest) -> HttpResponse:
            time.sleep(ASSUMED_SECONDS_A_CALL)
            # Nothing reads the files that it writes, and storing them would take the function's cores.
            answer = HttpResponse(200) if request.method == "PUT" else call(request)
            if request.method == "POST" and rb"\"status\":\"ready\"" in request.body:
                ready_at.append(time.perf_counter())
            return answer

        with patch.object(self._emulator, "call", delayed):
            started = time.perf_counter()
            cpu = function.work(records)
            done = time.perf_counter()
        if any(staff.photo(slot)["Status"] != "ready" for slot in slots):
            raise RuntimeError("A photo was not rendered")
        return Timing((done - started) / count, (ready_at[-1] - started) / count, cpu / count)


def _take_messages() -> Iterator[dict]:
    queue = Queue.RENDER
    while (
        messages := aws.sqs().receive_message(QueueUrl=queue.address, MaxNumberOfMessages=10).get("Messages")
    ):
        for message in messages:
            aws.sqs().delete_message(QueueUrl=queue.address, ReceiptHandle=message["ReceiptHandle"])
            yield queues.record_for(queue, message)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    if not (PHOTOS.is_dir() and (release := unpack_release())):
        print(f"Skipped: this needs the photos in ../shared, and {RELEASE} in git's history.")
        return 0
    photos = [file.read_bytes() for file in sorted((PHOTOS / "bench").glob("*.jpg"))]
    shoot = [photo for photo, _ in zip(cycle(photos), range(SHOOT))]
    with (
        staged() as stage,
        renderer(release, 1) as old,
        renderer(ROOT, FUNCTIONS["render"].batch_size) as new,
    ):
        trial = Trial(stage)
        for function in (old, new):
            trial.run(function, photos)  # Cold starts are measured elsewhere.
        queued = [[trial.run(function, shoot) for function in (old, new)] for _ in range(rounds)]
        alone = [[trial.run(function, [photo]) for function in (old, new)] for photo in photos * rounds]

    def row(title: str, pairs: list[list[Timing]], figure) -> tuple[str, ...]:
        return title, *(f"{mean(map(figure, side)):.3g}" for side in zip(*pairs, strict=True))

    report.table(
        ("", RELEASE, "now"),
        [
            row("photos a second", queued, lambda timing: 1 / timing.until_done),
            row("CPU a photo, ms", queued, lambda timing: 1000 * timing.cpu),
            row("a lone photo's wait until it is ready, s", alone, lambda timing: timing.until_ready),
        ],
    )
    faster = median(old.until_done / new.until_done for old, new in queued)
    wait = median(new.until_ready / old.until_ready for old, new in alone)
    met = [
        report.check(
            f"Photos a second, as a multiple of the release's: {faster:.2f} (at least 3)", faster >= 3
        ),
        report.verdict("A lone photo's wait, as a share of the release's", wait, at_most=1),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
