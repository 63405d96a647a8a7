"""The words in which a declaration says what a function may do. `make test` fails on any other AWS call."""

from typing import NamedTuple

from .resources import RELAYED_PREFIX, Bucket, Bus, Queue, Resource, Secret, Table


class Grant(NamedTuple):
    resource: Resource
    actions: tuple[str, ...]
    keys: str | None = None
    """For actions on a bucket's objects, the pattern of their keys."""


# A transaction has no action of its own: DynamoDB authorises each of its items.
_READ = ("GetItem", "BatchGetItem", "Query", "ConditionCheckItem")
_WRITE = ("PutItem", "DeleteItem")


def on_table(table: Table, *actions: str) -> list[Grant]:
    return [Grant(table, tuple(f"dynamodb:{action}" for action in actions))]


def reads(*tables: Table) -> list[Grant]:
    return [grant for table in tables for grant in on_table(table, *_READ)]


def edits(*tables: Table) -> list[Grant]:
    return [grant for table in tables for grant in on_table(table, *_READ, *_WRITE)]


def clears(*tables: Table) -> list[Grant]:
    return [grant for table in tables for grant in on_table(table, *_READ, "DeleteItem")]


def on_objects(bucket: Bucket, *actions: str, keys: str = "*") -> list[Grant]:
    """A presigned URL acts as the function that signed it, so signing one needs its action too."""
    return [Grant(bucket, tuple(f"s3:{action}" for action in actions), keys)]


def on_bucket(bucket: Bucket, *actions: str) -> list[Grant]:
    return [Grant(bucket, tuple(f"s3:{action}" for action in actions))]


def schedules(*queues: Queue) -> list[Grant]:
    """A job is stored as a ticket, then sent. Deleting its ticket finishes or cancels it."""
    sends = [Grant(queue, ("sqs:SendMessage",)) for queue in queues]
    return [*on_table(Table.JOBS, "PutItem", "DeleteItem"), *sends]


SIGNS = [Grant(Secret.SIGNING, ("secretsmanager:GetSecretValue",))]
ANNOUNCES = [
    Grant(Bus.EVENTS, ("events:PutEvents",)),
    *on_table(Table.WEBHOOKS, "Query", "PutItem"),
    *schedules(Queue.WEBHOOKS),
]
REPLAYS = on_table(Table.IDEMPOTENCY, "GetItem", "BatchGetItem", "Query", "UpdateItem", *_WRITE)
AUDITS = on_table(Table.AUDIT, "PutItem")
# What any route that changes something needs.
CHANGES = [*schedules(Queue.JOBS), *REPLAYS, *AUDITS]

# A pass may be shown to any route but a variant's, and a zip ends with its pass. Its group may be merged.
CHECKS_PASSES = [
    *on_table(Table.SALES, "GetItem", "Query"),
    *on_table(Table.GROUPS, "GetItem", "Query"),
    *on_table(Table.PHOTOS, "BatchGetItem"),
]
# Whoever shows a photo asks who is calling and who may see it, and whether its group has a Pin.
SHOWS_RENDITIONS = [*reads(Table.ACCOUNTS, Table.PHOTOS, Table.COMMUNITY, Table.GROUPS), *CHECKS_PASSES]
SHOWS_PHOTOS = [*SHOWS_RENDITIONS, *SIGNS]  # A link to its original is signed.
FEEDS = [*on_table(Table.FEED, "GetItem", "PutItem", "UpdateItem"), *schedules(Queue.JOBS)]
EDITS_PHOTOS = [
    *edits(Table.PHOTOS),
    *on_table(Table.PHOTOS, "UpdateItem"),  # Shelves keep counts.
    *FEEDS,
    *reads(Table.COMMUNITY, Table.LISTS, Table.GALLERIES),  # They say who is to hear of a change.
]
TAKES_IMAGES = [
    *EDITS_PHOTOS,
    *reads(Table.UPLOADS),
    *on_table(Table.UPLOADS, "PutItem"),
    *on_objects(Bucket.INCOMING, "PutObject", "ListMultipartUploadParts", keys="direct/*"),
]
DISCARDS_ZIPS = [
    *clears(Table.ARCHIVES),
    *on_objects(Bucket.ZIPS, "DeleteObject", "AbortMultipartUpload"),
    *on_bucket(Bucket.ZIPS, "ListBucketMultipartUploads"),
]
# Without ListBucket, S3 would answer 403 for one that has yet to be drawn.
FINDS_JPEGS = [*on_objects(Bucket.ZIPS, "GetObject", keys="jpegs/*"), *on_bucket(Bucket.ZIPS, "ListBucket")]
TAKES_RELAYED_BODIES = [
    *on_objects(
        Bucket.INCOMING, "PutObject", "GetObjectVersion", "DeleteObjectVersion", keys=f"{RELAYED_PREFIX}*"
    ),
    *on_bucket(Bucket.INCOMING, "ListBucket"),  # So that a missing part is reported as missing.
]
