"""A page costs few requests, and comes whole from a server that turns some of them away."""

import re
import subprocess
import sys
from collections import Counter

import pytest

from safelight_functions.delivery.linking import Unlinkable, link


@pytest.mark.parametrize("page", ["customer", "/studio", "/docs"])
def test_a_page_loads_one_script_and_one_stylesheet(desktop, shoot, page):
    desktop.page.goto(shoot.path if page == "customer" else page, wait_until="networkidle")
    kinds = Counter(request.resource_type for request in desktop.requests)
    assert (kinds["script"], kinds["stylesheet"]) == (1, 1)
    assert desktop.violations() == []


def test_axe_can_find_a_fault(desktop):
    desktop.page.goto("/studio")
    desktop.page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    desktop.sees("Safelight Studio")
    assert any(line.startswith("button-name") for line in desktop.violations())


@pytest.mark.parametrize("status", [429, 503])
def test_calls_and_pictures_that_are_turned_away_are_asked_for_again(phone, shoot, status):
    asked = Counter()

    def turn_away_at_first(route):
        asked[route.request.url] += 1
        if asked[route.request.url] <= 2:
            route.fulfill(status=status, json={"message": "Service Unavailable"})
        else:
            route.continue_()

    phone.expect_fault(str(status))
    phone.page.route(re.compile(r"/g/\w+/|/media/"), turn_away_at_first)
    phone.page.goto(shoot.path)
    assert len(phone.pictures_in("previews-grid", 8)) == 8


def test_linked_modules_keep_their_own_names_and_run_once_in_order(desktop):
    sources = {
        "a/main.js": 'import {\n  one as first,\n} from "../b/x.js";\nimport * as y from "./y.js";\n'
        'const own = "main";\nran.push(own, first, await y.two());',
        "a/y.js": 'import { one } from "../b/x.js";\nconst own = "y";\nran.push(own);\n'
        "export async function two() { return one + 1; }",
        "b/x.js": 'const own = "x";\nran.push(own);\nexport const one = 1;',
    }
    script = f"async () => {{ const ran = []; {link('a/main.js', sources)} return ran; }}"
    assert desktop.page.evaluate(script) == ["x", "y", "main", 1, 2]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ('import "./main.js";', "A cycle: main.js imports main.js"),
        ('import { a } from "./gone.js";', "No such module"),
        ('import { b } from "./x.js";', "imports b, which x.js does not export"),
        ("export let changing = 1;", "export let"),
        ('import x from "./x.js";', "import x"),
    ],
)
def test_what_cannot_be_linked_faithfully_is_refused(source, reason):
    with pytest.raises(Unlinkable, match=reason):
        link("main.js", {"main.js": source, "x.js": "export const a = 1;"})


def test_a_cold_start_does_not_import_jinja(sandbox):
    handlers = "safelight_functions.delivery.handler, safelight_functions.community.handler"
    subprocess.run(
        [sys.executable, "-c", f"import sys, {handlers}; assert 'jinja2' not in sys.modules"], check=True
    )


def test_comments_on_lines_of_their_own_are_not_sent():
    kept = '/** @type {1} */ const a = "https://x"; // Kept.\n'
    source = f"// Why.\n/**\n * Types.\n */\n{kept}/** B */\nlet b;\n"
    assert f"{{\n{kept}let b;\n" in link("main.js", {"main.js": source})
