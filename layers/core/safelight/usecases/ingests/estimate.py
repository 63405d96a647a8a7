"""What an import adds to the bill, in USD at us-east-1's list prices. `bench.ingest` checks it."""

from typing import NamedTuple

from safelight.model.ingests import Counts

_GB = 2**30
_LOOKING_AT_A_FILE = 1e-6
_REQUESTS_FOR_A_PHOTO = 73e-6
_DRAWING_A_GB = 3.5e-3
_KEEPING_A_GB = 0.023
_RENDITIONS_BYTES = 0.9 * 2**20


class Estimate(NamedTuple):
    once: float
    monthly: float
    """At first. What lies unread costs less after a month."""


def of(counts: Counts) -> Estimate:
    drawing = counts.new * _REQUESTS_FOR_A_PHOTO + counts.new_bytes / _GB * _DRAWING_A_GB
    stored = counts.new_bytes + min(counts.new * _RENDITIONS_BYTES, 2 * counts.new_bytes)
    return Estimate(counts.files * _LOOKING_AT_A_FILE + drawing, stored / _GB * _KEEPING_A_GB)
