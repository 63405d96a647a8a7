"""The functions that every deployment has."""

from .grants import (
    ANNOUNCES,
    AUDITS,
    CHANGES,
    CHECKS_PASSES,
    DISCARDS_ZIPS,
    EDITS_PHOTOS,
    FINDS_JPEGS,
    SHOWS_PHOTOS,
    clears,
    edits,
    on_bucket,
    on_objects,
    on_table,
    reads,
    schedules,
)
from .model import ORGANISATION, About, Function, trees
from .resources import QUEUED_PREFIX, Bucket, Queue, Table

ACCOUNTS = Function(
    "accounts",
    (
        *("/v1/me", "/v1/organisations", ORGANISATION, "/v1/users/{id}", "/v1/users/{id}/organisations"),
        *("/v1/upgrade", "/v1/settings", "/v1/cognito-users/{sub}"),
        *(f"{ORGANISATION}/{each}" for each in ("members", "users", "audit", "usage", "cap", "restore")),
        *("/v1/users/{id}/usage", "/v1/users/{id}/cap"),
        *trees(f"{ORGANISATION}/api-keys", "/v1/users/{id}/tokens"),
    ),
    about=About("Accounts", "Organisations, their members, and their credentials."),
    invokes=("galleries",),  # It shares `/v1/users/{id}` with 500px's API.
    grants=[
        *edits(Table.ACCOUNTS),
        *on_table(Table.GROUPS, "PutItem"),  # A new organisation's brand.
        *reads(Table.JOBS),  # How an upgrade stands.
        *on_table(Table.AUDIT, "Query"),
        *on_table(Table.PHOTOS, "Query"),  # Usage.
        *CHECKS_PASSES,
        *CHANGES,
    ],
)

UPLOADS = Function(
    "uploads",
    trees("/v1/uploads"),
    about=About("Uploads", "Resumable uploads of up to 250 MB, sent in parts straight to storage."),
    grants=[
        *reads(Table.ACCOUNTS),
        *EDITS_PHOTOS,
        *edits(Table.UPLOADS, Table.GROUPS),
        *on_objects(Bucket.INCOMING, "PutObject", "ListMultipartUploadParts", "AbortMultipartUpload"),
        *CHECKS_PASSES,
        *CHANGES,
    ],
)

V2 = Function(
    "v2",
    trees("/v2"),
    about=About("Apps", "Safelight's own API: a private camera roll, webhooks, sign-in and imports."),
    invokes=("render", "ingest"),
    grants=[
        *SHOWS_PHOTOS,
        *EDITS_PHOTOS,
        *reads(Table.FEED, Table.LIBRARY),  # A search finds a photo by its tags too.
        *edits(Table.GALLERIES, Table.LISTS, Table.UPLOADS),
        *on_table(Table.GROUPS, "PutItem", "DeleteItem"),  # New photos take seats, and sidecars date groups.
        *on_table(Table.COMMUNITY, "DeleteItem"),  # A purged photo's views.
        *on_objects(
            Bucket.INCOMING,
            *("PutObject", "ListMultipartUploadParts", "AbortMultipartUpload"),
            keys=f"{QUEUED_PREFIX}*",
        ),
        *edits(Table.WEBHOOKS),
        *schedules(Queue.RENDER, Queue.WEBHOOKS),
        *CHANGES,
    ],
)

DELIVERY = Function(
    "delivery",
    ("/openapi.json", *trees("/media", "/files", "/docs", "/static")),
    about=About("Files and pages", "Renditions, originals and the web pages."),
    invokes=("render",),
    grants=[
        *SHOWS_PHOTOS,
        *on_objects(Bucket.MEDIA, "GetObject"),
        *on_objects(Bucket.ORIGINALS, "GetObject"),
        *FINDS_JPEGS,
    ],
)

