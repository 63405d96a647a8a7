"""The basket says what the server would do, and a lost answer or a step back loses nothing."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.browsing import PHONE
from tests.pages.seasons import PRICES, Wedding, upload_models
from tests.pages.test_buying import orders_of, owns, pick, priced, total_is  # noqa: F401
from tests.support.team import ok

# ruff: noqa: F811

ORDERS = re.compile(r"/v1/Purchase(/Pending)?$")


@pytest.fixture
def buyer(phone):
    """Chromium logs each refusal as an error."""
    phone.expect_fault("status of 40")
    return phone


def new_code(team, photos):
    return ok(team.admin.post("/v1/Token", json={"NumPhotos": photos}), 201)["Tokens"][0]["Token"]


def apply(tab, code):
    tab.field("Prepaid code").fill(code)
    tab.button("Apply").click()


def sell(public, shoot, *numbers):
    picks = [str(shoot.photos[number - 1]["id"]) for number in numbers]
    body = {
        "Groups": {shoot.group["GroupId"]: picks},
        "TotalCents": 900 * len(picks),
        "Email": "kim@example.com",
    }
    order = ok(public.post("/v1/Purchase/Pending", json=body), 201)
    ok(shoot.staff.put(f"/v1/Purchase/Pending/{order['OrderId']}", json={"NewState": "approved"}))
    return order


def look_again(tab):
    tab.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def lose_answers(tab):
    def lose(route):
        route.fetch()
        route.abort()

    tab.expect_fault("ERR_FAILED")
    tab.page.route(ORDERS, lose)


def test_what_a_second_tab_has_bought_is_not_charged_for_in_the_first(buyer, team, priced, public):
    buyer.page.goto(priced.path)
    buyer.button("Pick all").click()
    expect(buyer.page.locator("#basket-price")).to_have_text("€45.00")
    pick(buyer)

    buyer.page.context.new_page().goto(sell(public, priced, 1, 2, 3, 4)["Url"])
    total_is(buyer, "€18.00")
    expect(buyer.page.locator("#basket-price")).to_have_text("€18.00")
    buyer.sees("4 photos that you own already are not counted")
    buyer.sees("and none that are added later")
    buyer.field("Email").fill("kim@example.com")
    buyer.button("Pay at the counter").click()
    buyer.sees("2 photos · €18.00")
    quotes = [each for each in buyer.requests if each.url.endswith("/Quote")]
    assert {each.headers.get("idempotency-key", "") for each in quotes} == {""}


def test_a_pass_from_another_page_counts_for_a_photo_that_has_moved_here(buyer, team, priced, public):
    buyer.page.goto(sell(public, priced, 1)["Url"])
    owns(buyer, priced, 1)
    other = team.admin.new_group()
    ok(team.admin.put(f"/v1/Photo/{priced.photos[0]['PhotoId']}", json={"GroupId": other["GroupId"]}))
    queues.drain()
    buyer.page.goto(f"/g/{other['Token']}")
    pick(buyer, 1)
    buyer.sees("You own all these photos already")
    expect(buyer.button("Pay at the counter")).to_be_disabled()


def test_a_typed_code_is_applied_before_any_order_and_says_what_would_be_lost(buyer, team, priced):
    code = new_code(team, 10)
    buyer.page.goto(priced.path)
    pick(buyer, 1, 2)
    buyer.field("Email").fill("kim@example.com")
    for typed, said in (
        ("nonsense", "There is no such code"),
        (code, "is worth 10 photos, and pays for 2 here"),
    ):
        buyer.field("Prepaid code").fill(typed)
        buyer.button("Pay at the counter").click()
        buyer.sees(said)
    expect(buyer.page.get_by_text("8 prepaid photos would be lost")).to_be_in_viewport()
    total_is(buyer, "€0.00")
    assert (orders_of(team), buyer.violations()) == ([], [])


def test_a_code_that_would_not_lower_the_total_says_so_and_stays_unspent(buyer, team, priced):
    code = new_code(team, 1)
    buyer.page.goto(priced.path)
    pick(buyer, 1, 2, 3, 4, 5, 6)
    apply(buyer, code)
    buyer.sees("is not used and stays valid")
    buyer.sees("For this price you get the whole shoot")
    buyer.field("Email").fill("kim@example.com")
    buyer.button("Pay at the counter").click()
    buyer.sees("Show this number")
    assert ok(team.admin.get(f"/v1/Token/{code}"))["Type"] == "available"


def test_a_code_stays_applied_however_the_card_page_is_left(buyer, team, priced, stripe):
    stripe.connect(team)
    buyer.expect_fault(stripe.url)
    code = new_code(team, 2)
    buyer.page.goto(priced.path)
    pick(buyer, 1, 2, 3)
    apply(buyer, code)
    total_is(buyer, "€9.00")
    buyer.field("Email").fill("kim@example.com")
    buyer.button("Pay by card").click()
    buyer.page.get_by_role("link", name="Back").click()
    pick(buyer)
    total_is(buyer, "€9.00")

    buyer.button("Pay by card").click()
    expect(buyer.button("Pay")).to_be_visible()
    buyer.page.go_back()
    buyer.button("Cancel the order").click()
    pick(buyer)
    total_is(buyer, "€9.00")
    buyer.button("Pay by card").click()
    buyer.button("Pay").click()
    owns(buyer, priced, 1, 2, 3)
    pick(buyer, 4)
    total_is(buyer, "€9.00")
    expect(buyer.page.locator("#codes li")).to_have_count(0)


def test_a_withdrawn_photo_and_a_changed_price_are_said_in_the_pages_language(open_tab, team, priced):
    tab = open_tab(PHONE | {"locale": "de-DE"})
    tab.expect_fault("status of 400")
    tab.page.goto(priced.path)
    for number in (1, 2, 3):
        tab.button(f"Auswählen IMG_{number}").click()
    tab.button("Zur Kasse").click()
    total_is(tab, "27,00 €")
    tab.field("E-Mail").fill("kim@example.com")

    def order_just_after(change):
        tab.page.route(ORDERS, lambda route: (ok(change()), route.continue_()), times=1)
        tab.button("Vor Ort bezahlen").click()

    order_just_after(lambda: team.admin.delete(f"/v1/Photo/{priced.photos[0]['PhotoId']}"))
    tab.sees("1 gewähltes Foto ist nicht mehr verfügbar")
    total_is(tab, "18,00 €")

    dearer = {"Prices": {"PhotoCents": 1200}}
    order_just_after(lambda: team.admin.put(f"/v1/Brand/{priced.group['BrandId']}", json=dearer))
    tab.sees("Die Summe hat sich geändert. Sie betrug 18,00")
    tab.sees("Es wurde nichts bestellt")
    total_is(tab, "24,00 €")
    expect(tab.page.locator("#previews-terms")).to_contain_text("12,00")
    assert not re.search("not in this group|TotalCents", tab.page.locator("body").inner_text())
    assert (orders_of(team), tab.violations()) == ([], [])


def test_a_photo_that_is_gone_is_told_of_before_the_hand_over_to_a_shop(phone, team, priced):
    ok(team.admin.put(f"/v1/Brand/{priced.group['BrandId']}", json={"CheckoutUrl": "https://shop.example/"}))
    phone.page.route("https://shop.example/**", lambda route: route.fulfill(status=204))
    phone.page.goto(priced.path)
    phone.button("Pick IMG_1").click()
    ok(team.admin.delete(f"/v1/Photo/{priced.photos[0]['PhotoId']}"))
    pick(phone, 2)
    phone.sees("1 photo that you chose is no longer available")
    phone.sees("1 photo picked")


def test_a_lost_answer_and_a_reload_lose_neither_the_code_nor_the_photos(buyer, team, priced):
    buyer.page.goto(f"{priced.path}#code={new_code(team, 2)}")
    pick(buyer, 1, 2)
    lose_answers(buyer)
    buyer.button("Get my photos").click()
    buyer.sees("Your order got no answer")
    assert buyer.violations() == []
    buyer.page.reload()
    buyer.sees("Your order got no answer")

    buyer.page.unroute_all()
    buyer.page.reload()
    owns(buyer, priced, 1, 2)
    assert (orders_of(team), "#pass=" in buyer.page.url) == ([("paid", 0)], True)


def test_an_unanswered_order_is_sent_again_as_it_was_though_the_basket_has_changed(buyer, team, priced):
    buyer.page.goto(priced.path)
    pick(buyer, 1, 2)
    buyer.field("Email").fill("kim@example.com")
    lose_answers(buyer)
    buyer.button("Pay at the counter").click()
    buyer.sees("Check your connection")
    buyer.page.unroute_all()
    buyer.button("Remove IMG_2").click()
    buyer.button("Send the order again").click()
    buyer.sees("2 photos · €18.00")
    assert orders_of(team) == [("pending", 1800)]


def test_a_browser_that_stores_nothing_can_still_buy_with_a_code(buyer, team, priced):
    buyer.page.add_init_script(
        "Object.defineProperty(window, 'localStorage', {get() { throw Error('No'); }})"
    )
    buyer.page.goto(f"{priced.path}#code={new_code(team, 2)}")
    pick(buyer, 1, 2)
    buyer.button("Get my photos").click()
    owns(buyer, priced, 1, 2)


def test_the_total_and_its_button_are_in_sight_with_299_picks(tab, team):
    wedding = Wedding(team.admin, upload_models(team.admin), 300)
    ok(team.admin.put(f"/v1/Brand/{wedding.group['BrandId']}", json={"Prices": PRICES}))
    new_code(team, 1)
    tab.page.goto(wedding.path)
    tab.button("Pick all").click()
    tab.button("Pick No. 1").click()
    tab.sees("299 photos picked")
    pick(tab)
    total_is(tab, "€45.00")
    expect(tab.page.locator("#basket-picks li")).to_have_count(48)
    for shown in (tab.page.locator("#total"), tab.button("Pay at the counter")):
        expect(shown).to_be_in_viewport(ratio=1)
    assert tab.violations() == []


@pytest.mark.parametrize("refunded", [0, 1], ids=["earlier", "later"])
def test_a_refund_of_either_of_two_orders_is_told_and_the_other_downloads(
    buyer, team, priced, public, workers, refunded
):
    orders, kept = [sell(public, priced, number) for number in (1, 2)], 2 - refunded
    for count, order in enumerate(orders, 1):
        buyer.page.goto(order["Url"])
        buyer.pictures_in("purchases-grid", count)
    ok(team.admin.post(f"/v1/Order/{orders[refunded]['OrderId']}/Refund"))

    assert ZipFile(BytesIO(buyer.download("Download all")[1])).namelist() == [f"IMG_{kept}.jpg"]
    buyer.sees(f"Order {orders[refunded]['Number']} has been refunded")
    owns(buyer, priced, kept)
    buyer.pictures_in("previews-grid", 5)
    assert buyer.violations() == []

    ok(team.admin.post(f"/v1/Order/{orders[1 - refunded]['OrderId']}/Refund"))
    look_again(buyer)
    buyer.sees(f"Order {orders[1 - refunded]['Number']} has been refunded")
    buyer.pictures_in("previews-grid", 6)


def test_a_buyer_is_told_of_a_bought_photo_that_is_withdrawn(buyer, team, priced, public):
    buyer.page.goto(sell(public, priced, 1, 2)["Url"])
    owns(buyer, priced, 1, 2)
    ok(team.admin.put(f"/v1/images/{priced.photos[0]['id']}", json={"hidden": True}))
    buyer.button("Download IMG_1").click()
    buyer.sees("The photographer has withdrawn this photo")
    owns(buyer, priced, 2)
    buyer.page.reload()
    buyer.sees("has withdrawn one or more of the photos that you bought")


def test_a_lost_link_is_asked_for_before_the_pin_and_is_not_said_to_be_sent_twice(tab, team, priced):
    ok(team.admin.put(f"/v1/Brand/{priced.group['BrandId']}", json={"ContactUrl": "hello@example.com"}))
    ok(team.admin.put(f"/v1/Group/{priced.group['GroupId']}", json={"Pin": "4711"}))
    tab.page.goto(priced.path)
    tab.sees("These photos are private")
    for shown in (tab.page.get_by_role("link", name="Contact"), tab.button("Find my order")):
        expect(shown).to_be_in_viewport()
    assert tab.violations() == []
    for said in ("its link is on its way", "it has not been sent again"):
        tab.button("Find my order").click()
        tab.field("Email").fill("kim@example.com")
        tab.button("Send my link").click()
        tab.sees(said)


def test_photos_behind_a_pin_are_quoted_and_ordered_with_its_key(buyer, team, priced):
    ok(team.admin.put(f"/v1/Group/{priced.group['GroupId']}", json={"Pin": "4711"}))
    queues.drain()
    buyer.page.goto(f"{priced.path}#code={new_code(team, 1)}")
    buyer.field("PIN").fill("4711")
    buyer.press("Enter")
    pick(buyer, 1)
    buyer.button("Get my photos").click()
    buyer.pictures_in("purchases-grid", 1)
    pick(buyer, 2)
    total_is(buyer, "€9.00")


def test_back_closes_one_dialog_at_a_time_and_closing_leaves_no_step_behind(phone, priced):
    dialogs = phone.page.locator("dialog[open]")
    phone.page.goto("/")
    phone.page.goto(priced.path)
    pick(phone, 1)
    phone.page.go_back()
    expect(dialogs).to_have_count(0)

    phone.button("View IMG_1").click()
    phone.button("Favourite").click()
    phone.button("Close").click()
    phone.button("Favourites 1").click()
    phone.page.get_by_role("dialog").get_by_role("button", name="IMG_1", exact=True).click()
    for count in (2, 1):
        expect(dialogs).to_have_count(count)
        phone.page.go_back()
    expect(dialogs).to_have_count(0)

    pick(phone)
    phone.button("Close").click()
    phone.page.wait_for_function("() => !history.state")
    phone.page.go_back()
    assert priced.path not in phone.page.url
