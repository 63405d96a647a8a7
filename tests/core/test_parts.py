"""Turning parts off loses nothing, and what remains works without them."""

import json

import pytest

from safelight.foundation import aws, clock
from safelight.foundation.declaration import Layout
from safelight.stores import payments
from safelight_cli.sandbox import queues
from tests.faults.audit import dead_letters
from tests.sales.shop import Shop
from tests.support.pictures import picture
from tests.support.team import ok


def test_with_hail_alone_a_photo_is_made_shown_and_erased(operator, team, deploy, later):
    deploy("hail")

    image = ok(team.member.post(f"/api/v1/organisations/{team.id}/images", files={"image": picture()}), 201)

    assert team.member.download(image["file_500_url"] + "?w=100")
    assert team.member.download(image["file_original_url"]) == picture()
    assert team.member.get("/docs").status_code == 200
    ok(operator.delete(f"/v1/organisations/{team.id}"), 202)
    for wait in (30 * clock.DAY + 1, clock.HOUR + 1):
        later(wait)
    assert team.key.http.get(image["file_500_url"]).status_code == 404
    assert dead_letters() == 0


def test_what_was_sold_stays_guarded_while_sales_are_off_and_is_all_there_afterwards(team, public, deploy):
    shop = Shop(team, public)
    order = shop.sell()
    image = f"/v1/images/{shop.photos[0]}"
    before = (shop.order(order), shop.unlocked(order), shop.takings(), public.get(image).status_code)

    queues.drain()
    deploy("hail")
    while_off = public.get(image).status_code
    queues.drain()
    deploy(None)

    assert (shop.order(order), shop.unlocked(order), shop.takings(), while_off) == before


def test_work_that_needs_a_part_waits_for_it(sandbox, team, public, stripe, deploy, later):
    shop = Shop(team, public, photos=0)
    stripe.connect(team)
    shop.upload(), shop.upload()
    paid = ok(shop.online(), 201)
    stripe.pay(stripe.session_of(paid))  # Its webhook never comes.
    sold = shop.sell()
    status = shop.start_zip(sold)
    sandbox.mailbox.clear()
    asked = len(stripe.requests)

    deploy("hail")
    later(3 * clock.HOUR)
    assert (sandbox.mailbox, len(stripe.requests), dead_letters()) == ([], asked, 0)

    deploy(None)
    later(clock.HOUR)
    assert shop.order(paid)["State"] == "paid"
    assert len(sandbox.mailbox) == 2
    assert ok(public.get(status))["step"] == "error"  # It has waited too long, as one may with any parts.
    assert len(shop.zipped(sold)) == 2


@pytest.mark.slow
def test_an_erasure_does_not_wait_for_sales_but_its_stripe_keys_do(operator, team, stripe, deploy, later):
    stripe.connect(team)
    secret = {"SecretId": payments.secret_name(team.id)}
    ok(operator.delete(f"/v1/organisations/{team.id}"), 202)
    queues.drain()

    deploy("hail")
    for wait in (30 * clock.DAY + 1, clock.HOUR + 1):
        later(wait)
    assert team.key.get("/v1/me").status_code == 401
    assert aws.secrets().get_secret_value(**secret)

    deploy(None)
    later(clock.HOUR)
    with pytest.raises(aws.secrets().exceptions.ResourceNotFoundException):
        aws.secrets().get_secret_value(**secret)


@pytest.mark.parametrize("parts", ["hail", "none", "picthrive,pages,fylr"])
def test_the_reference_has_only_what_is_deployed(public, deploy, parts):
    whole = ok(public.get("/openapi.json"))
    deploy(parts)
    layout = Layout.checked(parts)

    document, page = ok(public.get("/openapi.json")), public.get("/docs").text

    titles = [api.about.title for api in layout.apis if api.about]
    assert [tag["name"] for tag in document["tags"]] == titles
    assert document["paths"] == {
        path: each for path, each in whole["paths"].items() if not layout.off_part_at(path)
    }
    for path in whole["paths"].keys() - document["paths"].keys():
        assert f">{path}<" not in page
    for function in (function for part in layout.off for function in part.functions):
        assert f'"{function.name}.' not in json.dumps(document["components"])
