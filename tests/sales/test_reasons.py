"""What a page needs in order to say in its own language why a basket or a pass is refused."""

from safelight.foundation import clock, ids
from tests.sales.shop import EMAIL, Shop
from tests.support.team import ok


def test_every_photo_that_is_gone_is_named_at_once(shop, team):
    shop.hide(shop.photos[0])
    ok(team.key.delete(f"/v1/Photo/{shop.photos[2]}"))

    refusal = ok(shop.quote(4), 400)

    gone = [str(ids.parse_id(shop.photos[at])) for at in (0, 2)]
    assert (refusal["Reason"], refusal["PhotoIds"]) == ("photos_gone", gone)


def test_a_refused_code_is_named_with_its_reason(shop, team, rivals, public):
    used = shop.code()
    ok(shop.online(Tokens=[used], TotalCents=0), 201)
    cases = [
        ("nonsense", 404, "code_unknown"),
        (used, 409, "code_used"),
        (Shop(rivals, public, photos=0).code(), 400, "code_unfit"),
        (shop.code(GroupId=Shop(team, public, photos=0).id), 400, "code_unfit"),
        (shop.code(1), 400, "code_needless"),
    ]
    for code, status, reason in cases:
        refusal = ok(shop.quote(4, Tokens=[code]), status)
        assert (refusal["Reason"], refusal["Token"]) == (reason, code)


def test_a_refused_order_has_a_reason(shop):
    assert ok(shop.at_counter(TotalCents=1), 400)["Reason"] == "wrong_total"
    assert ok(shop.online(), 409)["Reason"] == "way_closed"
    assert ok(shop.quote(Passes=[shop.sell()["Pass"]]), 409)["Reason"] == "all_owned"


def test_a_status_says_why_its_pass_has_ended(shop, team, later):
    paid, refunded, revoked = (shop.sell() for _ in range(3))
    discarded, expired = ok(shop.at_counter(), 201), shop.issue_pass(ExpiresUnix=int(clock.now()) + 60)
    ok(shop.refund(refunded))
    ok(team.key.delete(f"{shop.path}/Pass/{revoked['OrderId']}"))
    ok(shop.decide(discarded, "discarded"))
    later(61)

    endings = [shop.status(order)["Ended"] for order in (paid, refunded, revoked, discarded, expired)]

    assert endings == [None, "refunded", "revoked", "discarded", "expired"]


def test_a_customer_who_comes_back_days_later_gets_the_pass_whose_answer_was_lost(shop, public, later):
    body, key = shop.basket(Tokens=[shop.code()], TotalCents=0), {"Idempotency-Key": ids.new_uuid()}
    first = ok(public.post("/v1/Purchase", json=body, headers=key), 201)
    later(29 * clock.DAY)
    assert ok(public.post("/v1/Purchase", json=body, headers=key), 201)["Pass"] == first["Pass"]


def test_asking_again_too_soon_is_said_alike_of_every_address_and_only_to_who_asked(
    shop, new_visitor, monkeypatch
):
    shop.sell()
    now, asker = clock.now(), new_visitor()

    def waits(client, minutes):
        monkeypatch.setattr(clock, "now", lambda: now + minutes * clock.MINUTE)
        asked = ({"GroupId": shop.id, "Email": email} for email in (EMAIL, "lee@example.com"))
        return [ok(client.post("/v1/Purchase/Resend", json=each), 202) for each in asked]

    assert waits(asker, 0) == [{}, {}]
    assert waits(asker, 1) == [{"RetryAfterSeconds": 9 * 60}] * 2
    assert waits(new_visitor(), 1) == waits(asker, 11) == waits(asker, 22) == [{}, {}]
    assert waits(asker, 60) == [{"RetryAfterSeconds": 23 * 3600}] * 2
