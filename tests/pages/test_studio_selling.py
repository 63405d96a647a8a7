"""The selling views show what the server knows, say only what was done, and lose nothing without a word."""

import re

import pytest
from playwright.sync_api import expect

from safelight.foundation import clock, limits
from safelight_cli.sandbox import queues
from tests.pages.studio import answer, choose, give_file, is_sound, look_again
from tests.sales.shop import EMAIL, Shop
from tests.support.pictures import picture
from tests.support.team import ok


@pytest.fixture
def shop(team, public):
    return Shop(team, public)


def enter(tab, client, place):
    tab.page.goto(f"/studio#/{place}")
    tab.field("Token or API key").fill(client.secret)
    tab.press("Enter")
    expect(tab.page.locator("#view:not([aria-busy]) h1")).to_be_visible()


def rows(tab, name):
    return tab.page.get_by_role("list", name=name, exact=True).locator("li")


def brand_of(shop):
    return ok(shop.team.key.get(f"/v1/Brand/{shop.group['BrandId']}"))


def change_brand(shop, **changes):
    ok(shop.team.key.put(f"/v1/Brand/{shop.group['BrandId']}", json=changes))


def save(tab, noun):
    with tab.page.expect_response(lambda response: response.request.method == "PUT"):
        tab.button(f"Save {noun}").click()
    expect(tab.page.locator("form[aria-busy]")).to_have_count(0)


def test_orders_and_takings_follow_what_colleagues_do(tab, team, shop):
    first = shop.sell(Name="Ann")
    enter(tab, team.admin, "orders")
    today, month = (tab.page.get_by_role("group", name=name) for name in ("Today", "This month"))
    expect(today).to_contain_text("$10.00 in 1 payment")

    change_brand(shop, Prices={"Currency": "JPY", "PhotoCents": 700, "GroupCents": None})
    shop.sell(Name="Ben", TotalCents=1400)
    ok(shop.at_counter(Name="Cy", TotalCents=1400), 201)
    ok(shop.refund(first))
    look_again(tab)

    expect(rows(tab, "Orders")).to_have_text(
        [re.compile(each) for each in ("Cy", "Ben.*Paid", "Ann.*Refunded")]
    )
    for span in (today, month):
        expect(span.locator(".figure")).to_have_text(["¥1,400", "$0.00"])
        expect(span).to_contain_text("$10.00 back in 1 refund")
    expect(today).to_contain_text("At the counter ¥1,400")
    is_sound(tab)

    ok(team.key.post("/v1/Order/Erase", json={"Email": EMAIL}))
    look_again(tab)
    expect(rows(tab, "Waiting at the counter")).to_contain_text("Erased buyer")

    tab.field("Day").fill("2020-02-03")
    expect(tab.page.get_by_role("group", name="3 February 2020")).to_contain_text("Nothing taken")
    expect(month).to_have_count(0)


def test_an_order_follows_a_refund_and_is_not_handed_back_twice(desktop, team, shop):
    order = shop.sell()
    enter(desktop, team.admin, f"orders/{order['OrderId']}")
    desktop.button("Refund").click()
    ok(shop.refund(order))
    look_again(desktop)
    desktop.sees("$10.00 refunded")
    desktop.button("Refund order").click()
    desktop.sees("This order has been refunded already")


def test_erase_reaches_the_buyer_and_an_address_given_again_is_erased_again(desktop, team, shop):
    order, _, other = shop.sell(), shop.sell(), shop.sell(Email="sam@example.com")
    enter(desktop, team.admin, f"orders/{order['OrderId']}")
    choose(desktop, "More for this order", "Erase the buyer’s details")
    answer(desktop, "Erase", check=True)
    desktop.sees("Erased from 2 orders")
    assert (shop.orders(Email=EMAIL), shop.order(other)["Email"]) == ([], "sam@example.com")

    desktop.button("Resend").click()
    desktop.sees("This buyer was erased")
    answer(desktop, "Send", {"Email address": EMAIL})
    expect(desktop.page.locator("#view h1")).to_have_text(EMAIL)
    choose(desktop, "More for this order", "Erase the buyer’s details")
    answer(desktop, "Erase")
    desktop.sees("Erased from 1 order.")
    assert shop.orders(Email=EMAIL) == []


def test_an_order_with_no_address_and_an_address_with_no_order_are_erased(desktop, team, shop, sandbox):
    order, invited = shop.issue_pass(Name="Kim"), f"invited-{team.id}@example.com"
    enter(desktop, team.admin, f"orders/{order['OrderId']}")
    choose(desktop, "More for this order", "Erase the buyer’s details")
    answer(desktop, "Erase")
    desktop.sees("Erased from 1 order")
    assert shop.order(order)["Name"] == ""

    ok(team.key.post("/v1/Email", json={"Messages": [{"To": invited, "GroupId": shop.id}]}))
    desktop.page.goto("/studio#/orders")
    choose(desktop, "More for orders", "Erase a buyer")
    answer(desktop, "Erase", {"Email address": invited})
    desktop.sees("No order has that address")
    queues.drain()
    assert invited not in [email.to for email in sandbox.mailbox]


