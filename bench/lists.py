"""What reading and editing an ordered list costs at 1,000, 10,000 and 100,000 photos: calls, bytes and CPU.

    python -m bench.lists [--rounds N]

Every page is checked against a plain list. Calls and bytes are counted on the wire, and are the most that any
round took. CPU is the median, with botocore and without the emulator. A request adds its own reads: the
credential, the gallery or collection, and its photos. DynamoDB also charges for deleting the replaced chunks,
and double for a transaction. `tests/ordering/test_costs.py` builds the worst case of one move.

A cold edit reads the whole list, at 11 bytes a photo, and so does showing a gallery's chosen cover. A warm
one reads the head and the chunks that others have replaced. A page reads at most the head and two chunks. An
edit of more than about 45 chunks writes them before its transaction, so it loses to quicker edits. Listing
someone else's galleries, or one's own collections, reads the records of all of them.

Exits 1 if a target is missed.
"""

import argparse
import random
import sys
from collections.abc import Callable
from statistics import median

from safelight.foundation import ids
from safelight.foundation.storage import commit
from safelight.stores import ordering
from safelight.stores.ordering import Splice, store
from safelight_cli.sandbox import Sandbox
from safelight_cli.sandbox.emulator import Emulator

from . import report
from .meter import Cost, measuring

SIZES = (1_000, 10_000, 100_000)
PAGE = 100
MOST_KB_FOR_A_MOVE = 40
MOST_CHUNKS_FOR_A_PAGE = 2


class Subject:
    """A list of random ids, beside a plain copy that checks every result."""

    def __init__(self, size: int) -> None:
        self.id, self.items, self.random = f"bench:{size}", list[int](), random.Random(size)
        commit(ordering.create(self.id))
        while len(self.items) < size:
            self.edit(Splice(at=len(self.items), insert=tuple(ids.new_id() for _ in range(1000))))

    def edit(self, splice: Splice) -> None:
        ordering.get(self.id).draft(splice).commit()
        self.follow(splice)

    def follow(self, splice: Splice) -> None:
        leaving = {*splice.insert, *splice.remove}
        parts = self.items[: splice.at], self.items[splice.at :]
        before, after = ([item for item in part if item not in leaving] for part in parts)
        self.items = [*before, *splice.insert, *after]

    def move(self, emulator: Emulator, count: int) -> Cost:
        moved = tuple(self.random.sample(self.items, count))
        splice = Splice(at=self.random.randrange(len(self.items)), insert=moved)
        with measuring(emulator) as cost:
            ordering.get(self.id).draft(splice).commit()
        self.follow(splice)
        return cost

    def page(self, emulator: Emulator) -> Cost:
        offset = self.random.randrange(len(self.items))
        with measuring(emulator) as cost:
            page = ordering.read_page(self.id, offset, PAGE)
        if list(page.ids) != self.items[offset : offset + PAGE]:
            raise AssertionError(f"The page at {offset} differs from the plain list")
        return cost


def cold(measure: Callable[[], Cost]) -> Cost:
    store.cache.clear()
    return measure()


def measure(subject: Subject, emulator: Emulator, rounds: int) -> dict[str, list[Cost]]:
    return {
        "move one, cold": [cold(lambda: subject.move(emulator, 1)) for _ in range(rounds)],
        "move one, warm": [subject.move(emulator, 1) for _ in range(10 * rounds)],
        "move 1,000, warm": [subject.move(emulator, 1000) for _ in range(3)],
        "page of 100, cold": [cold(lambda: subject.page(emulator)) for _ in range(10 * rounds)],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=10)
    rounds = parser.parse_args().rounds
    with Sandbox() as sandbox:
        results = {size: measure(Subject(size), sandbox.emulator, rounds) for size in SIZES}

    print("Calls and bytes are the most that any round took. CPU is the median.")
    report.table(
        ("operation", "photos", "calls", "KB read", "KB written", "CPU ms", "CPU against 1,000"),
        (
            (operation, f"{size:,}", *row(results[size][operation], smallest))
            for operation, smallest in results[SIZES[0]].items()
            for size in SIZES
        ),
    )

    largest = results[SIZES[-1]]
    written = max(cost.written for cost in largest["move one, cold"] + largest["move one, warm"])
    chunks = max(cost.items_read for costs in results.values() for cost in costs["page of 100, cold"]) - 1
    met = [
        report.verdict("KB written to move one photo among 100,000", written / 1000, MOST_KB_FOR_A_MOVE),
        report.verdict("Chunks that a page reads beside the head", chunks, MOST_CHUNKS_FOR_A_PAGE),
    ]
    return 0 if all(met) else 1


def row(costs: list[Cost], baseline: list[Cost]) -> tuple[object, ...]:
    cpu, baseline_cpu = (median(cost.cpu_seconds for cost in each) for each in (costs, baseline))
    return (
        max(cost.calls for cost in costs),
        f"{max(cost.read for cost in costs) / 1000:,.1f}",
        f"{max(cost.written for cost in costs) / 1000:,.1f}",
        f"{cpu * 1000:.1f}",
        f"{cpu / baseline_cpu:.1f}×",
    )


if __name__ == "__main__":
    sys.exit(main())
