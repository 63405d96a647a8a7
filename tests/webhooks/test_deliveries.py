"""Signing, retrying and giving up."""

import json
import threading
from datetime import datetime
from itertools import pairwise

import pytest
from standardwebhooks import WebhookVerificationError

from safelight.foundation import clock
from safelight.usecases.webhooks import calling
from safelight_cli.sandbox import queues
from safelight_cli.sandbox.serving import HttpResponse
from tests.support import roll
from tests.support.apps import App
from tests.support.team import ok
from tests.support.waiting import eventually


def send_test(team, receiver):
    """Returns the delivery's path."""
    return f"{receiver.path}/deliveries/{ok(team.key.post(f'{receiver.path}/test'), 202)['id']}"


def seconds_of(text):
    return datetime.fromisoformat(text).timestamp()


def test_a_delivery_is_signed_and_can_be_read_and_sent_again(team, receiver):
    path = send_test(team, receiver.subscribe(team))
    queues.drain()

    (call,) = receiver.calls
    delivery = ok(team.key.get(path))
    assert receiver.verified(call) == delivery["payload"]
    assert delivery["payload"].keys() == {"type", "timestamp", "data"}
    assert (delivery["state"], delivery["message_id"]) == ("delivered", call.headers["webhook-id"])
    assert receiver.secret not in team.key.get("/v2/webhooks").text + team.key.get(receiver.path).text

    ok(team.key.post(f"{path}/resend"), 202)
    queues.drain()
    assert {(each.headers["webhook-id"], each.body) for each in receiver.calls} == {
        (delivery["message_id"], call.body)
    }
    assert [each["status"] for each in ok(team.key.get(path))["attempts"]] == [204, 204]


def test_after_a_rotation_both_secrets_sign_until_the_overlap_ends(team, receiver):
    first, once = receiver.subscribe(team).secret, {"Idempotency-Key": "rotation"}
    second, again = (ok(team.key.post(f"{receiver.path}/rotate", headers=once))["secret"] for _ in range(2))
    send_test(team, receiver)
    queues.drain()
    assert first != second == again
    assert receiver.verified(receiver.calls[0], first) == receiver.verified(receiver.calls[0], second)

    third = ok(team.key.post(f"{receiver.path}/rotate", json={"overlap": 0}))["secret"]
    send_test(team, receiver)
    queues.drain()
    assert receiver.verified(receiver.calls[1], third)
    with pytest.raises(WebhookVerificationError):
        receiver.verified(receiver.calls[1], second)


def test_pauses_grow_for_three_days_and_then_the_endpoint_is_switched_off(team, receiver, later):
    receiver.subscribe(team).answers(500)
    path = send_test(team, receiver)
    queues.drain()
    while (delivery := ok(team.key.get(path)))["state"] == "pending":
        assert ok(team.key.get(receiver.path))["enabled"]
        later(seconds_of(delivery["next_attempt_at"]) - clock.now() + 2)

    times = [seconds_of(each["at"]) for each in delivery["attempts"]]
    pauses = [after - before for before, after in pairwise(times)]
    assert (delivery["state"], len(receiver.calls), pauses) == ("failed", 11, sorted(pauses))
    assert 3 * clock.DAY < sum(pauses) < 3.5 * clock.DAY
    webhook = ok(team.key.get(receiver.path))
    assert (webhook["enabled"], webhook["failing_since"]) == (False, delivery["attempts"][0]["at"])
    assert "answered 500" in webhook["disabled_reason"]
    entry = ok(team.key.get(f"/v1/organisations/{team.id}/audit"))["entries"][0]
    assert (entry["action"], entry["actor"]["kind"]) == ("webhook.disabled", "system")
    assert roll.code_of(team.key.post(f"{path}/resend"), 409) == "conflict"

    assert ok(team.key.patch(receiver.path, json={"enabled": True}))["failing_since"] is None
    ok(team.key.post(f"{path}/resend"), 202)
    queues.drain()
    assert ok(team.key.get(receiver.path))["enabled"], "Its old failures no longer count"


def test_one_event_that_always_fails_switches_nothing_off(team, receiver, later):
    receiver.subscribe(team).answer = lambda call: HttpResponse(500 if b"webhook.test" in call.body else 204)
    send_test(team, receiver)
    for _ in range(2):
        later(2 * clock.DAY)
        roll.new_album(team.key)
    queues.drain()

    assert (len(receiver.taken), ok(team.key.get(receiver.path))["enabled"]) == (2, True)


