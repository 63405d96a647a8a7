"""Lambda's event source mappings and the schedule: carries messages from queues to their functions."""

import threading
import time
from typing import Any

from safelight.foundation import aws, clock
from safelight.foundation.concurrency import shares
from safelight.foundation.declaration import FUNCTIONS, SWEEP_MINUTES, Function, Queue, deployed

from . import lambdas
from .environment import REGION
from .provisioning import arn_of
from .quotas import Throttled

_WORKERS = {Queue.RENDER: 2}
_THROTTLED_SECONDS = 0.2
_IDLE_SECONDS = 0.5
_SCALING_SECONDS = 0.05
_RETRY_SECONDS = 1


def deliver(queue: Queue, retry_seconds: int = _RETRY_SECONDS) -> bool:
    """Delivers one batch, if there is one. Failures come back far sooner than they would on AWS."""
    if records := _receive(queue):
        _work_on(queue, records, retry_seconds)
    return bool(records)


def _receive(queue: Queue) -> list[dict[str, Any]]:
    messages = aws.sqs().receive_message(
        QueueUrl=queue.address,
        MaxNumberOfMessages=FUNCTIONS[queue].batch_size,
        MessageSystemAttributeNames=["All"],
    )
    return [record_for(queue, message) for message in messages.get("Messages", [])]


def _work_on(queue: Queue, records: list[dict[str, Any]], retry_seconds: int = _RETRY_SECONDS) -> None:
    try:
        failures = _invoke_when_free(FUNCTIONS[queue], {"Records": records})["batchItemFailures"]
        failed = {failure["itemIdentifier"] for failure in failures}
    except lambdas.FunctionError:
        failed = {record["messageId"] for record in records}
    for record in records:
        receipt: dict[str, Any] = {"QueueUrl": queue.address, "ReceiptHandle": record["receiptHandle"]}
        if record["messageId"] in failed:
            aws.sqs().change_message_visibility(**receipt, VisibilityTimeout=retry_seconds)
        else:
            aws.sqs().delete_message(**receipt)


def _invoke_when_free(function: Function, event: Any) -> Any:
    while True:
        try:
            return lambdas.invoke(function, event)
        except Throttled:
            time.sleep(_THROTTLED_SECONDS)


def record_for(queue: Queue, message: Any) -> dict[str, Any]:
    return {
        "messageId": message["MessageId"],
        "receiptHandle": message["ReceiptHandle"],
        "body": message["Body"],
        "attributes": message.get("Attributes", {}),
        "messageAttributes": {},
        "eventSource": "aws:sqs",
        "eventSourceARN": arn_of(queue),
        "awsRegion": REGION,
    }


class _InHand:
    """The batches that pollers have taken. To anyone else, their queues look empty meanwhile."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._held = self._finished = 0

    def take(self, queue: Queue) -> list[dict[str, Any]]:
        # Counted before it is received, as it is out of sight from that moment.
        self._count(held=1)
        records = []
        try:
            records = _receive(queue)
        finally:
            if not records:
                self._count(held=-1)
        return records

    def finish(self, queue: Queue, records: list[dict[str, Any]]) -> None:
        try:
            _work_on(queue, records)
        finally:
            self._count(held=-1, finished=1)

    def wait_for_none(self) -> int:
        """Returns how many have ever been finished."""
        with self._changed:
            self._changed.wait_for(lambda: not self._held)
            return self._finished

    def _count(self, held: int, finished: int = 0) -> None:
        with self._changed:
            self._held += held
            self._finished += finished
            self._changed.notify_all()


_in_hand = _InHand()


def drain() -> None:
    """Delivers in this thread, and waits for the pollers, until every message is done or dead."""
    finished = _in_hand.wait_for_none()
    while True:
        delivered = sum(deliver(queue, retry_seconds=0) for queue in deployed().queues)
        # A batch that a poller finished meanwhile may have queued more.
        before, finished = finished, _in_hand.wait_for_none()
        if not delivered and finished == before:
            return


def sweep() -> None:
    for function in FUNCTIONS.values():
        if function.scheduled:
            _invoke_when_free(
                function, {"source": "aws.events", "detail-type": "Scheduled Event", "detail": {}}
            )


class Pollers:
    """Delivers in the background."""

    def __init__(self, maybe_queued: threading.Condition) -> None:
        self._maybe_queued = maybe_queued
        self._stopping = threading.Event()
        self._extra: list[threading.Thread] = []
        workers = shares() if lambdas.instances.quotas.concurrency else _WORKERS
        self._threads = [
            threading.Thread(target=self._poll, args=(queue,), daemon=True)
            for queue in deployed().queues
            for _ in range(workers.get(queue, 1))
        ]
        self._threads.append(threading.Thread(target=self._keep_schedule, daemon=True))
        for thread in self._threads:
            thread.start()

    def stop(self, patience: float | None = None) -> None:
        """Lets the batches in hand finish, for at most that many seconds."""
        deadline = None if patience is None else time.monotonic() + patience
        self._stopping.set()
        with self._maybe_queued:
            self._maybe_queued.notify_all()
        _join(self._threads, deadline)
        _join(self._extra, deadline)

    def _poll(self, queue: Queue) -> None:
        while not self._stopping.is_set():
            if not (records := _in_hand.take(queue)):
                with self._maybe_queued:
                    self._maybe_queued.wait(_IDLE_SECONDS)
            elif queue in shares():
                _in_hand.finish(queue, records)
            else:
                self._scale_out(queue, records)

    def _scale_out(self, queue: Queue, records: list[dict[str, Any]]) -> None:
        """A queue with no cap gets another function whenever its others are busy."""
        thread = threading.Thread(target=_in_hand.finish, args=(queue, records), daemon=True)
        thread.start()
        self._extra = [each for each in (*self._extra, thread) if each.is_alive()]
        thread.join(_SCALING_SECONDS)

    def _keep_schedule(self) -> None:
        while not self._stopping.wait(SWEEP_MINUTES * clock.MINUTE):
            sweep()


def _join(threads: list[threading.Thread], deadline: float | None) -> None:
    for thread in threads:
        thread.join(deadline and max(deadline - time.monotonic(), 0))
