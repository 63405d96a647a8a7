"""A season in the studio, from hiring to the audit trail, with axe-core's verdict at every step."""

import re
from urllib.parse import urljoin

from playwright.sync_api import expect

from tests.pages.studio import (
    SELECTION,
    answer,
    choose,
    give_file,
    is_sound,
    select,
    shot,
    shows,
    visit,
    write,
)
from tests.support.pictures import picture
from tests.support.team import ok

# The second camera's clock is an hour behind, so its photo of the kiss seems to come first.
WEDDING = {
    "Ceremony/aisle.jpg": shot("R6", "2026-06-20T14:00", 1),
    "Ceremony/kiss.jpg": shot("Z6", "2026-06-20T13:30", 2),
    "Ceremony/vows.jpg": shot("R6", "2026-06-20T14:15", 3),
    "Party/cake.jpg": shot("R6", "2026-06-20T20:00", 4),
    "Party/band.jpg": shot("R6", "2026-06-20T21:00", 5),
}
GROUP = "More for this group"


def test_a_whole_season(tab, team, public, sandbox, workers, tmp_path):
    tab.sign_in(team.admin)
    is_sound(tab)
    set_the_time_zone(tab, team)
    set_up_the_brand(tab, team)
    set_prices(tab, team)
    hire(tab, public)
    group = upload_a_wedding(tab, team, write(tmp_path / "Garden wedding", WEDDING))
    arrange(tab, team, group)
    protect(tab, team, public, group)
    photos = ok(team.admin.get(f"/v1/Group/{group['GroupId']}/Photo"))["Photos"]
    ids = {photo["FileName"].removesuffix(".jpg"): photo["PhotoId"] for photo in photos}
    read_favourites(tab, team, public, group, ids)
    order = sell_at_the_counter(tab, team, public, group, ids)
    delete_what_was_sold(tab)
    resend_and_refund(tab, team, sandbox, order)
    print_codes(tab, team)
    connect_a_shop(tab, team)
    look_back(tab)


def set_the_time_zone(tab, team):
    visit(tab, "Organisation")
    tab.field("Time zone").select_option("America/New York")
    with tab.page.expect_navigation():
        tab.button("Save").click()
    expect(tab.field("Time zone")).to_have_value("America/New_York")
    assert ok(team.admin.get("/v1/me"))["organisation"]["timezone"] == "America/New_York"


def set_up_the_brand(tab, team):
    visit(tab, "Brand and watermark")
    give_file(tab, "Choose a logo", picture(format="PNG"))
    expect(tab.page.get_by_alt_text("The logo")).to_be_visible()
    tab.field("Use a colour of our own").check()
    tab.field("Colour").fill("#1f6f5c")
    tab.field("Contact link").fill("hello@example.com")
    tab.field("Name of the brand’s page").fill(f"rapids-{team.id}")
    tab.button("Save brand").click()
    tab.sees(f"/b/rapids-{team.id}")
    is_sound(tab)
    (brand,) = ok(team.admin.get("/v1/Brand"))["Brands"]
    assert (brand["Colour"], brand["ContactUrl"]) == ("#1f6f5c", "mailto:hello@example.com")
    assert brand["LogoUrl"]


def set_prices(tab, team):
    visit(tab, "Prices and checkout")
    tab.field("Currency").select_option("EUR")
    tab.field("One photo").fill("five")
    tab.button("Save prices").click()
    tab.sees("“five” is not a price")
    is_sound(tab)
    tab.field("One photo").fill("€ 7,50")
    tab.field("The whole group").fill("1,200.00")
    with tab.page.expect_response(lambda response: response.request.method == "PUT"):
        tab.button("Save prices").click()
    prices = ok(team.admin.get("/v1/Brand"))["Brands"][0]["Prices"]
    assert prices == {"Currency": "EUR", "Decimals": 2, "PhotoCents": 750, "GroupCents": 120_000}


def hire(tab, public):
    visit(tab, "Members")
    tab.button("Add a member").click()
    answer(tab, "Add member", {"First name": "Guide", "Email address": "guide@example.com"}, check=True)
    expect(tab.page.get_by_alt_text("QR code of the link")).not_to_have_js_property("naturalWidth", 0)
    guide = public.with_secret(tab.field("Link").input_value().partition("/studio#token=")[2])
    answer(tab, "Done", check=True)
    assert ok(guide.get("/v1/me"))["role"] == "photographer"

    tab.page.get_by_role("link", name="Guide").click()
    tab.page.get_by_role("radio", name=re.compile("^Member")).check()
    tab.button("Save").click()
    expect(tab.page.locator(".title").first).to_contain_text("Member")
    assert ok(guide.get("/v1/me"))["role"] == "member"
    is_sound(tab)
    tab.button("Revoke First sign-in link").click()
    answer(tab, "Revoke")
    assert guide.get("/v1/me").status_code == 401
    choose(tab, "More for this member", "Deactivate")
    answer(tab, "Deactivate")
    tab.sees("Deactivated")


