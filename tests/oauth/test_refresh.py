"""A refresh may be sent again for a short time. After that, its token is reuse."""

import json
import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from safelight.foundation import aws, clock
from safelight.foundation.ids import hash_of
from safelight.stores import oauth
from tests.support.apps import Phone, error_of, works
from tests.support.team import ok


@pytest.fixture
def phone(team, public):
    return Phone(team, public)


@pytest.fixture
def wait(monkeypatch):
    """The clock stands still between calls, so a slow machine uses up none of the time to retry."""
    now = [clock.now()]
    monkeypatch.setattr(clock, "now", lambda: now[0])
    return lambda seconds: now.__setitem__(0, now[0] + seconds)


def generations(app, first, count):
    family = [first]
    for _ in range(count):
        family.append(ok(app.refresh(family[-1])))
    return family


def stored(team):
    (allowed,) = oauth.authorisations_of(team.member.id)
    return oauth.authorisations.overwrite(allowed).request


@pytest.mark.parametrize("kind", ["phone", "app"])
def test_a_retry_gets_the_answer_that_was_lost(request, kind, wait):
    app = request.getfixturevalue(kind)
    first, lost = generations(app, app.tokens(), 1)
    wait(100)
    again = ok(app.refresh(first))

    assert again == lost | {"expires_in": 3500}
    assert works(app, again)
    assert app.reuses_in_the_trail(first) == []
    wait(clock.DAY)
    assert works(app, ok(app.refresh(again)))


def test_racing_refreshes_agree(phone):
    first = phone.tokens()
    with ThreadPoolExecutor(7) as pool:
        answers = list(pool.map(lambda _: ok(phone.refresh(first)), range(7)))

    assert len({(each["access_token"], each["refresh_token"]) for each in answers}) == 1
    assert works(phone, answers[0])
    assert works(phone, ok(phone.refresh(answers[0])))


def test_a_retry_gets_the_scope_that_it_asks_for(phone):
    first, wide = generations(phone, phone.tokens(), 1)
    narrow = ok(phone.refresh(first, scope="read"))

    assert narrow["refresh_token"] == wide["refresh_token"]
    assert [phone.holding(each).post("/v1/Group").status_code for each in (narrow, wide)] == [403, 201]


def test_a_retry_does_not_lengthen_its_own_time(phone, wait):
    first, second = generations(phone, phone.tokens(), 1)
    wait(119)
    ok(phone.refresh(first))
    ok(phone.refresh(first, scope="read"))
    wait(2)

    assert error_of(phone.refresh(first)) == "invalid_grant"
    assert not works(phone, second)


@pytest.mark.parametrize("count", [2, 8])
def test_any_older_token_ends_its_family_and_no_other(team, phone, count):
    other_device = phone.tokens()
    first, *_, newest = generations(phone, phone.tokens(), count)

    assert error_of(phone.refresh(first)) == "invalid_grant"
    assert not works(phone, newest)
    assert error_of(phone.refresh(newest)) == "invalid_grant"
    assert works(phone, other_device)
    (entry,) = phone.reuses_in_the_trail(first)
    assert (entry["actor"]["kind"], entry["subject_name"]) == ("system", "School site")


def test_a_family_takes_no_more_room_as_it_grows(team, phone, wait):
    tokens = generations(phone, phone.tokens(), 5)[-1]
    before = len(str(stored(team)))
    generations(phone, tokens, 3)

    assert len(str(stored(team))) == before


def test_a_token_that_the_family_never_had_ends_nothing(team, public, phone):
    code, elsewhere = phone.code(), phone.tokens()["refresh_token"]
    first, _, newest = generations(phone, ok(phone.trade(code)), 2)
    start, own, seal = first["refresh_token"].rsplit("_", 2)
    access, noise = newest["access_token"].replace("access", "refresh"), secrets.token_hex(20)
    made_up = [
        *(f"{start}_{noise}", f"{start}_{noise}_{noise}", f"{start}_{noise}_{seal}", f"{start}_{own}"),
        *(f"{start}_{own}_{noise}", f"{start}_{elsewhere[-81:]}", f"{start}_{own}_{'ü' * 40}"),
        *(access, f"{access}_{access[-40:]}", code),
    ]

    for token in made_up:
        assert error_of(phone.refresh({"refresh_token": token})) == "invalid_grant"
        ok(phone.revoke(token))
    assert error_of(phone.refresh({"refresh_token": newest["access_token"]})) == "invalid_grant"
    assert error_of(Phone(team, public).refresh(first)) == "invalid_grant"
    assert phone.reuses_in_the_trail(first) == []
    assert works(phone, ok(phone.refresh(newest)))


def test_a_site_is_held_to_its_secret_and_its_other_workers_go_on(app):
    first, second, third = generations(app, app.tokens(), 2)
    for tokens in (first, second, third):
        assert error_of(app.refresh(tokens, client_secret=None), 401) == "invalid_client"
    assert app.reuses_in_the_trail(first) == []

    assert error_of(app.refresh(first)) == "invalid_grant"
    ok(app.revoke(first["refresh_token"]))

    assert len(app.reuses_in_the_trail(first)) == 1
    assert works(app, first)
    assert works(app, ok(app.refresh(third)))


@pytest.mark.parametrize("seconds", [0, clock.DAY])
def test_a_phone_whose_answer_was_lost_can_sign_out(phone, wait, seconds):
    first, lost = generations(phone, phone.tokens(), 1)
    wait(seconds)
    ok(phone.revoke(first["refresh_token"]))

    assert error_of(phone.refresh(lost)) == "invalid_grant"


@pytest.mark.parametrize(("reused", "count"), [(0, 0), (0, 3), (1, 3)])
def test_an_earlier_releases_tokens_work_and_are_known_when_spent(team, phone, reused, count):
    start = phone.tokens()["refresh_token"].rsplit("_", 2)[0]
    old = [{"refresh_token": f"{start}_{secrets.token_hex(20)}"} for _ in range(2)]
    row = stored(team)
    record = json.loads(row["Item"]["record"]["S"])
    for field in ("rotation", "seal_key", "unsealed_hashes"):
        del record[field]
    record["last_refresh_hash"], record["refresh_hash"] = (hash_of(each["refresh_token"]) for each in old)
    row["Item"]["record"]["S"] = json.dumps(record)
    aws.dynamodb().put_item(**row)
    if count:
        ok(phone.refresh(old[1]))  # This answer is lost.
    newest = generations(phone, old[1], count)[-1]

    assert error_of(phone.refresh(old[reused])) == "invalid_grant"
    assert error_of(phone.refresh(newest)) == "invalid_grant"
    assert len(phone.reuses_in_the_trail(newest)) == 1
