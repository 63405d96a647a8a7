"""Counts that change in the same transaction as what they count."""

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage.reads import Key, query_items
from safelight.foundation.storage.rows import FORMAT_VERSION
from safelight.foundation.storage.writes import Write


@immutable
class Counter:
    key: Key
    value: int
    changed_at: int
    size: int = 0
    """The bytes of what it counts. Sharing the row saves a write."""


@immutable
class Counters:
    table: Table

    def add(self, key: Key, amount: int, size: int = 0) -> Write:
        """Commit this beside a conditional write, which keeps a retry from counting twice."""
        return Write(
            "Update",
            {
                "TableName": self.table.address,
                "Key": key.attributes(),
                "UpdateExpression": "ADD tally :amount, #size :size SET changed_at = :now, #format = :format",
                "ExpressionAttributeNames": {"#format": "format", "#size": "size"},
                "ExpressionAttributeValues": {
                    ":amount": {"N": str(amount)},
                    ":size": {"N": str(size)},
                    ":now": {"N": str(int(clock.now()))},
                    ":format": {"N": str(FORMAT_VERSION)},
                },
            },
        )

    def remove(self, key: Key) -> Write:
        return Write("Delete", {"TableName": self.table.address, "Key": key.attributes()})

    def read(self, partition: str, prefix: str = "") -> list[Counter]:
        return [
            Counter(
                Key.of(item),
                int(item["tally"]["N"]),
                int(item["changed_at"]["N"]),
                int(item.get("size", {"N": 0})["N"]),
            )
            for item in query_items(self.table, partition, span=(prefix, prefix) if prefix else None)
        ]