def upload_a_wedding(tab, team, folder):
    visit(tab, "Groups")
    tab.page.set_input_files("[webkitdirectory]", folder)
    tab.sees("5 of 5 uploaded")
    shows(tab, "kiss", "aisle", "vows", "cake", "band")
    expect(tab.page.locator(".run h2")).to_have_text(["Ceremony", "Party"])
    tab.sees("20 Jun 2026, 13:30")
    is_sound(tab)
    tab.button("Clear").click()
    (group,) = ok(team.admin.get("/v1/Group?when=2026-06-20"))["Groups"]
    assert group["Name"] == "Garden wedding"
    return group


def arrange(tab, team, group):
    choose(tab, GROUP, "Cameras’ clocks")
    tab.page.get_by_role("group", name="Z6").get_by_role("button", name="+1 hour").click()
    tab.sees("moved 1 h later")
    answer(tab, "Save", check=True)
    shows(tab, "aisle", "vows", "kiss", "cake", "band")

    select(tab, "cake")
    tab.button("Section").click()
    answer(tab, "Move", {"Find a section, or name a new one": "Dinner"}, check=True)
    expect(tab.page.locator(".run h2")).to_have_text(["Ceremony", "Dinner", "Party"])
    choose(tab, GROUP, "Sections")
    choose(tab, "More for Dinner", "Move down")
    expect(tab.page.locator(".run h2")).to_have_text(["Ceremony", "Party", "Dinner"])
    tab.button("Rename Party").click()
    answer(tab, "Rename", {"Name": "Dancing"})
    tab.sees("Dancing")
    answer(tab, "Done", check=True)
    sections = ok(team.admin.get(f"/v1/Group/{group['GroupId']}/Section"))["Sections"]
    assert [each["Name"] for each in sections] == ["Ceremony", "Dancing", "Dinner"]

    select(tab, "kiss")
    tab.button("Use as cover").click()
    tab.field("Give it away: show it sharp, with no watermark").check()
    answer(tab, "Set cover")
    tab.sees("Cover, given away")


def protect(tab, team, public, group):
    tab.button("Settings").click()
    tab.field("List it on the brand’s page").check()
    tab.field("Ask customers for a PIN").check()
    tab.field("Order of photos").select_option("File name")
    answer(tab, "Save", {"PIN": "2006", "Date": "2026-06-21T09:00"}, check=True)
    shows(tab, "aisle", "kiss", "vows", "band", "cake")
    saved = ok(team.admin.get(f"/v1/Group/{group['GroupId']}"))
    assert (saved["Listed"], saved["FreeCover"], saved["DatedByPhotos"]) == (True, True, False)
    tab.sees("21 Jun 2026, 09:00")
    ok(public.post(f"/v1/Group/{group['Token']}/Unlock", json={"Pin": "2006"}))
    tab.button("Share").click()
    tab.sees("this link and the PIN")
    answer(tab, "Done", check=True)

    tab.button("Settings").click()
    tab.field("Ask customers for a PIN").uncheck()
    answer(tab, "Save")
    assert len(ok(public.get(f"/v1/Group/{group['Token']}/Photo"))["Public"]) == 5


def read_favourites(tab, team, public, group, ids):
    sent = {"Name": "Bride", "Note": "For the album", "PhotoIds": [ids["kiss"], ids["cake"]], "Key": "k" * 16}
    assert public.post(f"/v1/Group/{group['Token']}/Favourites", json=sent).is_success
    tab.page.reload()
    tab.button("Favourites (1)").click()
    tab.sees("For the album")
    is_sound(tab)
    choose(tab, "More for Bride", "File names")
    assert set(tab.field("File names").input_value().split(", ")) == {"kiss", "cake"}
    answer(tab, "Done")
    tab.button("Select these").click()
    tab.sees("2 selected")
    choose(tab, SELECTION, "Add to a gallery")
    answer(tab, "Add", {"Find a gallery, or name a new one": "Album"})
    tab.sees("2 photos added to “Album”")
    (gallery,) = ok(team.admin.get(f"/v1/users/{team.admin.id}/galleries"))["galleries"]
    assert (gallery["name"], gallery["items_count"]) == ("Album", 2)


