"""The receiving end: a Lambda handler for a queue's messages and for jobs run at once."""

import json
from collections.abc import Callable, Iterable
from typing import Any, get_type_hints

from aws_lambda_powertools.utilities.typing import LambdaContext

from safelight import moved
from safelight.foundation.errors import PartIsOff, Refusal
from safelight.foundation.jobs import store
from safelight.foundation.jobs.model import Ticket, codec
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import commit
from safelight.foundation.telemetry import logger

Task = Callable[[Any], str | None]
"""Takes one kind of job, as its parameter `job`."""


class Worker:
    def __init__(
        self,
        tasks: Iterable[Task],
        other_messages: Callable[[dict[str, Any]], None] | None = None,
        overlaps: bool = False,
    ) -> None:
        """With `overlaps`, the messages of a batch are worked on side by side."""
        self._overlaps = overlaps
        kinds = {task: get_type_hints(task)["job"] for task in tasks}
        self._tasks = {kind.__name__: (kind, task) for task, kind in kinds.items()}
        self._other_messages = other_messages

    def __call__(self, event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
        logger.thread_safe_append_keys(request_id=context.aws_request_id)
        if "Records" not in event:
            return self._answer(codec(Ticket).validate_python(event))
        records = event["Records"]
        done = map_parallel(self._receive, records) if self._overlaps else map(self._receive, records)
        failed = [record for record, is_done in zip(records, done, strict=True) if not is_done]
        return {"batchItemFailures": [{"itemIdentifier": record["messageId"]} for record in failed]}

    def _answer(self, ticket: Ticket) -> dict[str, Any]:
        try:
            return {"result": self._run(ticket)}
        except Refusal as refusal:
            return {
                "refusal": {"status": refusal.status, "reason": refusal.reason, "message": refusal.message}
            }

    def _receive(self, record: dict[str, Any]) -> bool:
        try:
            message = json.loads(record["body"])
            if "job" not in message and self._other_messages:
                self._other_messages(message)
                return True
            ticket = codec(Ticket).validate_python(message)
            self._run(ticket)
            commit(store.tickets.remove(store.tickets.key(ticket)))
        except PartIsOff as refusal:
            logger.info("A job waits, and each sweep will send it again", reason=refusal.message)
        except Exception:
            logger.exception("A message failed, and goes back to its queue", message_id=record["messageId"])
            return False
        return True

    def _run(self, ticket: Ticket) -> str | None:
        kind, task = self._tasks[moved.JOBS.get(ticket.job, ticket.job)]
        logger.info("Running a job", job=ticket.job, job_id=ticket.id)
        return task(ticket.read_as(kind))
