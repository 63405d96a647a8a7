from urllib.parse import unquote, urlsplit

import pytest

from tests.docs.pages import PAGES, ROOT, anchors, links, name_of


def broken_links(page):
    relative = [link for link in links(page) if not urlsplit(link).scheme]
    return [link for link in relative if not resolves(page, urlsplit(link))]


def resolves(page, link):
    target = page.parent / unquote(link.path) if link.path else page
    if not target.exists():
        return False
    return not link.fragment or target.suffix != ".md" or link.fragment in anchors(target)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_relative_link_resolves(page):
    assert broken_links(page) == []


def test_the_readme_gives_every_page_a_reader():
    assert {name_of(page) for page in PAGES} - set(links(ROOT / "README.md")) == {"README.md"}


def test_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# Who's `in`\n[a](#whos-in) [b](page.md#out) ![c](gone.jpg) [d](https://example.com/)")
    assert broken_links(page) == ["page.md#out", "gone.jpg"]
