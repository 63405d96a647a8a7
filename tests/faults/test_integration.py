"""Scenarios of a team's own systems. Whatever fails, each event comes, and always under one id."""

from itertools import count

import pytest

from safelight.foundation import clock, ids
from safelight.usecases.accounts import oidc
from safelight_cli.sandbox import queues
from tests.faults.weather import OneFault
from tests.support import roll
from tests.support.issuers import Issuer
from tests.support.pictures import picture
from tests.support.team import ok


def hear_of_an_upload(team, receiver):
    content = roll.new_picture()
    item = roll.offer(team.key, content)
    yield
    ok(roll.send(team.key, item, content))
    yield
    assert len(receiver.message_ids("photo.ready", item["id"])) == 1
    assert roll.get(team.key, item)["moderation"] == "held"


def hear_of_a_post_whose_client_gave_up(team, receiver):
    caption = ids.new_token()
    yield
    team.key.post(
        f"/v1/organisations/{team.id}/images", data={"caption": caption}, files={"image": picture()}
    )
    yield
    for photo in roll.listed(team.key, search=caption, state="ready"):
        assert len(receiver.message_ids("photo.ready", photo["id"])) == 1


def hear_of_a_change_although_the_first_attempt_fails(team, receiver):
    album = roll.new_album(team.key)
    queues.drain()
    receiver.answers(500)
    yield
    while team.key.delete(f"/v2/albums/{album['id']}").status_code == 503:
        pass
    queues.drain()
    receiver.answers(204)
    yield
    assert len(receiver.message_ids("album.updated", album["id"])) == 2


def sign_in_first_with_a_new_key(team, receiver):
    issuer = Issuer()
    issuer.trust(team.operator, team)
    issuer.rotate()
    yield
    first = team.key.with_secret(issuer.token()).get("/v2/me")
    yield
    me = ok(team.key.with_secret(issuer.token()).get("/v2/me"))
    issuer.stop()
    assert first.status_code == 503 or ok(first)["id"] == me["id"]


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize(
    "scenario",
    [
        *(hear_of_an_upload, hear_of_a_post_whose_client_gave_up),
        *(hear_of_a_change_although_the_first_attempt_fails, sign_in_first_with_a_new_key),
    ],
)
def test_it_survives_the_failure_of_any_one_call(sandbox, team, receiver, later, monkeypatch, scenario, when):
    fault = OneFault(sandbox.emulator.call, when)
    monkeypatch.setattr(sandbox.emulator, "call", fault)
    monkeypatch.setattr(oidc, "_WAITS", ())
    ok(team.key.patch("/v2/organisation", json={"hold_uploads": True}))
    for number in count():
        receiver.subscribe(team)  # Anew, so that no later event's job makes up for a lost one.
        steps = scenario(team, receiver)
        next(steps)
        fault.arm(number)
        next(steps)
        queues.drain()
        fault.disarm()
        later(clock.HOUR)
        next(steps, None)
        ok(team.key.delete(receiver.path), 204)
        if not fault.struck:
            break
    assert number > 1
