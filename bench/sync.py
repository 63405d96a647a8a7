"""What an app's requests to `/v2` cost, for a camera roll of 1,000 photos and one of 20,000.

    python -m bench.sync [--sizes SMALL LARGE]

The caller has the role `user`, and the two reads that check their token are counted. Answers are counted
before gzip, with every field, and a sync asks for 1,000 at a time. The backup is a check and an offer.

What grows, and with what:

- A list and the timeline: the caller's unfinished photos, and the albums that are shared with them. The
  timeline reads each shared photo.
- `bbox`, `favourite=false`, and a word that 5,000 of the organisation's photos have: the photos passed over.
- The staff's lists and first sync: the private photos of others that they pass over, at 0.5 kB each.
- An admin's timeline, and an organisation's usage and cap: the members who have photos.

Exits 1 if a target is missed.
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

import httpx

from safelight.model.visibility import Visibility
from safelight_cli.sandbox import queues
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import Client, ok

from . import report
from .meter import Cost, measuring
from .staging import Stage, bulk_loading, staged

NOTHING_NEW, TEN_CHANGES, BACKUP = "sync with nothing new", "sync with 10 changes", "back up 100 photos"
MOST_GROWTH = 1.05


@dataclass
class Spent:
    requests: int
    """To the API."""
    answered: int
    """Bytes in their bodies, before compression."""
    cost: Cost

    def __str__(self) -> str:
        size = f"{self.answered:,} B" if self.answered < 1000 else f"{self.answered / 1000:,.0f} kB"
        return f"{self.requests} for {size}; {self.cost.calls} calls, {self.cost.read / 1000:,.1f} kB"


def spent_on(stage: Stage, user: Client, action: Callable[[], object]) -> Spent:
    sizes: list[int] = []

    def note(response: httpx.Response) -> None:
        if response.url.path.startswith("/v2"):
            sizes.append(len(response.read()))

    user.http.event_hooks = {"response": [note]}
    with measuring(stage.sandbox.emulator) as cost:
        action()
    user.http.event_hooks = {}
    return Spent(len(sizes), sum(sizes), cost)


def back_up(user: Client, contents: list[bytes]) -> None:
    files = [roll.described(content, f"IMG_{number:04d}.JPG") for number, content in enumerate(contents)]
    ok(user.post("/v2/photos/check", json={"sha256s": [file["sha256"] for file in files]}))
    items = ok(user.post("/v2/photos", json={"files": files}), 201)["items"]
    for item, content in zip(items, contents, strict=True):
        ok(roll.send(user, item, content))


def measure(stage: Stage, size: int) -> dict[str, Spent]:
    team = stage.team()
    user, follower = team.user, roll.Follower(team.user, limit=1000)
    with bulk_loading():
        for number in range(size):
            taken_at = datetime(2020, 1, 1) + timedelta(days=1000 * number // size)
            plant_photo(team, user, visibility=Visibility.PRIVATE, taken_at=taken_at.isoformat())

    spent = {"first sync": spent_on(stage, user, follower.sync)}
    spent[NOTHING_NEW] = spent_on(stage, user, follower.sync)
    for photo in list(follower.copy.values())[:: size // 10]:
        roll.patch(user, photo, caption="Changed")
    spent[TEN_CHANGES] = spent_on(stage, user, follower.sync)
    if (
        sum(photo["caption"] == "Changed" for photo in follower.copy.values()) != 10
        or len(follower.copy) != size
    ):
        raise SystemExit("The follower's copy is wrong, so its cost would say nothing")
    spent["first 100, by date"] = spent_on(stage, user, lambda: ok(user.get("/v2/photos?order=taken")))
    spent["timeline of 33 months"] = spent_on(stage, user, lambda: ok(user.get("/v2/timeline")))
    contents = [roll.new_picture() for _ in range(100)]
    spent[BACKUP] = spent_on(stage, user, lambda: back_up(user, contents))
    queues.drain()
    if sum(photo["state"] == "ready" for photo in follower.sync().values()) != len(contents):
        raise SystemExit("The backup is not whole")
    return spent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=(1_000, 20_000))
    sizes = parser.parse_args().sizes
    with staged() as stage:
        small, large = (measure(stage, size) for size in sizes)
    report.table(
        ("requests and their answers; DynamoDB's", *(f"{size:,} photos" for size in sizes)),
        ((name, small[name], large[name]) for name in small),
    )
    idle, few, many = large[NOTHING_NEW], small[TEN_CHANGES].cost, large[TEN_CHANGES].cost
    met = [
        report.verdict("Nothing new: requests", idle.requests, 1),
        report.verdict("Nothing new: bytes", idle.answered, 499),
        report.verdict("Nothing new: DynamoDB calls", idle.cost.calls, 5),
        report.check("Ten changes take as many calls at both sizes", few.calls == many.calls),
        report.verdict("Ten changes: ratio of bytes read", many.read / few.read, MOST_GROWTH),
        report.verdict("Requests to back up 100", large[BACKUP].requests, 2),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
