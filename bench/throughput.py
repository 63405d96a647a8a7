"""Photos a second from one `render` function that takes ten messages at once, beside one at a time.

    python -m bench.throughput [--rounds N]

One warm function, in a process of its own, works through a queue of 20 bench photos in each way in turn.
Each AWS call is delayed by 20 ms. The emulator shares the function's cores, and drops the files that it
writes. The ratio is the median of the rounds. A lone photo's wait is measured too, and has no target.

It goes by the clock, so it needs a quiet machine with two cores. Exits 1 if the target is missed.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from statistics import mean, median
from unittest.mock import patch

from safelight.foundation import aws
from safelight.foundation.declaration import FUNCTIONS, Queue
from safelight_cli.sandbox import queues
from safelight_cli.sandbox.serving import HttpRequest, HttpResponse

from . import PHOTOS, report, with_bytecode
from .cost_usage import ASSUMED_SECONDS_A_CALL
from .staging import Stage, staged

SHOOT = 20
BATCH = FUNCTIONS["render"].batch_size

_RUNTIME = """
import json, os, sys, time, types
answers = os.fdopen(os.dup(1), "w", 1)
os.dup2(2, 1)
from safelight_functions.render import handler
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

    def work(self, records: list[dict], batch_size: int) -> float:
        """Gives the CPU seconds that it took."""
        cpu = 0.0
        for start in range(0, len(records), batch_size):
            print(json.dumps({"Records": records[start : start + batch_size]}), file=self.process.stdin)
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


@contextmanager
def renderer() -> Iterator[Renderer]:
    environment = with_bytecode() | {"no_proxy": "*"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([sys.executable, "-c", _RUNTIME], env=environment, **pipes) as process:
        yield Renderer(process)


class Trial:
    def __init__(self, stage: Stage, function: Renderer) -> None:
        self._function = function
        self._emulator, self._staff = stage.sandbox.emulator, stage.team().member

    def run(self, contents: list[bytes], batch_size: int) -> Timing:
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
            cpu = self._function.work(records, batch_size)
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
    if not PHOTOS.is_dir():
        print("Skipped: this needs the photos in ../shared.")
        return 0
    photos = [file.read_bytes() for file in sorted((PHOTOS / "bench").glob("*.jpg"))]
    shoot = [photo for photo, _ in zip(cycle(photos), range(SHOOT))]
    with staged() as stage, renderer() as function:
        trial = Trial(stage, function)
        trial.run(photos, BATCH)  # Cold starts are measured elsewhere.
        queued = [[trial.run(shoot, batch_size) for batch_size in (1, BATCH)] for _ in range(rounds)]
        alone = [trial.run([photo], BATCH) for photo in photos * rounds]

    def row(title: str, figure) -> tuple[str, ...]:
        return title, *(f"{mean(map(figure, side)):.3g}" for side in zip(*queued, strict=True))

    report.table(
        ("", "one message at a time", f"{BATCH} at once"),
        [
            row("photos a second", lambda timing: 1 / timing.until_done),
            row("CPU a photo, ms", lambda timing: 1000 * timing.cpu),
        ],
    )
    print(f"A lone photo's wait until it is ready: {mean(timing.until_ready for timing in alone):.2f} s")
    faster = median(single.until_done / batched.until_done for single, batched in queued)
    claim = f"Photos a second, as a multiple of one message at a time: {faster:.2f} (at least 3)"
    return 0 if report.check(claim, faster >= 3) else 1


if __name__ == "__main__":
    sys.exit(main())
