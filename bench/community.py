"""What the community's reads cost in DynamoDB calls and bytes, at two sizes: `python -m bench.community`.

The caller is a member, whose token check (2 calls) is included. The images are in 20 albums, by two authors.
30 are featured, and none has EXIF, which adds up to 16 kB an image. A function's first answer for an
organisation takes one call more.

The total comes from counters that are kept by place, author and flags, so it is exact and reads no photo.
They also tell which index holds the matches most densely. What grows:

- Every list reads a row for each album, and up to four for each pair of album and author, for each set of
  flags in use. Counters that fall to zero stay. One image reads only its own album's and members' counters.
- A deep page reads the index entries before it, at about 0.5 kB each.
- A filter by author has no index. It reads past other authors' entries, in the albums where the author has
  posted or in the organisation's index, whichever is shorter.

A post writes 11 index and counter rows beside the library's, or 16 with a moderator's flag.
"""

import random

from safelight.model.photos import Photo
from tests.support.records import plant_photo
from tests.support.team import Team, ok

from . import report
from .meter import Cost, measuring
from .staging import Stage, bulk_loading, staged

SIZES = (1_000, 10_000)
ALBUMS = 20
FEATURED = 30


def fill(team: Team, album_ids: list[int], count: int) -> Photo:
    authors, chance = (team.member, team.colleague), random.Random(count)
    with bulk_loading():
        photos = [
            plant_photo(
                team,
                authors[number % 2],
                place_id=album_ids[number % ALBUMS],
                created_at=chance.uniform(1e9, 2e9),
                caption=f"Rapids {chance.randrange(count)}",
                tag_ids=(1,),
                featured=0 < number <= FEATURED,
            )
            for number in range(count)
        ]
    return photos[0]


def measure(stage: Stage, count: int) -> dict[str, Cost]:
    team = stage.team()
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    album = {"name": "Trip", "category": category}
    album_ids = [ok(team.member.post("/gallery/albums", json=album), 201)["id"] for _ in range(ALBUMS)]
    first = fill(team, album_ids, count)
    reads = {
        **{f"first page by {order}": f"?sortBy={order}" for order in ("date", "id", "title", "updated")},
        "one album": f"?albums={album_ids[3]}",
        "one author": f"?authors={team.colleague.id}",
        "featured": "?featured=1",
        "100 images": "?perPage=100",
        "last page": f"?page={count // 25}",
        "one image": f"/{first.id}",
    }
    costs = {}
    for name, query in reads.items():
        with measuring(stage.sandbox.emulator) as costs[name]:
            answer = ok(team.member.get(f"/gallery/images{query}"))
        assert "id" in answer or len(answer["results"]) == answer["perPage"]
    return costs


def main() -> None:
    with staged() as stage:
        columns = [measure(stage, count) for count in SIZES]
    report.table(
        ("read", *(f"{count:,} images" for count in SIZES)),
        ((name, *(column[name] for column in columns)) for name in columns[0]),
    )


if __name__ == "__main__":
    main()
