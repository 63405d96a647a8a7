"""The basket, the three ways to pay, and the passes that a browser has seen."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from safelight_cli.sandbox import queues
from tests.pages.seasons import PRICES
from tests.pages.shoots import Shoot
from tests.support.pictures import picture
from tests.support.team import ok


@pytest.fixture
def priced(team):
    """Six photos at €9 each, or €45 for all."""
    shoot = Shoot(team, "Morning run", count=6)
    ok(team.admin.put(f"/v1/Brand/{shoot.group['BrandId']}", json={"CheckoutUrl": "", "Prices": PRICES}))
    return shoot


def pick(tab, *numbers):
    for number in numbers:
        tab.button(f"Pick IMG_{number}").click()
    tab.button("Checkout").click()


def total_is(tab, amount):
    expect(tab.page.locator("#total")).to_have_text(amount)


def owns(tab, shoot, *numbers):
    clean = {shoot.photos[number - 1]["Small"] for number in numbers}
    assert set(tab.pictures_in("purchases-grid", len(numbers))) == clean


def orders_of(team):
    return [(each["State"], each["TotalCents"]) for each in ok(team.admin.get("/v1/Order"))["Orders"]]


def test_a_basket_is_reviewed_undone_and_paid_for_at_the_counter(tab, team, priced):
    tab.page.goto(priced.path)
    tab.sees("€9.00 each · €45.00 for all")
    pick(tab, 1, 2, 3)
    total_is(tab, "€27.00")
    tab.button("Remove IMG_2").click()
    total_is(tab, "€18.00")
    assert tab.violations() == []
    tab.button("Undo").click()
    total_is(tab, "€27.00")
    tab.button("Close").click()
    tab.button("Clear picks").click()
    tab.button("Undo").click()
    tab.button("Checkout").click()
    tab.field("Your name").fill("Kim")
    tab.field("Email").fill("kim@example.com")
    tab.button("Pay at the counter").click()

    tab.sees("Show this number at the counter")
    (order,) = ok(team.admin.get("/v1/Purchase/Pending"))["Orders"]
    tab.sees(order["Number"])
    assert (order["Name"], order["TotalCents"], tab.violations()) == ("Kim", 2700, [])
    ok(team.admin.put(f"/v1/Purchase/Pending/{order['PendingOrderId']}", json={"NewState": "approved"}))
    owns(tab, priced, 1, 2, 3)
    expect(tab.button("Checkout")).to_be_hidden()
    assert tab.violations() == []


def test_a_card_payment_that_is_given_up_keeps_the_basket_and_a_second_goes_through(
    phone, team, priced, stripe
):
    stripe.connect(team)
    phone.expect_fault(stripe.url), phone.expect_fault("status of 40")
    phone.page.goto(priced.path)
    pick(phone, 4, 5)
    phone.field("Email").fill("kim@example.com")
    phone.button("Pay by card").click()
    phone.page.get_by_role("link", name="Back").click()
    phone.sees("2 photos picked")
    assert orders_of(team) == [("discarded", 1800)]

    pick(phone)
    expect(phone.field("Email")).to_have_value("kim@example.com")
    phone.button("Pay by card").click()
    phone.button("Pay").click()
    owns(phone, priced, 4, 5)
    assert orders_of(team) == [("paid", 1800), ("discarded", 1800)]


def test_a_prepaid_code_is_typed_or_comes_in_the_link(phone, team, priced):
    first, second = ok(team.admin.post("/v1/Token", json={"NumPhotos": 2, "Count": 2}), 201)["Tokens"]
    phone.expect_fault("status of 40")
    phone.page.goto(f"{priced.path}#code={first['Token']}")
    pick(phone, 1, 2, 3)
    total_is(phone, "€9.00")
    phone.button("Remove IMG_3").click()
    phone.button("Get my photos").click()
    owns(phone, priced, 1, 2)

    pick(phone, 6)
    typed = {
        "nonsense": "There is no such code",
        first["Token"]: "has been used",
        second["Token"]: "pays for 1 here",
    }
    for code, answer in typed.items():
        phone.field("Prepaid code").fill(f" {code.lower()}")
        phone.button("Apply").click()
        phone.sees(answer)
    expect(phone.button("Get my photos")).to_be_enabled()
    phone.field("Email").press("Enter")
    owns(phone, priced, 1, 2, 6)


def test_every_pass_is_remembered_and_no_owned_photo_is_offered_again(phone, team, priced, workers):
    first, second = priced.issue_pass(priced.photos[:2]), priced.issue_pass(priced.photos[1:3])
    for issued, count in ((first, 2), (second, 3)):
        phone.page.goto(issued["Url"])
        phone.pictures_in("purchases-grid", count)
    phone.page.goto(priced.path)
    owns(phone, priced, 1, 2, 3)
    assert phone.pictures_in("previews-grid", 3) == [photo["WatermarkSmall"] for photo in priced.photos[3:]]
    assert phone.download("Download IMG_1") == ("IMG_1.jpg", priced.originals[0])
    phone.button("Pick all").click()
    pick(phone)
    total_is(phone, "€27.00")

    phone.expect_fault("status of 40")
    ok(team.admin.delete(f"{priced.passes_path}/{first['PassId']}"))
    phone.page.reload()
    owns(phone, priced, 2, 3)


def test_a_photo_that_has_moved_stays_with_its_buyer_and_one_that_is_deleted_leaves_the_basket(
    phone, team, priced, sandbox
):
    # The quote is refused, if it is the first to meet the deleted photo.
    phone.expect_fault(f"(Bad Request) at {sandbox.url}/v1/Purchase/Quote")
    phone.page.goto(priced.path)
    pick(phone, 1, 2)
    ok(team.admin.delete(f"/v1/Photo/{priced.photos[0]['PhotoId']}"))
    phone.page.reload()
    pick(phone)
    total_is(phone, "€9.00")

    link = priced.issue_pass()["Url"]
    elsewhere = {"GroupId": team.admin.new_group()["GroupId"]}
    ok(team.admin.put(f"/v1/Photo/{priced.photos[1]['PhotoId']}", json=elsewhere))
    queues.drain()
    phone.page.goto(link)
    phone.sees("5 photos in full size")
    assert phone.download("Download IMG_2") == ("IMG_2.jpg", priced.originals[1])


def test_a_merged_groups_page_opens_for_its_buyers_and_tells_others_that_it_has_closed(
    phone, tab, team, priced
):
    link = priced.issue_pass(priced.photos[:2])["Url"]
    merged = {"GroupId": team.admin.new_group()["GroupId"]}
    for photo in priced.photos:
        ok(team.admin.put(f"/v1/Photo/{photo['PhotoId']}", json=merged))
    ok(team.admin.delete(f"/v1/Group/{priced.group['GroupId']}"))
    queues.drain()

    phone.page.goto(link)
    phone.pictures_in("purchases-grid", 2)
    assert phone.download("Download IMG_2") == ("IMG_2.jpg", priced.originals[1])

    tab.page.goto(priced.path)
    tab.sees("This page has closed")
    expect(tab.button("Find my order")).to_be_visible()
    assert tab.violations() == []


def test_a_buyer_gets_a_jpeg_of_another_format_unless_they_ask_for_the_original(tab, team, workers):
    shoot, original = Shoot(team, "Scans", count=0), picture(format="TIFF")
    team.admin.upload(shoot.group, original, "scan.tif")
    tab.page.goto(shoot.issue_pass()["Url"])
    tab.pictures_in("previews-grid", 1)
    for button, name in (("Download all", "scan.jpg"), ("Original files", "scan.tif")):
        assert ZipFile(BytesIO(tab.download(button)[1])).namelist() == [name]
    assert tab.fits_its_width()
    tab.button("View scan").click()
    assert tab.download("Download")[1].startswith(b"\xff\xd8")
    assert tab.download("Original file") == ("scan.tif", original)


def test_a_buyer_is_told_of_a_photo_that_can_have_no_jpeg_and_gets_its_original(
    tab, team, workers, monkeypatch
):
    shoot, original = Shoot(team, "Scans", count=0), picture(format="TIFF")
    team.admin.upload(shoot.group, original, "scan.tif")
    monkeypatch.setattr("safelight_imaging.full_size._LONGEST_SIDE", 10)
    tab.expect_fault("status of 400")
    tab.page.goto(shoot.issue_pass()["Url"])
    tab.pictures_in("previews-grid", 1)
    names = ZipFile(BytesIO(tab.download("Download all")[1])).namelist()
    assert names == ["scan.tif", "scan (smaller).jpg", "READ ME.txt"]
    tab.sees("1 photo could not be made into a full-size JPEG")
    tab.button("View scan").click()
    assert tab.download("Download") == ("scan.tif", original)
    tab.sees("so its original is downloading")


def test_everything_can_be_picked_without_fetching_it_and_one_taken_out_again(phone, wedding):
    phone.page.goto(wedding.path)
    phone.button("Pick all").click()
    phone.sees("400 photos picked")
    assert len([each for each in phone.requests if "/photos?" in each.url]) < 4
    phone.button("Pick No. 1").click()
    phone.sees("399 photos picked")
    phone.button("Checkout").click()
    phone.sees("One order can hold 350 photos, or the whole shoot")
