"""The parts that are off until an option of the stack asks for them."""

from .core import JOBS, V2
from .grants import ANNOUNCES, EDITS_PHOTOS, edits, on_bucket, on_objects, reads, schedules
from .model import Addition, Function, Part
from .resources import Bucket, Queue, Table

# It draws as `render` does, but on a queue of its own, so no upload waits behind a bucket's files.
# Its right to read those buckets comes with the option `ingestFrom`.
_INGEST = Function(
    "ingest",
    queue=Queue.INGEST,
    memory_mb=3008,
    timeout_seconds=300,
    decodes_images=True,
    lodges_with="render",
    grants=[
        *reads(Table.ACCOUNTS),
        *edits(Table.UPLOADS, Table.GROUPS, Table.GALLERIES, Table.LISTS),
        *EDITS_PHOTOS,
        *on_objects(Bucket.ORIGINALS, "GetObject", "PutObject"),
        *on_objects(Bucket.MEDIA, "GetObject", "PutObject"),
        *on_bucket(Bucket.MEDIA, "ListBucket"),  # So that a missing file is reported as missing.
        *schedules(Queue.JOBS, Queue.RENDER, Queue.INGEST),
        *ANNOUNCES,
    ],
)

INGEST = Part(
    "ingest",
    functions=(_INGEST,),
    additions=tuple(Addition(each.name, grants=schedules(Queue.INGEST)) for each in (V2, JOBS)),
)

EXTRAS = {part.name: part for part in (INGEST,)}
