"""Scenarios of an app's users."""

from safelight.access import Caller
from safelight.foundation import ids
from safelight.stores import accounts
from safelight.usecases.photos import intake
from tests.support.pictures import picture
from tests.support.team import ok


def demote_and_cap(shoot):
    name = ids.new_token()
    path, organisation = f"/v1/users/{shoot.team.hire(name).id}", f"/v1/organisations/{shoot.team.id}"
    yield
    ok(shoot.insist("PUT", path, json={"role": "user"}))
    ok(shoot.insist("PUT", f"{path}/cap", json={"photos": 3}))
    assert ok(shoot.insist("GET", f"{path}/usage"))["cap"]["photos"] == 3
    (user,) = ok(shoot.insist("GET", f"{organisation}/users", params={"email": name}))["users"]
    yield
    assert ok(shoot.client.get(f"{organisation}/members")) == []
    trail = ok(shoot.client.get(f"{organisation}/audit?action=member.cap_changed"))["entries"]
    assert [each["subject"] for each in trail].count(user["id"]) == 1


def erase_with_photos(shoot):
    user = shoot.team.hire(ids.new_token(), "user")
    draft = intake.draft(Caller.member(accounts.find_user(user.id)))
    photo = intake.create_from_bytes(draft, picture())
    yield
    assert shoot.insist("DELETE", f"/v1/users/{user.id}").status_code in (204, 404)
    yield
    ok(shoot.client.get(f"/v1/images/{photo.id}"), 404)


SCENARIOS = [demote_and_cap, erase_with_photos]
