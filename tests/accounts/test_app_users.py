"""An app's users are listed apart from the staff, and share one set of addresses with them."""

from dataclasses import replace

import pytest

from safelight.foundation import ids
from safelight.foundation.storage import Stale
from safelight.model.accounts import Role
from safelight.stores import accounts as store
from tests.support.team import ok


def names_in(team):
    path = f"/v1/organisations/{team.id}"
    listings = ok(team.key.get(f"{path}/members")), ok(team.key.get(f"{path}/users"))["users"]
    return tuple([each["first_name"] for each in listed] for listed in listings)


def test_a_change_of_role_moves_a_member_to_the_other_list(team):
    path = f"/v1/users/{team.member.id}"
    ok(team.key.put(path, json={"role": "user"}))
    assert names_in(team) == ([], ["Member"])
    ok(team.key.put(path, json={"role": "photographer", "email": "new@example.com"}))
    assert names_in(team) == (["Member"], [])
    team.hire("Member", "user")  # The first address is free again.


def test_users_come_in_pages_and_by_the_start_of_their_address(team):
    for name in ("Bo", "Ann", "Abe"):
        team.hire(name, "user")
    path = f"/v1/organisations/{team.id}/users"

    def page(**query):
        answer = ok(team.key.get(path, params=query))
        return [each["first_name"] for each in answer["users"]], answer["next"]

    first, following = page(limit=2)
    assert (first, page(limit=2, next=following)) == (["Abe", "Ann"], (["Bo"], None))
    assert page(email="A", limit=2) == (["Abe", "Ann"], None)
    assert page(email="A", next=page(email="A", limit=1)[1]) == (["Ann"], None)
    ok(team.key.get(path, params={"email": "b", "next": following}), 400)


@pytest.mark.parametrize(("first", "second"), [("user", "member"), ("member", "user"), ("user", "user")])
def test_an_address_is_one_members_whatever_the_roles(team, first, second):
    holder = store.find_user(team.hire("Kim", first).id)
    fields = {"first_name": "Kim", "email": "KIM@example.com", "role": second}

    ok(team.key.post(f"/v1/organisations/{team.id}/members", json=fields), 409)
    with pytest.raises(Stale):  # As a request that looked before the first was stored.
        store.save_user(replace(holder, id=ids.new_id(), role=Role(second), revision=""))


def test_invisions_roster_holds_a_user_only_when_asked_for_them(team, rivals):
    user, member = team.user, team.member

    def listed(by, **query):
        return [each["id"] for each in ok(by.get("/core/members", params=query))["results"]]

    assert listed(team.key) == [member.id]
    assert listed(member, ids=user.id) == listed(team.key, email="ursula@example.com") == [user.id]
    assert listed(member, email="ursula@example.com") == listed(rivals.key, ids=user.id) == []
