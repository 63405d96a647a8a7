"""What the customer's page costs at 5,000 photos, beside 200. Run `python -m bench.page`.

A step lasts until every picture within a screen of the view has loaded. Scrolling is 240 frames of 40 pixels,
in one visit, and a frame at 60 Hz has 16.7 ms. The page's CPU leaves out rasterising and image decoding. The
server's is the handlers', without the emulator.

The outline reads a few counters for each half hour of each section. Photos come up to 80 to a request, as
they are scrolled to. A pass for single photos lists them all when the page opens.
"""

import io
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from safelight.model.photos import Photo, Rendition
from safelight.stores import files
from safelight_cli.sample_pictures import draw_samples
from tests.pages.browsing import CHROMIUM, PHONE, Tab, launch
from tests.pages.seasons import PRICES, Wedding, upload_models
from tests.support.team import Client

from . import report
from .meter import measuring
from .staging import Stage, staged

SIZES = (200, 5000)
ROUNDS = 5
FRAMES = 240
PIXELS_A_FRAME = 40

Figures = dict[str, float]

_SCROLL = """async ([frames, step]) => {
    let tiles = 0;
    for (let frame = 0; frame < frames; frame++) {
        scrollBy(0, step);
        await new Promise(requestAnimationFrame);
        tiles = Math.max(tiles, document.getElementsByClassName("tile").length);
    }
    return tiles;
}"""
_IS_LOADING = "!document.querySelector('.fading.loaded') || !!document.querySelector('.fading:not(.loaded)')"


def fill_groups(staff: Client) -> list[str]:
    """Twelve pictures are really uploaded. The groups hold their records over again, each at its own path."""
    with tempfile.TemporaryDirectory() as folder:
        models = upload_models(staff, [_shrunk(path) for path in draw_samples(Path(folder))])
    previews = {model.id: files.read(model.renditions[Rendition.WATERMARK_SMALL]) for model in models}

    def own_files(model: Photo, photo_id: int) -> dict[Rendition, str]:
        key = f"media/{photo_id}/{'p' * 22}.jpg"
        files.put(key, previews[model.id])
        return dict.fromkeys(Rendition, key)

    weddings = [Wedding(staff, models, size, own_files) for size in SIZES]
    staff.put(f"/v1/Brand/{weddings[0].group['BrandId']}", json={"Prices": PRICES})
    return [wedding.path for wedding in weddings]


def _shrunk(path: Path) -> bytes:
    picture, smaller = Image.open(path), io.BytesIO()
    picture.thumbnail((1000, 1000))
    picture.save(smaller, "JPEG")
    return smaller.getvalue()


class Visit:
    def __init__(self, browser: Browser, stage: Stage) -> None:
        self.stage, self.tab = stage, Tab(browser, PHONE, stage.sandbox)
        self.page, self._received = self.tab.page, 0
        self.page.emulate_media(reduced_motion="no-preference")
        self._devtools = self.page.context.new_cdp_session(self.page)
        self._devtools.send("Performance.enable", {"timeDomain": "threadTicks"})
        self._devtools.send("Network.enable")
        self._devtools.on("Network.loadingFinished", self._count)

    def cpu_ms(self) -> float:
        metrics = self._devtools.send("Performance.getMetrics")["metrics"]
        return 1000 * float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

    def step(self, name: str, act: Callable[[], object]) -> Figures:
        """Until every picture within a screen of the view has loaded, and nothing more is asked for."""
        cpu, received, first = self.cpu_ms(), self._received, len(self.tab.requests)
        act()
        asked = -1
        while asked != len(self.tab.requests) or self.page.evaluate(_IS_LOADING):
            asked = len(self.tab.requests)
            self.page.wait_for_timeout(1500)
        cpu = self.cpu_ms() - cpu
        # The server's share is measured apart, while the browser is at rest.
        calls = [
            each.url for each in self.tab.requests[first:] if each.resource_type in ("document", "fetch")
        ]
        with measuring(self.stage.sandbox.emulator) as cost:
            for url in calls:
                self.stage.operator.http.get(url).raise_for_status()
        return {
            f"{name}: downloaded, KB": (self._received - received) / 1024,
            f"{name}: the page's CPU, ms": cpu,
            f"{name}: requests other than files": len(calls),
            f"{name}: the server's CPU, ms": 1000 * cost.cpu_seconds,
            f"{name}: read from DynamoDB, KB": cost.read / 1024,
        }

    def _count(self, event: dict[str, int]) -> None:
        self._received += event["encodedDataLength"]


def measure(browser: Browser, stage: Stage, path: str, *, scrolls: bool) -> Figures:
    visit = Visit(browser, stage)
    page = visit.page
    figures = visit.step("first screen", lambda: page.goto(path))
    figures["first screen: layout shift"] = visit.tab.layout_shift()
    last = page.locator("#jump optgroup:last-child option").first.get_attribute("value")
    figures |= visit.step("jump", lambda: page.select_option("#jump", last))
    if scrolls:
        before = visit.cpu_ms()
        figures["scrolling: most tiles in the page"] = page.evaluate(_SCROLL, [FRAMES, -PIXELS_A_FRAME])
        figures["scrolling: the page's CPU a frame, ms"] = (visit.cpu_ms() - before) / FRAMES
    if faults := visit.tab.close():
        raise SystemExit(f"The page went wrong: {faults[:3]}")
    return figures


def main() -> None:
    if CHROMIUM is None:
        print("Skipped: the page benchmark needs chromium on the PATH.")
        return
    with staged() as stage, sync_playwright() as playwright:
        paths = fill_groups(stage.team().admin)
        browser = launch(playwright)
        # Scrolling has many variants drawn, so it comes last, where that disturbs no other figure.
        rounds = [
            [measure(browser, stage, path, scrolls=number == ROUNDS) for path in paths]
            for number in range(ROUNDS + 1)
        ][1:]
    rows = []
    for label in rounds[-1][0]:
        few, many = (
            statistics.median(each[size][label] for each in rounds if label in each[size]) for size in (0, 1)
        )
        rows.append((label, f"{few:.3g}", f"{many:.3g}", f"{many / few:.2f}" if few else ""))
    report.table((f"median of {ROUNDS}", *(f"{size:,} photos" for size in SIZES), "ratio"), rows)


if __name__ == "__main__":
    main()
