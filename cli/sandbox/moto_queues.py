"""SQS's three busiest calls, made on moto's queues directly. Its own way counts a whole queue each time."""

import uuid
from collections.abc import Mapping
from typing import Any

from moto.sqs.models import Message, SQSBackend, sqs_backends

from .environment import ACCOUNT, REGION

_LONGEST_DELAY = 900
_FIELDS = {
    "SendMessage": {"QueueUrl", "MessageBody", "DelaySeconds"},
    "ReceiveMessage": {"QueueUrl", "MaxNumberOfMessages", "MessageSystemAttributeNames"},
    "DeleteMessage": {"QueueUrl", "ReceiptHandle"},
}

# No message of the sandbox waits for days.
SQSBackend.is_message_valid_based_on_retention_period = lambda *_: True  # type: ignore[method-assign]


def answer(operation: str, request: Mapping[str, Any]) -> dict[str, Any] | None:
    """None for any other call, or for one that moto would refuse."""
    backend: Any = sqs_backends[ACCOUNT][REGION]
    queue = backend.queues.get(request["QueueUrl"].rpartition("/")[2]) if "QueueUrl" in request else None
    if queue is None or set(request) != _FIELDS.get(operation):
        return None
    if operation == "SendMessage":
        return _send(queue, request["MessageBody"], request["DelaySeconds"])
    if operation == "DeleteMessage":
        if not any(each.receipt_handle == request["ReceiptHandle"] for each in queue._messages):
            return None
        queue.delete_message(request["ReceiptHandle"])
        return {}
    messages = backend.receive_message(
        queue.name, request["MaxNumberOfMessages"], 0, queue.visibility_timeout
    )
    return {"Messages": list(map(_as_received, messages))} if messages else {}


def _send(queue: Any, body: str, delay: int) -> dict[str, Any] | None:
    if not (0 < len(body) <= queue.maximum_message_size and 0 <= delay <= _LONGEST_DELAY):
        return None
    message = Message(str(uuid.uuid4()), body)
    message.mark_sent(delay_seconds=delay)
    queue.add_message(message)
    return {"MD5OfMessageBody": message.body_md5, "MessageId": message.id}


def _as_received(message: Any) -> dict[str, Any]:
    attributes = {
        "SenderId": message.sender_id,
        "SentTimestamp": message.sent_timestamp,
        "ApproximateReceiveCount": message.approximate_receive_count,
        "ApproximateFirstReceiveTimestamp": message.approximate_first_receive_timestamp,
    }
    return {
        "MessageId": message.id,
        "ReceiptHandle": message.receipt_handle,
        "MD5OfBody": message.body_md5,
        "Body": message.body,
        "Attributes": {name: str(value) for name, value in attributes.items()},
    }