def test_gone_switches_it_off_and_what_was_pending_goes_to_its_new_address(
    team, receiver, new_receiver, later
):
    receiver.subscribe(team).answers(410)
    send_test(team, receiver)
    later(clock.HOUR)
    roll.new_album(team.key)
    queues.drain()
    assert (len(receiver.calls), ok(team.key.get(receiver.path))["enabled"]) == (1, False)

    successor = new_receiver()
    ok(team.key.patch(receiver.path, json={"url": successor.url, "enabled": True}))
    queues.drain()
    assert [json.loads(each.body)["type"] for each in successor.taken] == ["webhook.test"]


def test_no_redirect_is_followed_and_retry_after_is_kept(team, receiver, new_receiver):
    elsewhere = new_receiver()
    receiver.subscribe(team).answers(307, location=elsewhere.url, retry_after="600")
    path = send_test(team, receiver)
    queues.drain()

    delivery = ok(team.key.get(path))
    assert (elsewhere.calls, "redirect" in delivery["attempts"][0]["error"]) == ([], True)
    assert seconds_of(delivery["next_attempt_at"]) - seconds_of(delivery["attempts"][0]["at"]) >= 600


def test_an_endpoint_that_hangs_holds_up_no_other_and_no_job(team, new_receiver, workers):
    released, healthy = threading.Event(), new_receiver().subscribe(team, "album.updated", "photo.ready")
    hanging = [new_receiver().subscribe(team, "album.updated") for _ in range(3)]
    for each in hanging:
        each.answer = lambda call: released.wait() and HttpResponse(204)
    try:
        roll.new_album(team.key)
        eventually(lambda: all(each.calls for each in hanging))
        for _ in range(3):
            roll.new_album(team.key)
        content = roll.new_picture()
        ok(roll.send(team.key, roll.offer(team.key, content), content))

        eventually(lambda: len(healthy.taken) == 5)
        assert [len(each.calls) for each in hanging] == [1, 1, 1]
    finally:
        released.set()
    eventually(lambda: all(len(each.taken) == 4 for each in hanging))


def test_a_swamped_endpoint_gets_a_rest_and_then_all_that_waited(team, receiver, later, monkeypatch):
    monkeypatch.setattr(calling, "_AT_ONCE", 2)
    receiver.subscribe(team).answers(429)
    for _ in range(5):
        send_test(team, receiver)
    later(30)
    assert len(receiver.calls) == 2

    receiver.answers(204)
    later(32)
    assert len(receiver.taken) == 5
    listed = roll.listed(team.key, f"{receiver.path}/deliveries", limit=2, state="delivered")
    assert roll.ids(listed) == sorted(roll.ids(listed), reverse=True) != []
    assert (len(listed), roll.listed(team.key, f"{receiver.path}/deliveries", state="failed")) == (5, [])

    later(15 * clock.DAY)
    assert roll.listed(team.key, f"{receiver.path}/deliveries") == []


def test_a_deleted_webhook_is_called_no_more(team, receiver, later):
    receiver.subscribe(team).answers(500)
    send_test(team, receiver)
    queues.drain()

    ok(team.key.delete(receiver.path), 204)
    later(clock.HOUR)

    assert len(receiver.calls) == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"url": "example.com/hook"}, "url: "),
        ({"url": "https://example.com/hook"}, "only this machine"),
        ({"events": []}, "events"),
        ({"events": ["photo.created"]}, "photo.ready"),
        ({"secret": "mine"}, "secret"),
    ],
)
def test_a_bad_webhook_is_refused_with_its_cause(team, receiver, change, cause):
    fields = {"url": receiver.url, "events": ["photo.ready"]} | change

    assert cause in ok(team.key.post("/v2/webhooks", json=fields), 400)["detail"]
    assert cause in ok(team.key.patch(receiver.subscribe(team).path, json=change), 400)["detail"]


def test_an_app_gets_no_webhook_as_that_would_outlive_its_consent(team, public, receiver):
    app = public.with_secret(ok(App(team, public, without_member="write").own_token())["access_token"])

    ok(app.post("/v2/webhooks", json={"url": receiver.url, "events": ["photo.ready"]}), 403)