def test_a_resend_that_stood_open_does_not_put_an_erased_address_back(desktop, team, shop):
    order = shop.sell()
    enter(desktop, team.admin, f"orders/{order['OrderId']}")
    desktop.button("Resend").click()
    ok(team.key.post("/v1/Order/Erase", json={"Email": EMAIL}))
    desktop.button("Send").click()
    desktop.sees("has just been changed or erased")
    assert shop.order(order)["Email"] == ""


def test_revoking_a_paid_orders_pass_warns_and_leads_to_a_fresh_link(tab, team, shop):
    order = shop.sell()
    enter(tab, team.admin, f"groups/{shop.id}")

    def revoke():
        tab.button("Passes").click()
        expect(rows(tab, "Issued passes")).to_contain_text("Paid order")
        tab.button("Revoke").click()
        tab.sees(f"Revoke the link of paid order {order['Number']}?")
        answer(tab, "Revoke pass")
        tab.sees("stays paid, but its buyer has no link")

    def take_fresh_link():
        tab.button("Fresh link").click()
        fresh = {"Pass": tab.field("Link").input_value().partition("#pass=")[2]}
        assert (shop.unlocked(fresh), shop.unlocked(order)) == (shop.photos[:2], [])
        answer(tab, "Done")

    revoke()
    is_sound(tab)
    take_fresh_link()
    answer(tab, "Close", check=True)

    revoke()
    tab.page.get_by_role("link", name="Open order").click()
    tab.sees("This order’s link is revoked")
    is_sound(tab)
    take_fresh_link()
    expect(tab.page.get_by_text("revoked")).to_have_count(0)


def test_a_pass_until_revoked_outlasts_the_token_that_issued_it(desktop, team, public, shop):
    brief = {"expires": int(clock.now()) + 3600}
    token = team.key.post(f"/v1/users/{team.admin.id}/tokens", json=brief).json()["token"]
    enter(desktop, public.with_secret(token), f"groups/{shop.id}")
    desktop.button("Passes").click()
    desktop.field("Lasts").select_option("Until revoked")
    desktop.button("Issue pass").click()
    answer(desktop, "Done")
    assert [each["ExpiresUnix"] for each in ok(team.key.get(f"{shop.path}/Pass"))["Passes"]] == [None]


def test_an_order_whose_pass_has_expired_says_so_and_offers_no_link(desktop, team, shop, later):
    order = shop.issue_pass(ExpiresUnix=int(clock.now()) + 60)
    later(61)
    enter(desktop, team.admin, f"orders/{order['OrderId']}")
    desktop.sees("This order’s link has expired")
    expect(desktop.button("Fresh link")).to_have_count(0)


def test_codes_say_what_they_are_for_and_print_without_those_of_a_deleted_group(tab, team, public, shop):
    change_brand(shop, Name="Rapids")
    other = ok(team.key.post("/v1/Brand", json={"Name": "Summit"}), 201)
    gone = Shop(team, public, photos=0, Name="Rained off")
    climb = Shop(team, public, photos=0, Name="North face", BrandId=other["BrandId"])
    dead, spent, anywhere, own = (
        gone.code(GroupId=gone.id),
        shop.code(),
        shop.code(-1),
        shop.code(GroupId=climb.id),
    )
    enter(tab, team.member, "codes")

    def row(code):
        return rows(tab, "Codes").filter(has_text=code)

    expect(row(spent)).to_contain_text("2 photos · for any group")
    expect(row(anywhere).locator("p")).to_have_text("All the photos of any one group")
    expect(row(anywhere).get_by_role("link")).to_have_count(0)
    expect(row(own)).to_contain_text("for “North face” only")
    ok(team.key.delete(gone.path))
    ok(shop.online(Tokens=[spent], TotalCents=0), 201)
    look_again(tab)
    expect(row(dead)).to_contain_text("Its group is deleted")
    expect(row(spent)).to_have_count(0)
    is_sound(tab)

    tab.button("Print all").click()
    tab.sees("Left out: 1 code for a deleted group")
    cards = rows(tab, "Cards")
    expect(cards).to_have_text(
        [re.compile(f"^SummitNorth face2 photos{own}"), re.compile(f"^Rapids.*{anywhere}")]
    )
    tab.field("Brand on the cards that name no group").select_option("Summit")
    expect(cards.last).to_contain_text("Summit")
    is_sound(tab)
    tab.page.emulate_media(media="print")
    expect(tab.page.get_by_text("Left out")).to_be_hidden()


