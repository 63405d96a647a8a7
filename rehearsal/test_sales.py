"""A sale by card, with its secret, its receipt and its refund. The smoke tests have the other ways to pay."""

import pytest

from tests.sales.shop import EMAIL, Shop
from tests.support.pictures import picture
from tests.support.stripe import Stripe
from tests.support.team import ok
from tests.support.waiting import eventually


@pytest.fixture
def stripe(stack):
    stand_in = Stripe()
    stack.use_stripe_at(stand_in.url)
    yield stand_in
    stand_in.stop()


def test_a_card_pays_for_a_photo_whose_link_is_emailed_and_ends_with_the_refund(stack, deployed, stripe):
    stack.client("ses").verify_email_identity(EmailAddress=EMAIL)  # As a new account must.
    shop = Shop(deployed.team, deployed.public, photos=0)
    shop.photos = [deployed.upload(shop.group, picture())["PhotoId"]]
    stripe.connect(deployed.team)
    order = ok(shop.online(1, TotalCents=500), 201)
    assert shop.unlocked(order) == []

    stripe.pay(stripe.session_of(order))
    stripe.deliver()

    link = stack.link_in(eventually(lambda: stack.emails_to(EMAIL))[0])
    assert deployed.public.download(ok(shop.listing(link))["Photos"][0]["Original"]) == picture()
    ok(shop.refund(order))
    assert (stripe.charge_of(order)["refunded"], shop.unlocked(link)) == (True, [])
    assert not ok(deployed.key.delete("/v1/Payments/Stripe"))["Stripe"]["Connected"]
