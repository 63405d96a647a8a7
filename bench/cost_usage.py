"""Counts what AWS would bill for, as the sandbox does its work."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from typing import Any
from unittest.mock import patch

from safelight.foundation.declaration import Function, Queue
from safelight_cli.sandbox import lambdas
from safelight_cli.sandbox.emulator import Emulator
from safelight_cli.sandbox.serving import HttpRequest, HttpResponse

from . import cost_units, meter

GB = 2**30
VCPU_MB = 1769
ASSUMED_SECONDS_A_CALL = 0.02


class Billed(Enum):
    """Each with its price in USD, in us-east-1.

    Those of Lambda, the HTTP API, DynamoDB, S3 and CloudFront are AWS's of October 2026. The others are
    second-hand: Intelligent-Tiering's, and these.

    - SQS: https://okulbida.com/posts/aws-sqs-cost-surprises-short-polling
    - alarms: https://c3x.dev/resources/aws/aws_cloudwatch_metric_alarm
    - dashboards: https://www.factualminds.com/blog/amazon-cloudwatch-pricing-metrics-logs-alarms-dashboards/
    - secrets: https://hivebook.wiki/wiki/aws-secrets-manager-rotated-secrets-dynamic-db-credentials-kms

    The free tier, of ten alarms and three dashboards of up to 50 metrics, is from
    https://aws.amazon.com/cloudwatch/pricing/.
    """

    API_REQUESTS = "HTTP API requests", 1.00 / 1e6
    INVOCATIONS = "Lambda invocations", 0.20 / 1e6
    GB_SECONDS = "Lambda GB-seconds", 0.0000166667
    WRITE_UNITS = "DynamoDB write units", 0.625 / 1e6
    READ_UNITS = "DynamoDB read units", 0.125 / 1e6
    S3_PUTS = "S3 PUTs and LISTs", 0.005 / 1e3
    S3_GETS = "S3 GETs", 0.0004 / 1e3
    S3_DELETES = "S3 DELETEs", None
    SQS_REQUESTS = "SQS requests", 0.40 / 1e6
    EVENTS = "EventBridge events", None
    SECRET_READS = "Secrets Manager calls", 0.05 / 1e4
    S3_GB = "GB-months in S3 Standard, or read within 30 days", 0.023
    S3_GB_INFREQUENT = "GB-months unread for 30 days", 0.0125
    S3_GB_ARCHIVED = "GB-months unread for 90 days", 0.004
    S3_WATCHED = "months of Intelligent-Tiering's watch on a file", 0.0025 / 1e3
    S3_TRANSITIONS = "moves to Intelligent-Tiering", 0.01 / 1e3
    TABLE_MB = "MB in DynamoDB", None
    SECRETS = "secrets", 0.40
    ALARMS = "alarms", 0.10
    DASHBOARDS = "dashboards", 3.00

    def __init__(self, label: str, price: float | None) -> None:
        self.label, self.price = label, price


class Usage:
    def __init__(self, emulator: Emulator) -> None:
        self.billed = Counter[Billed]()
        self.cpu_seconds = Counter[str]()
        """By function."""
        self.write_units = Counter[str]()
        """By table and the shape of the partition key."""
        self._emulator, self._call, self._invoke = emulator, emulator.call, lambdas.invoke

    @contextmanager
    def counting(self) -> Iterator[None]:
        with (
            patch.object(self._emulator, "call", self._called),
            patch.object(lambdas, "invoke", self._invoked),
        ):
            yield

    def _invoked(self, function: Function, event: Any) -> Any:
        with meter.measuring(self._emulator) as cost:
            answer = self._invoke(function, event)
        # A batch's photos are drawn and wait for AWS side by side. Each one's calls follow each other.
        abreast = len(event.get("Records", [0])) if function.queue is Queue.RENDER else 1
        if function.queue is Queue.INGEST and "TakeChunk" in str(event):
            abreast = 10
        seconds = cost.cpu_seconds / min(abreast, function.memory_mb / VCPU_MB)
        seconds += (cost.calls + cost.other_calls) * ASSUMED_SECONDS_A_CALL / abreast
        self.cpu_seconds[function.name] += cost.cpu_seconds
        self.billed[Billed.INVOCATIONS] += 1
        self.billed[Billed.GB_SECONDS] += seconds * function.memory_mb / 1024
        self.billed[Billed.API_REQUESTS] += "rawPath" in event
        if records := event.get("Records"):  # Each is sent alone. A batch is received and deleted whole.
            self.billed[Billed.SQS_REQUESTS] += len(records) + 2
        return answer

    def _called(self, request: HttpRequest) -> HttpResponse:
        service, operation = meter.target_of(request)
        if "/lambda/" in request.headers.get("authorization", ""):  # Its own threads will need the lock.
            return self._call(request)
        with self._emulator.lock:
            if service.startswith("DynamoDB"):
                return self._call_dynamodb(operation, request)
            if not service:
                self.billed[_kind_of_s3_call(request)] += 1
            self.billed[Billed.EVENTS] += operation == "PutEvents"
            self.billed[Billed.SECRET_READS] += operation == "GetSecretValue"
            return self._call(request)

    def _call_dynamodb(self, operation: str, request: HttpRequest) -> HttpResponse:
        asked = json.loads(request.body)
        if operation in meter.READS:
            answer = self._call(request)
            self.billed[Billed.READ_UNITS] += cost_units.read_units(operation, asked, answer)
            return answer
        sizes = {row: row.stored_bytes() for row in cost_units.rows_written(asked)}
        answer = self._call(request)
        for row, before in sizes.items():
            after = row.stored_bytes()
            units = cost_units.write_units(operation, before, after)
            self.billed[Billed.WRITE_UNITS] += units
            self.billed[Billed.TABLE_MB] += (after - before) / 2**20
            self.write_units[f"{row.table.rpartition('-')[2]}: `{_shape_of(row.partition)}`"] += units
        return answer


def _kind_of_s3_call(request: HttpRequest) -> Billed:
    if request.method == "DELETE":
        return Billed.S3_DELETES
    names_a_key = "/" in request.target.partition("?")[0].strip("/")
    return Billed.S3_GETS if request.method in ("GET", "HEAD") and names_a_key else Billed.S3_PUTS


def _shape_of(partition: str) -> str:
    return re.sub(r"(?<=[#:])([\w-]{10,}|\w)(?=#|$)", "…", partition)
