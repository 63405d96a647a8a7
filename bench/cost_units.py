"""DynamoDB's read and write units, by AWS's rules. moto's own figures for them are fixed numbers."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from moto.dynamodb.models.dynamo_type import DynamoType

from safelight_cli.sandbox import moto_tables
from safelight_cli.sandbox.serving import HttpResponse

from .meter import items_in

READ_UNIT_BYTES = 4096
WRITE_UNIT_BYTES = 1024


class Row(NamedTuple):
    table: str
    partition: str
    sort: str

    def stored_bytes(self) -> int:
        keys = DynamoType({"S": self.partition}), DynamoType({"S": self.sort})
        item = moto_tables.tables()[self.table].get_item(*keys)
        return size_of(item.to_json()["Attributes"]) if item else 0


def size_of(item: dict) -> int:
    """A number takes a byte for two digits, and one more. A list takes three, and one for each element."""
    return sum(len(name) + _size_of_value(value) for name, value in item.items())


def _size_of_value(value: dict) -> int:
    if "L" in value:
        return 3 + sum(1 + _size_of_value(each) for each in value["L"])
    return len(value["S"].encode()) if "S" in value else math.ceil(len(value["N"]) / 2) + 1


def rows_written(request: dict) -> Iterator[Row]:
    """A condition check in a transaction is billed as a write."""
    for (write,) in (each.values() for each in request.get("TransactItems", [{"alone": request}])):
        key = write.get("Key") or write["Item"]
        yield Row(write["TableName"], key["pk"]["S"], key["sk"]["S"])


def write_units(operation: str, bytes_before: int, bytes_after: int) -> int:
    units = _units(max(bytes_before, bytes_after), WRITE_UNIT_BYTES)
    return 2 * units if operation == "TransactWriteItems" else units


def read_units(operation: str, request: dict, answer: HttpResponse) -> int:
    """Every read is consistent, so none is at half price. A missing row costs a unit too."""
    sizes = [size_of(item) for item in items_in(answer)]
    if operation != "BatchGetItem":
        return _units(sum(sizes), READ_UNIT_BYTES)
    missing = sum(len(table["Keys"]) for table in request["RequestItems"].values()) - len(sizes)
    return missing + sum(_units(size, READ_UNIT_BYTES) for size in sizes)


def _units(size: int, unit: int) -> int:
    return max(1, math.ceil(size / unit))
