"""What the sandbox's tables and buckets hold, as a whole."""

from safelight.foundation.declaration import Bucket
from safelight.stores import deployment, payments
from safelight_cli.sandbox.moto_shortcuts import s3_backend
from safelight_cli.sandbox.moto_tables import tables


def holders():
    """Each table and bucket, with the name of the attribute that is its content."""
    return [
        *((table, "items") for table in tables().values()),
        *((bucket, "keys") for bucket in (s3_backend().buckets[each.address] for each in Bucket)),
    ]


def set_aside():
    """Leaves them empty, and returns what they held."""
    contents = [getattr(*holder) for holder in holders()]
    for (holder, name), content in zip(holders(), contents, strict=True):
        setattr(holder, name, type(content)(dict) if name == "items" else type(content)())
    return contents


def put_back(contents):
    for holder, content in zip(holders(), contents, strict=True):
        setattr(*holder, content)


def empty():
    for organisation_id in deployment.organisation_ids():
        payments.delete_keys(organisation_id)
    payments._fetch.cache_clear()
    set_aside()
