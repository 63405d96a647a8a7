"""Signing out, revoking and the team's views say what is so, and stay current."""

import re

import pytest
from playwright.sync_api import expect

from safelight.access.permissions import NEEDS, Permission
from safelight.foundation import clock
from tests.pages.studio import answer, choose, is_sound, look_again, open_at, visit
from tests.support.apps import App, works
from tests.support.team import ok


def row(tab, name):
    return tab.page.locator(".line", has_text=name)


def keys_of(team):
    return {each["name"]: each for each in ok(team.key.get(f"/v1/organisations/{team.id}/api-keys"))}


def other_tab(tab, client):
    """Another tab of the same browser, which keeps its token to itself."""
    page = tab.page.context.new_page()
    page.goto(f"/studio#token={client.secret}")
    page.get_by_role("button", name="Sign in").click()
    expect(page.locator("#studio")).to_be_visible()
    return page


def test_signing_out_reaches_every_tab_with_that_credential_and_no_other(desktop, team, public):
    open_at(desktop, team.admin, "usage")
    same, away, colleagues = (other_tab(desktop, each) for each in (team.admin, team.admin, team.member))
    away.goto("about:blank")
    asked = other_tab(desktop, team.admin)
    asked.goto(f"/oauth/authorise?response_type=code&client_id={App(team, public).id}")
    expect(asked.locator("#allow")).to_be_visible()
    desktop.button("Sign out").click()

    expect(same.get_by_text("You signed out in another tab")).to_be_visible()
    expect(asked.locator("#token")).to_be_visible()
    away.goto("/studio")
    expect(away.get_by_role("button", name="Sign in")).to_be_visible()
    colleagues.reload()
    expect(colleagues.locator("#user")).to_have_text("Member Test")
    assert team.admin.secret not in desktop.page.evaluate("JSON.stringify([localStorage, sessionStorage])")

    open_at(desktop, team.admin, "usage")
    desktop.page.reload()
    expect(desktop.page.locator("#user")).to_have_text("Admin Test")


def test_revoking_a_link_says_which_apps_go_with_it_and_can_shut_out_the_rest(desktop, team, public):
    lost = ok(team.key.post(f"/v1/users/{team.member.id}/tokens", json={"name": "Phone"}), 201)
    kiosk, site = App(team, public, name="Kiosk"), App(team, public, name="Site")
    held = [(kiosk, kiosk.tokens(public.with_secret(lost["token"]))), (site, site.tokens())]
    open_at(desktop, team.admin, f"members/{team.member.id}")
    expect(desktop.page.get_by_role("list", name="Allowed apps").locator("li")).to_have_count(2)

    desktop.button("Revoke Phone").click()
    desktop.sees("That shuts out “Kiosk”, allowed with this link. “Site” will go on working")
    desktop.field("Shut out “Site” too").check()
    answer(desktop, "Revoke", check=True)
    desktop.sees("No app has been allowed in")
    assert [works(*each) for each in held] == [False, False]

    visit(desktop, "Audit trail")
    desktop.sees("Member Test allowed the app “Kiosk” to act for them")
    desktop.sees("Admin Test ended a member’s consent to the app “Site”")


def test_until_revoked_is_offered_only_where_it_would_be_true(desktop, team, public):
    end = int(clock.now()) + 3 * clock.DAY
    brief = ok(team.key.post(f"/v1/users/{team.admin.id}/tokens", json={"expires": end}), 201)
    open_at(desktop, public.with_secret(brief["token"]), "account")
    desktop.button("New link").click()
    expect(desktop.field("Lasts").locator("option")).to_have_text([re.compile(r"^Until \d"), "A day"])
    answer(desktop, "Make link", {"For": "Tablet"})
    desktop.sees(re.compile(r"in their name until \d"))
    expect(row(desktop, "Tablet")).to_contain_text("expires")


def test_ones_own_key_is_marked_and_revoking_it_warns_and_leads_to_the_door(desktop, team):
    desktop.expect_fault("status of 401")  # A poll may fall between the revoking and the door.
    open_at(desktop, team.key, "keys")
    expect(row(desktop, "Unnamed key").locator(".chip")).to_have_text(["You are using this", "Last way in"])
    desktop.button("Revoke Unnamed key").click()
    desktop.sees("it is the organisation’s last lasting way in")
    answer(desktop, "Close", check=True)

    desktop.button("New key").click()
    desktop.field("Lasts").select_option("Until revoked")
    answer(desktop, "Make key", {"Name": "Spare"})
    answer(desktop, "Done")
    assert "expires" not in keys_of(team)["Spare"]
    desktop.button("Revoke Unnamed key").click()
    desktop.sees("You are signed in with it, so you will be signed out")
    desktop.button("Revoke and sign out").click()
    desktop.sees("You revoked “Unnamed key”, which you were signed in with")
    expect(desktop.page.locator("#sign-in .problem")).to_be_empty()
    assert team.key.get("/v1/me").status_code == 401


def test_an_admin_who_deactivates_themselves_is_warned_and_led_to_the_door(desktop, team):
    desktop.expect_fault("status of 401")
    open_at(desktop, team.admin, "account")
    choose(desktop, "More for this member", "Deactivate")
    desktop.button("Deactivate and sign out").click()
    desktop.sees("You deactivated your own account")
    assert not ok(team.key.get(f"/v1/users/{team.admin.id}"))["active"]


def test_a_refused_field_is_named_by_its_label_and_gets_the_focus(desktop, team):
    desktop.expect_fault("status of 400")
    open_at(desktop, team.admin, "keys")
    desktop.button("Register an app").click()
    desktop.field("Name").fill("Kiosk")
    addresses = desktop.field("Redirect addresses")
    addresses.fill("https://kiosk.example/back\nkiosk.example")
    desktop.button("Register").click()
    desktop.sees("Redirect addresses, no. 2: this must be a full address")
    expect(addresses).to_be_focused()
    expect(addresses).to_have_attribute("aria-invalid", "true")
    answer(desktop, "Register", {"Redirect addresses": "https://kiosk.example/back"}, check=True)