VARIANTS = Function(
    "variants",
    ("/variants/{proxy+}",),
    memory_mb=1769,
    decodes_images=True,
    grants=[
        *reads(Table.PHOTOS, Table.ACCOUNTS, Table.GROUPS),  # The brand says where the watermark is.
        *on_objects(Bucket.MEDIA, "GetObject"),
        *on_bucket(Bucket.MEDIA, "ListBucket"),  # So that a missing file is reported as missing.
        *on_objects(Bucket.MEDIA, "PutObject", "DeleteObject", keys="variants/*"),
        *schedules(),
    ],
)

RENDER = Function(
    "render",
    queue=Queue.RENDER,
    batch_size=10,
    memory_mb=3008,
    timeout_seconds=120,
    decodes_images=True,
    grants=[
        *reads(Table.ACCOUNTS),
        *edits(Table.GROUPS),  # A group takes its date from its photos.
        *edits(Table.LISTS),  # A restored photo returns to its lists,
        *reads(Table.COLLECTIONS),  # if they may still hold it.
        *reads(Table.COMMUNITY),  # A photo that is restored without its group stays its buyers'.
        *on_table(Table.SALES, "GetItem", "PutItem", "DeleteItem"),
        *EDITS_PHOTOS,
        *on_objects(Bucket.INCOMING, "GetObjectVersion", "DeleteObjectVersion"),
        *on_bucket(Bucket.INCOMING, "ListBucket", "ListBucketVersions"),
        *on_objects(Bucket.ORIGINALS, "GetObject", "PutObject"),
        *on_objects(Bucket.MEDIA, "GetObject", "PutObject"),
        *on_bucket(Bucket.MEDIA, "ListBucket"),  # So that a missing file is reported as missing.
        *on_bucket(Bucket.ORIGINALS, "ListBucket"),
        *FINDS_JPEGS,
        *on_objects(Bucket.ZIPS, "PutObject", "DeleteObject", keys="jpegs/*"),
        *schedules(Queue.JOBS),
        *ANNOUNCES,
        *AUDITS,
    ],
)

# It only waits for other people's servers, so it has a queue of its own, and no right to a photo.
WEBHOOKS = Function(
    "webhooks",
    queue=Queue.WEBHOOKS,
    memory_mb=512,
    timeout_seconds=90,
    grants=[*edits(Table.WEBHOOKS), *schedules(Queue.WEBHOOKS), *AUDITS],
)
# Erasures and upgrades go through everything, also what a part that is now off has stored.
_SWEEPS = [
    *(grant for table in Table if table is not Table.JOBS for grant in on_table(table, "Scan", "DeleteItem")),
    *(grant for bucket in Bucket for grant in on_bucket(bucket, "ListBucket")),
]

JOBS = Function(
    "jobs",
    queue=Queue.JOBS,
    batch_size=5,
    timeout_seconds=300,
    scheduled=True,
    grants=[
        *reads(Table.ACCOUNTS, Table.JOBS),
        *on_table(Table.ACCOUNTS, "PutItem"),  # Settings, issuers, and a member's first sign-in.
        *EDITS_PHOTOS,
        *edits(Table.GROUPS, Table.COLLECTIONS, Table.LISTS, Table.COMMUNITY, Table.LIBRARY, Table.SALES),
        *edits(Table.GALLERIES),
        *clears(Table.UPLOADS),
        *DISCARDS_ZIPS,
        *on_objects(Bucket.INCOMING, "DeleteObjectVersion", "AbortMultipartUpload"),
        *on_bucket(Bucket.INCOMING, "ListBucketVersions"),
        # No function may delete an original's versions. Only the bucket's own rule does, 40 days on.
        *on_objects(Bucket.ORIGINALS, "DeleteObject"),
        *on_objects(Bucket.MEDIA, "GetObject", "PutObject", "DeleteObject"),  # It moves renditions too.
        *on_table(Table.GROUPS, "UpdateItem"),  # An erased buyer's favourites are counted out,
        *on_table(Table.IDEMPOTENCY, "GetItem", "PutItem"),  # and the answers that name them are dropped.
        *ANNOUNCES,
        *schedules(Queue.JOBS, Queue.RENDER),
        *AUDITS,
        *_SWEEPS,
    ],
)
