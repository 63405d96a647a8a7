import json
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from safelight_cli import openapi
from safelight_functions.delivery.reference_page import ReferencePage
from tests.support.team import ok


@pytest.fixture
def browser_page():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 390, "height": 800}
        )


def test_the_page_shows_every_operation_and_each_link_has_one_target(public):
    paths, html = ok(public.get("/openapi.json"))["paths"], public.get("/docs/").text
    targets = re.findall(r' id="([^"]+)"', html)

    assert {each["operationId"] for methods in paths.values() for each in methods.values()} <= set(targets)
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(targets)
    assert len(targets) == len(set(targets))


def test_the_page_may_load_nothing_from_other_sites(public, sandbox):
    response = public.get("/docs")
    policy = response.headers["content-security-policy"]

    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert all(
        url.startswith(sandbox.url) for url in re.findall(r'(?:src|href)="([^#"][^"]*)"', response.text)
    )


def test_a_description_stays_text():
    document = json.loads(openapi.STORED.read_text(encoding="utf-8"))
    document["paths"]["/v1/me"]["get"]["description"] = "Takes <b> and `<i>`."

    assert "Takes &lt;b&gt; and <code>&lt;i&gt;</code>." in ReferencePage(document).apis


def test_a_long_description_keeps_its_paragraphs_and_lists():
    document = json.loads(openapi.STORED.read_text(encoding="utf-8"))
    document["paths"]["/v1/me"]["get"]["description"] = "One.\n\n- `a` - b\n  c\n- <d>\n\nTwo."
    points = '<ul class="points"><li><code>a</code> - b\n  c</li><li>&lt;d&gt;</li></ul>'

    assert f"<p>One.</p>{points}<p>Two.</p>" in ReferencePage(document).apis


def test_a_route_is_found_opened_and_followed_by_keyboard_on_a_phone(browser_page, sandbox):
    page, problems = browser_page, []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.goto(f"{sandbox.url}/docs")

    page.keyboard.press("/")
    page.keyboard.type("start a zip")
    expect(page.get_by_role("status")).to_have_text("1 route matches")
    page.locator(".route:visible summary").press("Enter")
    assert page.url.endswith("#groups_start_zip")
    page.locator("#groups_start_zip").get_by_role("link", name="ZipEntry").press("Enter")

    expect(page.get_by_role("heading", name="ZipEntry")).to_be_in_viewport()
    assert page.locator("html").evaluate("root => root.scrollWidth <= root.clientWidth")
    assert problems == []


@pytest.mark.parametrize(
    ("name", "route"),
    [
        ("addphotos", "groups_add_photos"),
        ("untagged", "library_list_images"),
        ("no_caption", "community_post_gallery_image"),
    ],
)
def test_a_route_is_found_by_its_parameters_and_its_errors(browser_page, sandbox, name, route):
    browser_page.goto(f"{sandbox.url}/docs")

    browser_page.get_by_role("searchbox").fill(name)

    expect(browser_page.locator(f"#{route}")).to_be_visible()
    assert browser_page.locator(".route:visible").count() < 10