def test_a_key_is_limited_to_what_is_ticked_with_what_that_needs(phone, team):
    open_at(phone, team.admin, "keys")
    phone.button("New key").click()
    phone.field("It may do").select_option("Only what I choose")
    phone.button("Make key").click()
    expect(phone.page.get_by_text("Choose at least one thing")).to_be_in_viewport()
    expect(phone.page.get_by_role("checkbox")).to_have_count(len(Permission))
    for code in ("photo_moderate", "member_manage"):
        phone.page.get_by_role("checkbox", name=code).check()
    phone.page.get_by_role("checkbox", name="member_read").uncheck()
    phone.field("Lasts").select_option("30 days")
    answer(phone, "Make key", {"Name": "Moderator"}, check=True)
    answer(phone, "Done")
    assert keys_of(team)["Moderator"]["permissions"] == ["library_read", "photo_moderate", "photo_see_any"]
    expect(row(phone, "Moderator")).to_contain_text(re.compile("expires .* may only read .*; approve, hide"))
    is_sound(phone)


def with_needs(permission):
    return [permission.code, *(with_needs(NEEDS[permission]) if permission in NEEDS else ())]


PHOTOS = ["Groups", "Library", "Collections", "Trash"]
OPENED_BY = {
    Permission.PHOTO_UPLOAD: [],
    Permission.ORDER_MANAGE: [*PHOTOS, "Orders"],
    Permission.BRAND_EDIT: ["Brand and watermark"],
    Permission.KEY_MANAGE: ["API keys and apps"],
    Permission.WEBHOOK_MANAGE: ["API keys and apps"],
    Permission.AUDIT_READ: ["Audit trail"],
    Permission.ORGANISATION_EDIT: ["Organisation"],
}


@pytest.mark.parametrize("permission", OPENED_BY, ids=lambda each: each.code)
def test_a_limited_key_is_offered_only_views_that_open_for_it(desktop, team, permission):
    """Any 403 is a console error, and so fails this."""
    ok(team.admin.delete(f"/v1/Group/{team.admin.new_group()['GroupId']}"))
    views = OPENED_BY[permission]
    open_at(desktop, team.limited_key(*with_needs(permission)))
    expect(desktop.page.locator("#places a")).to_have_text(views)
    expect(desktop.page.locator("#view h1")).to_have_text(views[0] if views else "Studio")
    for view in views:
        visit(desktop, view)
        expect(desktop.page.locator("#view h1")).to_have_text(view)


def test_a_limited_key_is_offered_only_the_members_that_it_may_manage(desktop, team):
    team.hire("Member")
    team.hire("Ursula", "user")
    open_at(desktop, team.limited_key("member_read", "member_manage"))
    desktop.page.get_by_role("link", name="Ursula").click()
    expect(desktop.page.get_by_role("radio")).to_have_count(1)
    desktop.page.go_back()
    desktop.page.get_by_role("link", name="Member Test").click()
    expect(desktop.page.locator("#view:not([aria-busy]) h1")).to_have_text("Member Test")
    expect(desktop.page.locator("#view .panel")).to_have_count(0)


def test_a_members_view_follows_a_colleague_and_keeps_what_is_being_typed(desktop, team):
    desktop.expect_fault("status of 404")
    path = f"/v1/users/{team.member.id}"
    open_at(desktop, team.admin, f"members/{team.member.id}")
    desktop.field("First name").fill("Mem")
    ok(team.key.put(path, json={"first_name": "Other", "last_name": "Wed", "role": "photographer"}))
    ok(team.key.post(f"{path}/tokens", json={"name": "Camera"}), 201)
    look_again(desktop)
    desktop.sees("Camera")
    expect(desktop.field("Last name")).to_have_value("Wed")
    expect(desktop.page.get_by_role("radio", name="Photographer")).to_be_checked()
    expect(desktop.field("First name")).to_have_value("Mem")

    ok(team.key.put(path, json={"role": "admin"}))
    desktop.button("Save").click()
    expect(desktop.page.locator("#view h1")).to_have_text("Mem Wed")
    assert ok(team.key.get(path))["role"] == "admin"
    ok(team.key.delete(path), 204)
    look_again(desktop)
    desktop.sees("This member has been erased")


def test_the_teams_lists_stay_current(desktop, team):
    keys = f"/v1/organisations/{team.id}/api-keys"
    open_at(desktop, team.admin, "members")
    for view, change, news in (
        ("Members", lambda: team.hire("Newcomer"), "Newcomer Test"),
        ("API keys and apps", lambda: team.key.post(keys, json={"name": "Shop"}), "Shop"),
        ("Audit trail", lambda: team.hire("Late"), "An API key added Late Test"),
        ("Usage", lambda: team.admin.upload(team.admin.new_group()), "1 with no limit"),
    ):
        visit(desktop, view)
        change()
        look_again(desktop)
        desktop.sees(news)


def test_holding_uploads_is_switched_on_and_off(phone, team):
    open_at(phone, team.admin, "organisation")
    phone.button("Hold new photos").click()
    answer(phone, "Hold new photos")
    phone.sees("New photos are held")
    is_sound(phone)
    assert ok(team.key.get("/v2/organisation"))["hold_uploads"]
    phone.button("Stop holding").click()
    phone.sees("Those that are held now stay held")
    answer(phone, "Stop holding")
    assert not ok(team.key.get("/v2/organisation"))["hold_uploads"]
