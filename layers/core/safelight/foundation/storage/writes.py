"""Writes as values, so that several subjects can put theirs in one transaction."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeVar

from botocore.exceptions import ClientError

from safelight.foundation import aws
from safelight.foundation.ids import new_uuid
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage.backoff import attempts

P = ParamSpec("P")
T = TypeVar("T")

TRANSACTION_ITEMS = 100
# botocore retries none of these.
_PASSING_ERRORS = {"TransactionConflictException", "TransactionInProgressException"}
_PASSING_REASONS = {"TransactionConflict", "ThrottlingError", "ProvisionedThroughputExceeded"}


class Stale(Exception):
    """A record changed between its read and its write, so nothing was written."""


@immutable
class Write:
    verb: Literal["Put", "Update", "Delete", "ConditionCheck"]
    request: dict[str, Any]
    afterwards: Callable[[], None] | None = None


def commit(*writes: Write) -> None:
    """Makes all the writes or none. Raises `Stale` if a condition fails."""
    if not writes:
        return
    token = new_uuid()
    for _ in attempts():
        try:
            _send(writes, token)
            break
        except ClientError as error:
            reasons = {reason.get("Code") for reason in error.response.get("CancellationReasons", [])}
            if "ConditionalCheckFailed" in reasons:
                raise Stale from error
            if aws.error_code(error) not in _PASSING_ERRORS and not reasons & _PASSING_REASONS:
                raise
            if reasons:  # It was cancelled for certain. One that may still be running keeps its token.
                token = new_uuid()
    for write in writes:
        if write.afterwards:
            write.afterwards()


def commit_each(writes: Iterable[Write]) -> None:
    """Makes any number of writes side by side, each on its own."""
    map_parallel(commit, writes)


def try_put(write: Write) -> bool:
    """A conditional put at half a transaction's price. False may also mean that it met its own first try."""
    try:
        aws.dynamodb().put_item(**write.request)
    except ClientError as error:
        if aws.error_code(error) in {"ConditionalCheckFailedException", *_PASSING_ERRORS}:
            return False
        raise
    return True


def retry_when_stale(change: Callable[P, T]) -> Callable[P, T]:
    """Runs a read-modify-write again from its reads, until no other writer gets in between."""

    @wraps(change)
    def retrying(*args: P.args, **kwargs: P.kwargs) -> T:
        tries = attempts()
        while True:
            next(tries)
            try:
                return change(*args, **kwargs)
            except Stale:
                continue

    return retrying


def _send(writes: tuple[Write, ...], token: str) -> None:
    first = writes[0]
    repeatable = len(writes) == 1 and "ConditionExpression" not in first.request
    if repeatable and first.verb == "Put":
        aws.dynamodb().put_item(**first.request)
    elif repeatable and first.verb == "Delete":
        aws.dynamodb().delete_item(**first.request)
    else:
        # Even a lone conditional write goes as a transaction: its request token makes botocore's
        # retry after a lost answer succeed, where a plain write would trip over itself.
        items: list[Any] = [{write.verb: write.request} for write in writes]
        aws.dynamodb().transact_write_items(TransactItems=items, ClientRequestToken=token)
