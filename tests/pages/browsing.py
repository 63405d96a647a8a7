"""A browser tab that keeps a record of everything that goes wrong in it."""

import shutil
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1280, "height": 800}}

_COUNT_SHIFTS = """
    window.layoutShift = 0;
    new PerformanceObserver((list) => {
        for (const entry of list.getEntries()) window.layoutShift += entry.value;
    }).observe({type: "layout-shift", buffered: true});
"""


def launch(playwright):
    # Headless Chromium hides scrollbars, whose coming and going is one cause of layout shift.
    return playwright.chromium.launch(executable_path=CHROMIUM, ignore_default_args=["--hide-scrollbars"])


class Tab:
    def __init__(self, browser, device, sandbox):
        self.page = browser.new_context(base_url=sandbox.url, reduced_motion="reduce", **device).new_page()
        self.requests = []
        self._faults, self._expected = [], []
        self._origins = (f"{sandbox.url}/", f"{sandbox.aws_url}/", "data:")
        self.page.add_init_script(_COUNT_SHIFTS)
        self.page.on("request", lambda request: self.requests.append(request))
        self.page.on("pageerror", lambda error: self._faults.append(str(error)))
        self.page.on("console", self._on_console)

    def expect_fault(self, text):
        self._expected.append(text)

    def close(self):
        """Returns the faults that no one expected."""
        faults = self._faults + [each.url for each in self.requests if not each.url.startswith(self._origins)]
        self.page.context.close()
        return [fault for fault in faults if not any(text in fault for text in self._expected)]

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label):
        return self.page.get_by_label(label, exact=True).filter(visible=True)

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def settle(self):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def layout_shift(self):
        self.settle()
        return self.page.evaluate("layoutShift")

    def fits_its_width(self):
        width = self.page.viewport_size["width"]
        return self.page.evaluate("document.documentElement.scrollWidth") <= width

    def violations(self):
        """What axe-core finds wrong with the page as it stands, a line for each element."""
        self.settle()
        found = Axe().run(self.page).response["violations"]
        return [
            f"{rule['id']} at {node['target']}: {node['failureSummary']}"
            for rule in found
            for node in rule["nodes"]
        ]

    def pictures_in(self, grid, count):
        """The paths of a grid's pictures, once that many have loaded."""
        images = self.page.locator(f"#{grid} img.loaded")
        expect(images).to_have_count(count)
        return images.evaluate_all("(images) => images.map((image) => new URL(image.src).pathname)")

    def download(self, button):
        with self.page.expect_download() as started:
            self.button(button).click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()

    def swipe(self, right=0, down=0):
        touch = self.page.context.new_cdp_session(self.page)
        for step in range(4):
            point = {"x": 190 + right * step / 3, "y": 300 + down * step / 3}
            touch.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def drop(self, paths, on):
        """Drags files and folders in from outside the browser."""
        box = on.bounding_box()
        files = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        mouse = self.page.context.new_cdp_session(self.page)
        for step in ("dragEnter", "dragOver", "drop"):
            mouse.send(
                "Input.dispatchDragEvent", {"type": step, "x": box["x"] + 9, "y": box["y"] + 9, "data": files}
            )

    def sign_in(self, client, group=None):
        self.page.goto("/studio")
        self.field("Token or API key").fill(client.secret)
        self.press("Enter")
        if group:
            self.page.locator(f"[data-group='{group['GroupId']}']").click()
        expect(self.button("Share" if group else "New group")).to_be_visible()

    def _on_console(self, message):
        if message.type in ("error", "warning"):
            self._faults.append(f"{message.text} at {message.location['url']}")
