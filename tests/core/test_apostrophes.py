"""Every search finds a name with or without its apostrophe, whichever one either side has."""

from types import SimpleNamespace

import pytest

from safelight.usecases.orders.finding import Search
from tests.support import roll
from tests.support.records import plant_photo
from tests.support.team import ok

QUERIES = {
    **dict.fromkeys(["O’Brien", "O'Brien", "OʼBrien"], ("obrien", "o'brien", "o’brien", "OʼBRIEN", "brien")),
    "D'Arcy": ("darcy", "d’arcy", "arcy"),
    "l'été": ("lete", "l’été", "ete"),
    "Anna’s": ("annas", "anna's", "anna"),
}
NAMES = pytest.mark.parametrize(("name", "queries"), QUERIES.items(), ids=list(QUERIES))


@NAMES
def test_an_order_is_found_by_its_buyer(name, queries):
    buyer = SimpleNamespace(name=f"Pat {name}", email="pat@example.org", reference="")
    order = SimpleNamespace(id="1", buyer=buyer, group_ids=(), state=None)
    assert [query for query in queries if not Search(words=f"pat {query}").matches(order)] == []
    assert not any(Search(words=query).matches(order) for query in ("o'neill", "'"))


@NAMES
def test_a_member_a_group_a_caption_and_a_tag_are_found(team, name, queries):
    member = {"first_name": "Pat", "last_name": name, "email": "pat@example.org"}
    ok(team.key.post(f"/v1/organisations/{team.id}/members", json=member), 201)
    team.key.new_group(Name=name)
    tag = ok(team.key.post(f"/v1/organisations/{team.id}/tags", json={"name": name}), 201)
    plant_photo(team, caption=name)
    plant_photo(team, tag_ids=(int(tag["id"]),))
    for query in queries:
        members = ok(team.key.get("/core/members", params={"name": query}))["results"]
        groups = ok(team.key.get("/v1/Group/Search", params={"q": query}))["Groups"]
        assert (len(members), len(groups), len(roll.listed(team.key, search=query))) == (1, 1, 2), query
