"""The AWS bill for 1,000 photos and for an idle month, from counted calls and list prices.

    python -m bench.cost [--photos N]

A member uploads 100 camera JPEGs of 8 to 24 megapixels to one group, asking for 25 URLs at a time and looking
once at each photo's status. Those 25 wait in the queue together. The job that checks for missing files a day
later is included. A photo takes ten PUTs: the upload, the original and eight renditions. DynamoDB's units
follow each item's size before and after the write, doubled in a transaction, and every read is consistent.
Secrets, alarms, the dashboard and queues are counted in the synthesized stack.

These are assumed:

- A function's billed time is its CPU here, divided by the vCPUs that it can use, plus 20 ms for each AWS
  call. One photo's calls follow each other, while the photos of a batch wait side by side.
- An empty queue has five long polls open, of 20 seconds each.
- A view reads all eight renditions from S3, and a purchase reads the original.

Files under 160 KB stay in S3 Standard, as they would not earn back Intelligent-Tiering's fee for each file.

Exits 1 if a target is missed.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from unittest.mock import patch

from safelight.foundation import clock
from safelight.foundation.declaration import SWEEP_MINUTES
from safelight.usecases.photos.intake import WAIT_SECONDS
from safelight_cli.sandbox import queues
from safelight_cli.sandbox.emulator import Emulator
from tests.support import roll
from tests.support.team import Client, Team

from . import PHOTOS, report, sync
from .cost_storage import ASSUMED, PATTERNS, a_year_of, stored_files
from .cost_usage import GB, Billed, Usage
from .staging import staged

URLS_A_REQUEST, FILES_AN_OFFER = 25, 100
MONTH_SECONDS = 730 * clock.HOUR
# Lambda keeps long polls open on an empty queue, and each is billed.
ASSUMED_POLLERS, POLL_SECONDS = 5, 20


def upload(staff: Client, contents: list[bytes], count: int, *, singly: bool = False) -> None:
    """One group, its upload URLs, and for each photo a PUT, the render and one look at its status.

    The files of one request for URLs wait in the queue together, unless each is rendered `singly`.
    """
    group = staff.new_group()
    for first in range(0, count, URLS_A_REQUEST):
        numbers = range(first, min(first + URLS_A_REQUEST, count))
        slots = staff.slots(group, len(numbers), FileNames=[f"IMG_{number:04d}.JPG" for number in numbers])
        for number, slot in zip(numbers, slots, strict=True):
            staff.send(slot, contents[number % len(contents)] + slot["PhotoId"].encode())  # No two alike.
            if singly:
                queues.drain()
        queues.drain()
        if any(staff.photo(slot)["Status"] != "ready" for slot in slots):
            raise RuntimeError("A photo was not rendered")


def back_up(user: Client, contents: list[bytes], count: int) -> None:
    """By `/v2`: for each hundred a check, an offer, the PUTs and renders, and a sync."""
    follower = roll.Follower(user)
    for first in range(0, count, FILES_AN_OFFER):
        numbers = range(first, min(first + FILES_AN_OFFER, count))
        distinct = [contents[number % len(contents)] + str(number).encode() for number in numbers]
        sync.back_up(user, distinct)
        queues.drain()
        if [photo["state"] for photo in follower.sync().values()] != ["ready"] * len(distinct):
            raise RuntimeError("A photo was not rendered")


def count_uploads(emulator: Emulator, send: Callable[[], None]) -> Usage:
    usage = Usage(emulator)
    with usage.counting():
        send()
    # Later, a job looks for uploads that never came. The sweep that sends it is an idle cost.
    with patch.object(clock, "now", return_value=clock.now() + WAIT_SECONDS + 1):
        queues.sweep()
        with usage.counting():
            queues.drain()
    return usage


def price_photos(emulator: Emulator, team: Team, count: int) -> bool:
    staff, user = team.member, team.user
    contents = [file.read_bytes() for file in sorted((PHOTOS / "bench").glob("*.jpg"))]
    count_uploads(emulator, lambda: upload(staff, contents, len(contents)))  # The cold start.
    singly = count_uploads(emulator, lambda: upload(staff, contents, URLS_A_REQUEST, singly=True))
    backed_up = count_uploads(emulator, lambda: back_up(user, contents, count))
    before = stored_files()
    usage = count_uploads(emulator, lambda: upload(staff, contents, count))
    files = stored_files() - before

    def scaled(billed: Mapping[Billed, float], photos: int = count) -> dict[Billed, float]:
        return {kind: amount * 1000 / photos for kind, amount in billed.items()}

    print(f"Uploaded {count} photos of {sum(map(len, contents)) / len(contents) / 2**20:.1f} MB on average.")
    print(f"The render function took {1000 * usage.cpu_seconds['render'] / count:.0f} ms of CPU a photo.")
    print_bill("taking in 1,000 photos", scaled(usage.billed))
    print(f"If each is rendered before the next comes: {total(scaled(singly.billed, URLS_A_REQUEST)):.3f}")
    print_bill("backing up 1,000 photos by `/v2`", scaled(backed_up.billed))
    report.table(
        ("table and partition key", "write units a photo"),
        ((key, f"{units / count:.2f}") for key, units in usage.write_units.most_common()),
    )
    print(f"They take {1000 / count * sum(file.size for file in files) / GB:.2f} GB.")
    print_bill(f"keeping them for a year, if {ASSUMED}", scaled(a_year_of(files, ASSUMED)))
    intake = total(scaled(usage.billed))
    years = {pattern: intake + total(scaled(a_year_of(files, pattern))) for pattern in PATTERNS}
    report.table(
        ("their first year, with intake", "USD"), ((name, f"{usd:.3f}") for name, usd in years.items())
    )
    moves = scaled({Billed.S3_TRANSITIONS: sum(file.is_tiered for file in files)})
    print(f"Moving 1,000 photos of the first release to Intelligent-Tiering, once: {total(moves):.3f}")
    met = [
        report.check(f"{what}: ${usd:.4f} (at most ${most})", usd <= most)
        for what, usd, most in (
            ("Taking in 1,000", intake, 0.095),
            ("Backing up 1,000", total(scaled(backed_up.billed)), 0.095),
            ("Their first year", years[ASSUMED], 0.55),
        )
    ]
    return all(met)


def price_idling(emulator: Emulator) -> None:
    usage = Usage(emulator)
    queues.sweep()
    with usage.counting():
        queues.sweep()
    sweeps = MONTH_SECONDS / (SWEEP_MINUTES * clock.MINUTE)
    billed = defaultdict(float, {kind: sweeps * amount for kind, amount in usage.billed.items()})
    resources = resources_in_the_stack()
    polls = resources["AWS::Lambda::EventSourceMapping"] * ASSUMED_POLLERS * MONTH_SECONDS / POLL_SECONDS
    billed[Billed.SQS_REQUESTS] += polls
    billed[Billed.SECRETS] = resources["AWS::SecretsManager::Secret"]
    billed[Billed.ALARMS] = resources["AWS::CloudWatch::Alarm"]
    billed[Billed.DASHBOARDS] = resources["AWS::CloudWatch::Dashboard"]
    print_bill("an idle month", billed)


def resources_in_the_stack() -> Counter[str]:
    from aws_cdk import App, Stack, assertions  # It starts Node, which nothing measured should wait for.

    from safelight_infra import Safelight

    stack = Stack(App(context={"aws:cdk:bundling-stacks": []}), "Idle")
    Safelight(stack, "Safelight")
    resources = assertions.Template.from_stack(stack).to_json()["Resources"]
    return Counter(resource["Type"] for resource in resources.values())


def print_bill(title: str, billed: Mapping[Billed, float]) -> None:
    used = [(kind, billed[kind]) for kind in Billed if billed.get(kind)]
    rows = [
        (
            kind.label,
            f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}",
            "not priced" if kind.price is None else f"{amount * kind.price:.4f}",
        )
        for kind, amount in used
    ]
    report.table((title, "count", "USD"), [*rows, ("**in all**", "", f"**{total(billed):.3f}**")])


def total(billed: Mapping[Billed, float]) -> float:
    return sum(amount * (kind.price or 0) for kind, amount in billed.items())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=int, default=100)
    count = parser.parse_args().photos
    met = True
    with staged() as stage:
        if PHOTOS.is_dir():
            met = price_photos(stage.sandbox.emulator, stage.team(), count)
        else:
            print("Skipped: pricing uploads needs the photos in ../shared.")
        price_idling(stage.sandbox.emulator)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