def sell_at_the_counter(tab, team, public, group, ids):
    def place(name):
        basket = {"Groups": {group["GroupId"]: [ids["vows"]]}, "TotalCents": 750}
        buyer = {"Name": name, "Email": f"{team.id}@example.com"}
        return ok(public.post("/v1/Purchase/Pending", json=basket | buyer), 201)

    visit(tab, "Orders")
    tab.sees("No orders yet")
    order, other = place("Zoë Buyer"), place("Undecided")
    tab.button(f"Discard order {other['Number']}").click()  # They come with no reload.
    answer(tab, "Discard order")
    is_sound(tab)
    tab.button(f"Approve order {order['Number']}").click()
    expect(tab.page.get_by_role("heading", name="Waiting at the counter")).to_be_hidden()
    assert ok(public.post("/v1/Purchase/Status", json={"Pass": order["Pass"]}))["State"] == "paid"

    tab.field("Find by name, email or number").fill("zoe")
    expect(tab.page.get_by_role("list", name="Orders").locator("li")).to_have_text([re.compile("Paid€7.50")])
    _, rows = tab.download("Export CSV")
    assert "Zoë Buyer" in rows.decode()
    assert "Undecided" not in rows.decode()
    tab.page.get_by_role("link", name="Zoë Buyer").click()
    tab.page.get_by_role("link", name="Show them").click()
    expect(tab.button("Select vows.jpg")).to_have_attribute("aria-pressed", "true")
    return order


def delete_what_was_sold(tab):
    tab.button("Delete").click()
    tab.sees("This photo has been sold")
    answer(tab, "Delete", check=True)
    shows(tab, "aisle", "kiss", "band", "cake")
    tab.button("Undo").click()
    shows(tab, "aisle", "kiss", "vows", "band", "cake")

    choose(tab, GROUP, "Delete group")
    tab.sees("sold in 1 order")
    tab.expect_fault(f"(Not Found) at {urljoin(tab.page.url, '/v1/Group/')}")  # The view may just be asking.
    answer(tab, "Delete group")
    tab.sees("Start with a shoot")
    visit(tab, "Trash")
    is_sound(tab)
    tab.button("Restore Garden wedding").click()
    shows(tab, "aisle", "kiss", "vows", "band", "cake")


def resend_and_refund(tab, team, sandbox, order):
    tab.page.goto(f"/studio#/orders/{order['OrderId']}")
    tab.button("Resend").click()
    answer(tab, "Send", {"Email address": f"right-{team.id}@example.com"})
    tab.sees(f"right-{team.id}@example.com")
    tab.button("Refund").click()
    tab.sees("Hand €7.50 back yourself")
    answer(tab, "Refund order")
    tab.sees("€7.50 refunded")
    is_sound(tab)
    assert any(f"right-{team.id}@" in email.to and "#pass=" in email.text for email in sandbox.mailbox)


def print_codes(tab, team):
    visit(tab, "Prepaid codes")
    tab.button("Make codes").click()
    answer(tab, "Make codes", {"How many": "3"})
    codes = {each["Token"] for each in ok(team.admin.get("/v1/Token"))["Tokens"]}
    expect(tab.page.locator(".vouchers code")).to_have_count(3)
    tab.page.emulate_media(media="print")
    assert set(tab.page.locator("code:visible").all_inner_texts()) == codes
    expect(tab.page.locator("button:visible")).to_have_count(0)
    tab.page.emulate_media(media="screen")
    answer(tab, "Done", check=True)
    choose(tab, f"More for {min(codes)}", "Archive, so that it can’t be spent")
    expect(tab.page.get_by_role("list", name="Codes").locator("li")).to_have_count(2)
    is_sound(tab)


def connect_a_shop(tab, team):
    visit(tab, "API keys and apps")
    tab.button("New key").click()
    answer(tab, "Make key", {"Name": "Web shop"})
    shop = team.key.with_secret(tab.field("API key").input_value())
    answer(tab, "Done", check=True)
    ok(shop.get("/v1/me"))
    tab.button("Register an app").click()
    answer(
        tab, "Register", {"Name": "Kiosk", "Redirect addresses": "https://kiosk.example/back\n"}, check=True
    )
    (app,) = ok(team.admin.get(f"/v1/organisations/{team.id}/apps"))
    expect(tab.field("Client ID")).to_have_value(app["client_id"])
    answer(tab, "Done")
    is_sound(tab)
    for name in ("Web shop", "Kiosk"):
        tab.button(f"Revoke {name}").click()
        answer(tab, "Revoke")
    assert shop.get("/v1/me").status_code == 401
    assert ok(team.admin.get(f"/v1/organisations/{team.id}/apps")) == []


def look_back(tab):
    visit(tab, "Audit trail")
    for sentence in (
        "refunded an order",
        "set the PIN of “Garden wedding”",
        "deactivated Guide",
        "deleted a photo",
        "revoked the API key “Web shop”",
        "registered the app “Kiosk”",
    ):
        tab.sees(f"Admin Test {sentence}")
    is_sound(tab)
    visit(tab, "Usage")
    tab.sees("5 with no limit")
    is_sound(tab)
