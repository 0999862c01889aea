import re
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest

from tests.docs.manual import PAGES, ROOT, blocks, spans


def links(page):
    """The file and the anchor of each relative link and image."""
    addresses = (span.attrGet("href") or span.attrGet("src") for span in spans(page))
    for address in map(urlsplit, filter(None, addresses)):
        if not address.scheme:
            yield (page.parent / unquote(address.path)).resolve() if address.path else page, unquote(address.fragment)


def anchors(page):
    headings = (text.content for opening, text in pairwise(blocks(page)) if opening.type == "heading_open")
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for file, anchor in links(page):
        assert file.exists()
        assert not anchor or anchor in anchors(file)


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert set(others) - {file for file, _ in links(readme)} == set()


def test_the_architecture_names_every_package():
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    packages = [file.parent for top in ("portfolios", "valuation") for file in (ROOT / top).glob("*/__init__.py")]
    assert [package for package in packages if f"`{package.parent.name}/{package.name}/`" not in text] == []
