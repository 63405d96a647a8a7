"""The photographer's page, but for its uploads."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.pages.shoots import HOSTILE, Shoot
from tests.pages.studio import SELECTION, choose, give_file, visit
from tests.support.pictures import picture
from tests.support.team import Team, ok


@pytest.mark.main_job
def test_a_photographer_makes_fills_arranges_and_shares_a_group(tab, team, workers, sandbox):
    tab.sign_in(team.member)
    tab.button("New group").click()
    expect(tab.field("Name")).to_be_focused()
    tab.page.keyboard.type(HOSTILE)
    tab.press("Enter")
    expect(tab.page.get_by_role("heading", name=HOSTILE)).to_be_focused()
    files = [
        {"name": f"{name}.jpg", "mimeType": "image/jpeg", "buffer": picture(seed=seed)}
        for seed, name in enumerate(("a", "b", HOSTILE))
    ]
    with tab.page.expect_file_chooser() as chooser:
        tab.button("Choose photos").click()
    chooser.value.set_files(files)
    tab.sees("3 of 3 uploaded")

    tab.button("Select b.jpg").click()
    tab.button("Use as cover").click()
    tab.button("Set cover").click()
    expect(tab.page.locator(".tile", has=tab.button("View b.jpg")).get_by_text("Cover")).to_be_visible()
    tab.button("Select a.jpg").click()
    assert tab.fits_its_width()
    tab.button("Delete").click()
    tab.sees("1 photo moved to the trash")
    expect(tab.page.locator(".title")).to_contain_text("2 photos")

    (group,) = ok(team.member.get("/v1/Group"))["Groups"]
    kept = {
        each["FileName"]: each for each in ok(team.member.get(f"/v1/Group/{group['Token']}/Photo"))["Photos"]
    }
    assert (group["Name"], set(kept), group["Thumb"]) == (
        HOSTILE,
        {"b.jpg", f"{HOSTILE}.jpg"},
        kept["b.jpg"]["Small"],
    )
    tab.button("Share").click()
    expect(tab.field("Link")).to_have_value(f"{sandbox.url}/g/{group['Token']}")
    expect(tab.page.get_by_alt_text("QR code of the link")).not_to_have_js_property("naturalWidth", 0)
    expect(tab.page.locator("img[src=x]")).to_have_count(0)


def test_a_token_is_checked_kept_for_the_tab_and_forgotten_on_signing_out(phone, team):
    phone.expect_fault("status of 401")
    phone.page.goto("/studio#token=sl_token_0000")
    phone.button("Sign in").click()
    phone.sees("wrong, or has been revoked")
    assert "token" not in phone.page.url
    phone.field("Token or API key").fill(f' TOKEN="{team.key.secret}" ')
    phone.press("Enter")
    phone.sees("Start with a shoot")
    phone.page.reload()
    assert phone.page.evaluate("localStorage.length") == 0
    phone.button("Sign out").click()
    expect(phone.button("Sign in")).to_be_visible()


def test_days_and_times_are_the_organisations(desktop, operator):
    team = Team(operator, "Southern Swell", timezone="Pacific/Auckland")
    desktop.sign_in(team.key)
    desktop.button("New group").click()
    desktop.field("Date").fill("2026-09-27T00:30")  # Its clocks go forward that night.
    desktop.button("Create").click()
    desktop.sees(re.compile("27 Sept? 2026, 00:30"))
    (group,) = ok(team.key.get("/v1/Group?when=2026-09-27"))["Groups"]
    assert group["WhenUnix"] == datetime(2026, 9, 27, 0, 30, tzinfo=ZoneInfo("Pacific/Auckland")).timestamp()

    desktop.button("Settings").click()
    desktop.field("Name").fill("Night swim")
    desktop.press("Enter")
    expect(desktop.page.get_by_role("heading", name="Night swim")).to_be_visible()
    desktop.page.goto("/studio#2026-09-27")  # A bookmark of the first release.
    desktop.field("Day").fill("2026-09-26")
    desktop.sees("No groups match")
    desktop.field("Day").fill("2026-09-27")
    desktop.page.get_by_role("link", name="Night swim").click()
    choose(desktop, "More for this group", "Delete group")
    expect(desktop.page.get_by_role("alertdialog")).to_be_visible()
    desktop.press("Tab", "Enter")
    desktop.sees("Group deleted")
    assert ok(team.key.get("/v1/Group?when=2026-09-27"))["Groups"] == []


def test_a_watermark_is_previewed_before_it_is_saved(phone, team):
    phone.sign_in(team.admin)
    visit(phone, "Brand and watermark")
    proof = phone.page.get_by_alt_text("The watermark on a sample picture")
    expect(proof).to_be_visible()
    with_name = proof.get_attribute("src")
    phone.expect_fault("status of 400")
    give_file(phone, "Mark with a logo", b"%PDF-1.4")
    phone.sees("a PDF document")
    give_file(phone, "Mark with a logo", picture(format="PNG"))
    expect(proof).not_to_have_attribute("src", with_name)
    assert not ok(team.admin.get("/v1/Brand"))["Brands"][0]["Watermark"]["HasLogo"]

    phone.page.get_by_role("combobox", name="Placement").select_option("Bottom right")
    phone.field("Opacity").fill("80")
    phone.button("Save watermark").click()
    expect(phone.page.locator(".toast")).to_have_text("Saved")
    visit(phone, "Prices and checkout")
    phone.field("Checkout address").fill("shop.example/pay")
    phone.button("Save address").click()
    phone.sees("Customers are sent to your own shop")
    (brand,) = ok(team.admin.get("/v1/Brand"))["Brands"]
    assert brand["Watermark"] == {"HasLogo": True, "Opacity": 0.8, "Placement": "bottom-right"}
    assert brand["CheckoutUrl"] == "https://shop.example/pay"


def test_a_pass_is_issued_for_the_selected_photos_and_revoked(desktop, team, public):
    shoot = Shoot(team, "Noon", count=2)
    desktop.sign_in(team.admin, shoot.group)
    desktop.button("Select IMG_2.jpg").click()
    choose(desktop, SELECTION, "Issue a pass for these")
    desktop.button("Issue pass").click()
    buyer = public.with_secret(desktop.field("Link").input_value().partition("#pass=")[2])
    listing = f"/v1/Group/{shoot.group['Token']}/Photo"
    assert [photo["FileName"] for photo in ok(buyer.get(listing))["Photos"]] == ["IMG_2.jpg"]
    (issued,) = ok(team.admin.get(shoot.passes_path))["Passes"]
    assert round((issued["ExpiresUnix"] - issued["CreatedUnix"]) / 86_400) == 30

    desktop.button("Done").click()
    desktop.button("Passes").click()
    desktop.button("Revoke").click()
    desktop.button("Revoke pass").click()
    expect(desktop.page.get_by_label("Issued passes").locator("li")).to_have_count(0)
    assert buyer.get(listing).status_code == 401
