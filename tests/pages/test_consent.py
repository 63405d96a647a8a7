"""The page on which a member allows an app, in a browser."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.support.apps import App, query_of
from tests.support.team import ok

FIELD = "Your sign-in link or member token"


@pytest.fixture
def app(team, public, sandbox):
    made = App(team, public, redirect_uris=[f"{sandbox.url}/docs"])
    made.request = made.asking(
        redirect_uri=f"{sandbox.url}/docs", scope="user.basic content.read", state="s1"
    )
    made.page = str(public.http.build_request("GET", "/oauth/authorise", params=made.request).url)
    return made


def test_a_member_signs_in_and_allows(team, rivals, app, phone):
    phone.page.goto(app.page)
    phone.sees("see all that you can see")
    expect(phone.page.get_by_text("delete photos")).to_have_count(0)
    for client, problem in ((team.key, "an API key is none"), (rivals.member, "did not register this app")):
        phone.field(FIELD).fill(client.secret)
        phone.button("Sign in").click()
        phone.sees(problem)
    phone.field(FIELD).fill(team.member.secret)
    phone.press("Enter")
    phone.sees("Member Test")
    assert phone.fits_its_width()
    assert phone.violations() == []
    phone.button("Allow").click()
    phone.page.wait_for_url("**/docs?*")

    told = query_of(phone.page.url)
    assert told["state"] == "s1"
    assert (
        ok(app.trade(told["code"], redirect_uri=app.request["redirect_uri"]))["scope"] == app.request["scope"]
    )


def test_whoever_is_signed_in_to_the_studio_is_only_asked(team, app, desktop):
    desktop.page.goto(app.page)
    desktop.page.evaluate(
        "(token) => localStorage.setItem('safelight.token', JSON.stringify(token))", team.member.secret
    )
    desktop.page.reload()
    desktop.button("Deny").click()
    desktop.page.wait_for_url("**/docs?*")

    assert query_of(desktop.page.url)["error"] == "access_denied"


def paste(tab, text):
    """Unlike `fill`, this leaves a line break to the browser, as the clipboard does."""
    tab.field(FIELD).clear()
    tab.page.keyboard.insert_text(text)
    tab.press("Enter")


def test_a_sign_in_link_is_taken_however_it_is_pasted(team, app, sandbox, desktop):
    token = team.member.secret
    link = f"{sandbox.url}/studio#token={token}"
    desktop.page.goto(app.page)
    desktop.sees("Paste the whole sign-in link")
    for text in (
        link,
        f"  <{link}>\r\n",
        f"{link[:-20]}\r\n{link[-20:]}",
        f"> {link[:-44]}\n> {link[-44:]}\n> add a photo",
        f"Here it is: {link}. Cheers",
        f"https://scanner.example/?url={quote(link, safe='')}&data=1",
        f'Bearer "{token}"',
    ):
        paste(desktop, text)
        desktop.sees("Member Test")
        desktop.button("Not you?").click()

    asked = len(desktop.requests)
    for text in (link[:-1], f"{sandbox.url}/studio", "hello"):
        paste(desktop, text)
        desktop.sees("not a whole sign-in link or token")
    assert len(desktop.requests) == asked


def test_a_long_json_web_token_is_sent_whole(app, desktop):
    token = f"eyJhbGciOiJSUzI1NiJ9.eyJ{'a-_9' * 1500}.{'Z_sl_x-' * 50}"
    desktop.expect_fault("401")
    desktop.page.goto(app.page)
    for text in (token, f"https://eyewear-photography.example.com/studio#token={token[:900]}\n{token[900:]}"):
        with desktop.page.expect_response("**/v1/me") as asked:
            paste(desktop, text)
        assert asked.value.request.headers["authorization"] == f"Bearer {token}"
        expect(desktop.button("Sign in")).to_be_enabled()
