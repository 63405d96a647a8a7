"""What the library's requests read from DynamoDB, at 1,000 photos and at 10,000.

    python -m bench.library [--sizes SMALL LARGE]

The caller is a member who may not see every photo, and the two reads that check their token are counted.
There are three authors and 40 tags. Of 20 photos, one is private, one is in an album and two are pending. The
rare word and the flag are on five photos at both sizes.

What grows, and with what:

- A deep `offset`: the photos skipped, at about 0.5 kB each.
- A list by `untagged`, `status` or a wide range of dates: the photos passed over, at the same rate.
- A count by `untagged` or by dates: the library, or the photos in the range.
- A search, `flagged` or `collection`: the matches, at about 0.25 kB each, or 2 kB in a count. With over 300
  matches, a list also reads the library in order until its page is full.
- A search for only the beginning of `img`, `dsc` or `jpg`, which are not indexed: the library.
- Any search: the photos with over 16 words and tags whose indexing job has yet to run.
- A plain count: the authors and albums, not the photos.

As for writes, a member's upload to a group ends in one transaction of 15 items. Its EXIF and each of up to 16
words are one more write just before that, and a job indexes the other words. A change of every field at once
takes 96 of the 100 items that a transaction allows.

Exits 1 if a target is missed.
"""

import argparse
import json
import sys

from safelight.foundation import limits
from tests.support.team import Team

from . import report
from .library_photos import fill
from .meter import Cost, measuring
from .staging import Stage, staged

MOST_CALLS = 10
MOST_GROWTH = 1.25
RESPONSE_BYTES = 6 * limits.MB
WEEK = "start=2001-01-08&end=2001-01-14"

FLAT = {
    "first 100, newest first": "images?limit=100",
    "first 100, oldest first": "images?limit=100&order=created_date",
    "first 100, by caption": "images?limit=100&order=caption",
    "first 100, by date, latest first": "images?limit=100&order=date|desc",
    "a member's first 100": "members/{member}/images?limit=100",
    "first 20 pending": "images?limit=20&status=pending",
    "one week": f"images?{WEEK}",
    "count": "images/count",
    "count of pending": "images/count?status=pending",
    "search for a rare word": "images?search=kingfisher",
    "search for one file name": "images?search=IMG_00777.jpg",
    "flagged": "images?flagged=1",
}
GROWING = {
    "100 from the middle": "images?limit=100&offset={half}",
    "count of untagged": "images/count?untagged=1",
    "first 100 for a word in every photo": "images?limit=100&search=img",
    "count for a word in 1 photo of 10": "images/count?search=rapids",
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=(1_000, 10_000))
    sizes = parser.parse_args().sizes
    with staged() as stage:
        teams = {size: stage.team() for size in sizes}
        for size, team in teams.items():
            fill(team, size)
        costs = {
            name: [cost_of(stage, team, path, size) for size, team in teams.items()]
            for name, path in (FLAT | GROWING).items()
        }
        growth = {name: large.read / small.read for name, (small, large) in costs.items()}
        report.table(
            ("request", *(f"{size:,} photos" for size in sizes), "bytes, ratio"),
            ((name + " (grows)" * (name in GROWING), *costs[name], f"{growth[name]:.2f}") for name in costs),
        )
        calls = max(cost.calls for name in FLAT for cost in costs[name])
        met = [
            report.verdict("Most calls, of the rows that don't grow", calls, MOST_CALLS),
            report.verdict("Their highest ratio", max(growth[name] for name in FLAT), MOST_GROWTH),
            whole_list_fits(teams[sizes[1]], sizes[1]),
        ]
    return 0 if all(met) else 1


def cost_of(stage: Stage, team: Team, path: str, size: int) -> Cost:
    """As a member who may not see every photo, and with the two reads that check their token."""
    url = f"/v1/organisations/{team.id}/{path.format(member=team.member.id, half=size // 2)}"
    with measuring(stage.sandbox.emulator) as cost:
        answer = team.colleague.get(url).raise_for_status().json()
    if answer in ([], {"count": 0}):
        raise SystemExit(f"{path} found nothing, so its cost would say nothing")
    return cost


def whole_list_fits(team: Team, size: int) -> bool:
    response = team.key.get(f"/v1/organisations/{team.id}/images").raise_for_status()
    listed, escaped, is_cut = len(response.json()), len(json.dumps(response.text)), "next" in response.links
    return report.check(
        f"With no limit, {listed:,} images come in {escaped / limits.MB:.1f} MB, marked as cut: {is_cut}",
        escaped < RESPONSE_BYTES and is_cut == (listed < size),
    )


if __name__ == "__main__":
    sys.exit(main())
