"""The function `ingest`, which draws a bucket's files with `render`'s code."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from safelight.foundation.jobs.worker import Worker
from safelight.usecases.ingests.listing import list_source, probe_source

from . import batch
from .ingesting import take_chunk

_worker = Worker([probe_source, list_source, take_chunk])


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    with batch.delivered(event, context, of_chunks=True):
        return _worker(event, context)
