"""Structured logs, metrics, and events for the account's other systems."""

import json
from enum import StrEnum

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics

from safelight.foundation import aws
from safelight.foundation.declaration import Bus
from safelight.foundation.errors import Unavailable

METRICS_NAMESPACE = "Safelight"
EVENT_SOURCE = "safelight"

logger = Logger()


class Announcement(StrEnum):
    PHOTO_READY = "Photo Ready"
    PHOTO_FAILED = "Photo Failed"
    PHOTO_UPDATED = "Photo Updated"
    PHOTO_DELETED = "Photo Deleted"
    ALBUM_UPDATED = "Album Updated"
    ZIP_FINISHED = "Zip Finished"
    ORDER_PAID = "Order Paid"
    ORDER_REFUNDED = "Order Refunded"

    @property
    def metric(self) -> str:
        return self.replace(" ", "")


def count(metric: str) -> None:
    metrics = EphemeralMetrics(namespace=METRICS_NAMESPACE)
    metrics.add_metric(metric, "Count", 1)
    metrics.flush_metrics()


def announce(what: Announcement, **detail: bool | str | int | list[str] | None) -> None:
    """Sends an EventBridge event, at least once."""
    answer = aws.events().put_events(
        Entries=[
            {
                "EventBusName": Bus.EVENTS.address,
                "Source": EVENT_SOURCE,
                "DetailType": what,
                "Detail": json.dumps(detail),
            }
        ]
    )
    if answer.get("FailedEntryCount"):
        raise Unavailable(f"EventBridge did not take the event {what}")
    count(what.metric)
