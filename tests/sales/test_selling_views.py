"""What the lists of orders, passes and codes must say, for a view of them to be true."""

import pytest

from safelight.foundation import clock
from tests.sales.shop import EMAIL, Shop
from tests.support.team import ok


@pytest.mark.parametrize("way", ["link", "approval"])
def test_an_erased_order_that_is_given_an_address_can_be_erased_again(shop, team, way):
    order = shop.sell()
    ok(team.key.post("/v1/Order/Erase", json={"Email": EMAIL}))
    if way == "link":
        ok(team.key.post(f"/v1/Order/{order['OrderId']}/Link", json={"Email": EMAIL, "Send": True}), 201)
    else:
        ok(shop.decide(order, EmailChange=EMAIL))
    assert (shop.order(order)["Erased"], shop.order(order)["Email"]) == (False, EMAIL)

    assert ok(team.key.post("/v1/Order/Erase", json={"Email": EMAIL})) == {"Erased": 1}
    assert (shop.order(order)["Erased"], shop.order(order)["Email"]) == (True, "")


def test_a_listed_pass_says_how_its_order_was_paid(shop, team):
    bought, given = shop.sell(), shop.issue_pass()

    listed = ok(team.key.get(f"{shop.path}/Pass"))["Passes"]

    assert [(each["PassId"], each.get("Number"), each.get("Method")) for each in listed] == [
        (bought["OrderId"], bought["Number"], "counter"),
        (given["PassId"], None, None),
    ]


def test_an_order_says_when_its_pass_has_expired(shop, later):
    brief, lasting = shop.issue_pass(ExpiresUnix=int(clock.now()) + 60), shop.issue_pass()
    assert not shop.order(brief)["Expired"]

    later(61)

    assert (shop.order(brief)["Expired"], shop.order(lasting)["Expired"]) == (True, False)


def test_a_list_of_codes_names_their_groups_that_are_still_there(shop, team, public):
    gone = Shop(team, public, photos=0)
    for group in ({"GroupId": shop.id}, {"GroupId": shop.id}, {"GroupId": gone.id}, {}):
        shop.code(**group)
    ok(team.key.delete(gone.path))

    listed = ok(team.key.get("/v1/Token"))

    assert len(listed["Tokens"]) == 4
    assert listed["Groups"] == [{"GroupId": shop.id, "Name": "Morning run", "BrandId": shop.group["BrandId"]}]
