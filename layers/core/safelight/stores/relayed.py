"""A large POST's body, in parts in the incoming bucket, on its way from the relay to its function."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from botocore.exceptions import ClientError

from safelight.foundation import aws, clock, ids, limits
from safelight.foundation.declaration import RELAYED_PREFIX, Bucket
from safelight.foundation.errors import Invalid
from safelight.foundation.parallel import map_parallel

PART_BYTES = 5 * limits.MB
MOST_PARTS = limits.RELAYED_BODY_BYTES // PART_BYTES


class RelayedBody:
    def __init__(self, organisation_id: int, sender: str, body_id: str) -> None:
        # An erasure finds it by the organisation's id, and no other sender can name it.
        self._folder = f"{RELAYED_PREFIX}{organisation_id}/{ids.hash_of(f'{sender} {body_id}')[:32]}"

    def upload_urls(self, size: int) -> list[str]:
        addresses = map(self._address, range(-(-size // PART_BYTES)))
        return [
            aws.s3().generate_presigned_url("put_object", each, ExpiresIn=clock.HOUR) for each in addresses
        ]

    def read(self, versions: Sequence[str]) -> bytes:
        return b"".join(map_parallel(self._read_part, list(enumerate(versions))))

    def discard(self, versions: Sequence[str]) -> None:
        map_parallel(self._discard_part, list(enumerate(versions)))

    def _read_part(self, part: tuple[int, str]) -> bytes:
        with _if_it_is_there():
            answer = aws.s3().get_object(**self._address(part[0]), VersionId=part[1])
        with closing(answer["Body"]) as stream:
            if answer["ContentLength"] > PART_BYTES:  # A presigned URL can't cap it.
                raise Invalid("A part of the relayed body is too large")
            return stream.read()

    def _discard_part(self, part: tuple[int, str]) -> None:
        with _if_it_is_there():
            aws.s3().delete_object(**self._address(part[0]), VersionId=part[1])

    def _address(self, number: int) -> dict[str, Any]:
        return {"Bucket": Bucket.INCOMING.address, "Key": f"{self._folder}/{number}"}


@contextmanager
def _if_it_is_there() -> Iterator[None]:
    try:
        yield
    except ClientError as error:
        if aws.error_code(error) in ("NoSuchKey", "NoSuchVersion", "InvalidArgument"):
            raise Invalid("The relayed body is not there. Send the request again") from error
        raise