def test_a_price_that_could_mean_two_amounts_is_refused(desktop, team, shop):
    enter(desktop, team.admin, "prices")
    desktop.field("One photo").fill("12.505")
    desktop.button("Save prices").click()
    desktop.sees("its point may mark thousands or decimals")
    assert brand_of(shop)["Prices"]["PhotoCents"] == 500
    desktop.field("One photo").fill("1.250,5")
    save(desktop, "prices")
    expect(desktop.field("One photo")).to_have_value("1250.50")


def test_prices_follow_a_colleague_and_keep_what_is_being_typed(desktop, team, shop):
    enter(desktop, team.admin, "prices")
    desktop.field("One photo").fill("6")
    change_brand(shop, Prices={"PhotoCents": 900, "GroupCents": 3000})
    ok(team.key.put("/v1/Payments", json={"Counter": False}))
    look_again(desktop)
    expect(desktop.field("The whole group")).to_have_value("30.00")
    expect(desktop.field("One photo")).to_have_value("6")
    expect(desktop.button("Turn on")).to_be_visible()

    change_brand(shop, Prices={"GroupCents": 4000})
    save(desktop, "prices")
    assert brand_of(shop)["Prices"] == {
        "Currency": "USD",
        "Decimals": 2,
        "PhotoCents": 600,
        "GroupCents": 4000,
    }

    desktop.field("One photo").fill("7")
    change_brand(shop, Prices={"Currency": "JPY", "PhotoCents": 800, "GroupCents": 5000})
    desktop.button("Save prices").click()
    desktop.sees("A colleague has changed the currency to JPY")
    assert brand_of(shop)["Prices"]["PhotoCents"] == 800

    desktop.page.goto("/studio#/orders")
    desktop.sees("You left without saving your changes to the prices")


def test_a_groups_prices_keep_a_colleagues_change(desktop, team, shop):
    enter(desktop, team.admin, f"groups/{shop.id}")
    choose(desktop, "More for this group", "Prices for this group")
    desktop.field("One photo (USD)").fill("3")
    ok(team.key.put(shop.path, json={"Prices": {"GroupCents": 900}}))
    answer(desktop, "Save")
    prices = ok(team.key.get(shop.path))["Prices"]
    assert (prices["PhotoCents"], prices["GroupCents"]) == (300, 900)


def test_a_brand_follows_a_colleague_and_saves_only_what_was_touched(desktop, team, shop):
    enter(desktop, team.admin, "brand")
    give_file(desktop, "Choose a logo", picture(format="PNG"))
    desktop.sees("Not saved yet")
    save(desktop, "brand")
    assert brand_of(shop)["LogoUrl"]

    desktop.field("Contact link").fill("hello@example.com")
    desktop.field("Opacity").fill("80")
    change_brand(shop, Name="Theirs", Logo="", Colour="#1f6f5c", Watermark={"Placement": "top-left"})
    look_again(desktop)
    expect(desktop.field("Brand name")).to_have_value("Theirs")
    expect(desktop.field("Colour")).to_have_value("#1f6f5c")
    expect(desktop.page.get_by_alt_text("The logo")).to_be_hidden()
    is_sound(desktop)
    save(desktop, "brand")
    save(desktop, "watermark")

    brand = brand_of(shop)
    assert (brand["Name"], brand["LogoUrl"], brand["Colour"]) == ("Theirs", "", "#1f6f5c")
    assert brand["ContactUrl"] == "mailto:hello@example.com"
    assert brand["Watermark"] == {"HasLogo": False, "Opacity": 0.8, "Placement": "top-left"}
    expect(desktop.page.get_by_text("Not saved yet")).to_have_count(0)


def test_saved_is_not_said_of_what_the_server_would_pass_over(desktop, team):
    enter(desktop, team.admin, "prices")
    desktop.field("Currency").select_option("EUR")
    desktop.button("Save prices").click()
    desktop.sees("A currency is kept only with one")
    desktop.page.goto("/studio#/brand")
    desktop.field("Brand name").fill("  ")
    desktop.button("Save brand").click()
    desktop.sees("A brand needs a name")


def test_addresses_that_are_refused_are_named_and_no_email_is_sent(desktop, team, shop, sandbox):
    enter(desktop, team.admin, f"groups/{shop.id}")
    choose(desktop, "More for this group", "Email the link")
    desktop.expect_fault("status of 400")
    good, most = f"kim-{team.id}@example.com", limits.EMAILS_AT_ONCE
    for others, refusal in (
        ("sam.example.com", "“sam.example.com” is not an email address"),
        ("sam@example", "“sam@example” is not an email address"),
        (" ".join(f"{number}@example.com" for number in range(most)), f"at most {most} addresses"),
    ):
        desktop.field("Email addresses").fill(f"{good}, {others}")
        desktop.button("Send").click()
        desktop.sees(refusal)
    queues.drain()
    assert good not in [email.to for email in sandbox.mailbox]
