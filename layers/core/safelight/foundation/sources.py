"""A folder in a team's own bucket, and those that the stack's option `ingestFrom` opens."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple, Self

from safelight.foundation.declaration import SOURCES_VARIABLE

# Buckets from before 2018 may have capitals and underscores.
_BUCKET = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{1,253}[A-Za-z0-9]")
_KEY_BYTES = 1024


class Source(NamedTuple):
    bucket: str
    prefix: str = ""
    """Empty, or it ends with a slash: `2019` must not take in `2019-private`."""

    @classmethod
    def read(cls, text: str) -> Self:
        """From `s3://bucket/folder`, or that without its scheme. Raises `ValueError`."""
        bucket, _, prefix = re.sub(r"^(s3://|arn:[\w-]+:s3:::)", "", text.strip(), flags=re.I).partition("/")
        prefix += "/" if prefix and not prefix.endswith("/") else ""
        if not _BUCKET.fullmatch(bucket) or len(prefix.encode(errors="replace")) > _KEY_BYTES:
            raise ValueError("this must be like s3://bucket or s3://bucket/folder")
        if bucket.endswith("--x-s3"):
            raise ValueError("a directory bucket lists its files in no order, so it can't be read")
        return cls(bucket, prefix)

    def __str__(self) -> str:
        return f"s3://{self.bucket}/{self.prefix}"

    def holds(self, other: "Source") -> bool:
        return other.bucket == self.bucket and other.prefix.startswith(self.prefix)


def spelled(sources: Mapping[str, Iterable[Source]]) -> str:
    """What `open_to` reads, from the sources of each organisation's id."""
    listed = {organisation: ["/".join(each) for each in own] for organisation, own in sources.items()}
    return json.dumps(listed, separators=(",", ":"))


def open_to(organisation_id: int) -> list[Source]:
    listed = json.loads(os.environ.get(SOURCES_VARIABLE, "{}")).get(str(organisation_id), [])
    return [Source(*each.split("/", 1)) for each in listed]
