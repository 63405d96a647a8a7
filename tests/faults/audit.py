"""Looks straight into storage, to see that it agrees with itself."""

import hashlib
import json
from collections import Counter

from safelight.foundation import aws
from safelight.foundation.declaration import Bucket, Queue, Table
from safelight.foundation.storage import Key
from safelight.model.photos import Rendition
from safelight.model.variants import Variant
from safelight.stores import files
from safelight.stores import photos as store
from safelight.stores.shelves import filing
from safelight_cli.sandbox import moto_tables
from safelight_cli.sandbox.provisioning import dead_letters_of
from tests.support.records import keys_in


def rows():
    """Every row of every table, as plain values."""
    return {
        (table, Key(partition.value, sort.value)): {name: value.value for name, value in item.attrs.items()}
        for table in Table
        for partition, items in moto_tables.tables()[table.address].items.items()
        for sort, item in items.items()
    }


def objects():
    uploads = {
        (bucket, upload["Key"])
        for bucket in Bucket
        for upload in aws.s3().list_multipart_uploads(Bucket=bucket.address).get("Uploads", [])
    }
    return uploads | {(bucket, key) for bucket in Bucket for key in keys_in(bucket)}


def dead_letters():
    names = ["ApproximateNumberOfMessages"]
    answers = (
        aws.sqs().get_queue_attributes(QueueUrl=dead_letters_of(each), AttributeNames=names) for each in Queue
    )
    return sum(int(answer["Attributes"][names[0]]) for answer in answers)


class Audit:
    """Of what is stored from now on."""

    def __init__(self):
        self._rows, self._objects, self._dead_letters = rows().keys(), objects(), dead_letters()

    def new_rows(self):
        return {address: row for address, row in rows().items() if address not in self._rows}

    def check(self):
        """Each photo is whole, each shelf and count is true, and no file is an orphan."""
        new = {key: row for (table, key), row in self.new_rows().items() if table is Table.PHOTOS}
        ids = [
            json.loads(row["record"])["id"]
            for key, row in new.items()
            if key == Key(key.partition) and key.partition.startswith("photo#")
        ]
        photos = store.find_many(ids)
        for photo in photos:
            assert set(photo.renditions) == (set(Rendition) if photo.is_live else set())
            if photo.original:
                assert hashlib.sha256(files.read(photo.original.key)).hexdigest() == photo.original.sha256

        entries, counts, filed_sizes = filing.filed(photos)
        assert {key for key in new if key.partition.startswith("shelf#")} == entries.keys()
        assert (
            Counter(
                {key: int(row["tally"]) for key, row in new.items() if key.partition.startswith("tally#")}
            )
            == counts
        )
        sizes = {key: int(row["size"]) for key, row in new.items() if key.partition.startswith("tally#")}
        assert Counter(sizes) == filed_sizes
        hashed = [json.loads(row["record"]) for key, row in new.items() if key.partition.startswith("hash#")]
        assert {(row["owner_id"], row["sha256"], each) for row in hashed for each in row["photo_ids"]} <= {
            (photo.owner_id, photo.sha256, photo.id) for photo in photos
        }

        in_use = {(files.bucket_of(key), key) for photo in photos for key in photo.file_keys}
        stored = {(bucket, key) for bucket, key in objects() - self._objects if bucket is not Bucket.ZIPS}
        sources = {(Bucket.MEDIA, each.rendition_key) for _, key in stored if (each := Variant.at(key))}
        assert {(bucket, key) for bucket, key in stored if not Variant.at(key)} == in_use >= sources
        assert dead_letters() == self._dead_letters

    def check_nothing_is_left(self):
        """Once every group is deleted and purged, only accounts, brands and counts of zero remain."""
        left = [
            (table, key, row.get("record"))
            for (table, key), row in self.new_rows().items()
            if table not in (Table.ACCOUNTS, Table.IDEMPOTENCY, Table.AUDIT, Table.FEED)
            and not key.partition.startswith(("brands#", "organisations", "list#galleries-of:", "purged#"))
            and int(row.get("tally", 1)) != 0
        ]
        assert left == []
        assert objects() - self._objects == set()
