"""Fixtures that drive the system's Chromium against a live server."""

import os
import shutil
from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

# Playwright keeps an event loop running in the test's thread, which Django mistakes for async code.
os.environ.setdefault("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
# Other tests share the cores, and a run with its charts can then take longer than the usual five seconds.
expect.set_options(timeout=30_000)


def find_chromium():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@pytest.fixture(scope="session")
def chromium():
    path = find_chromium()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH, and CHROMIUM is not set")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--lang=en-US"]
        )  # Which orders a date's parts.
        yield browser
        browser.close()


@contextmanager
def watched_page(chromium, address):
    """A page whose test fails on any console error, and on any request to another host.

    A test that provokes a refusal takes the error that it expects out of `page.faults`.
    """
    context = chromium.new_context(
        base_url=address, viewport={"width": 1280, "height": 900}, permissions=["clipboard-read", "clipboard-write"]
    )
    with context:
        page = context.new_page()
        page.faults = faults = []
        own = (address + "/", "data:", "blob:")
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(f"asked for {request.url}"))
        yield page
    assert faults == []


@pytest.fixture
def page(chromium, live_server):
    with watched_page(chromium, live_server.url) as page:
        yield page


@pytest.fixture
def page_of(page, client_of, live_server):
    def signed_in(name):
        cookies = client_of(name).cookies.values()
        page.context.add_cookies([{"name": c.key, "value": c.value, "url": live_server.url} for c in cookies])
        return page

    return signed_in


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def follow(page, name):
    """Click a link or a button, first opening the menu that holds it, if one does."""
    menu = page.locator(".menu:not([open])").filter(has=page.locator("div").get_by_text(name, exact=True))
    control = page.get_by_role("link", name=name, exact=True).or_(page.get_by_role("button", name=name, exact=True))
    control.or_(menu).first.wait_for()
    if not control.count():
        menu.first.locator("summary").click()
    control.first.click()


def serious_faults(page):
    """What axe finds serious or critical on the page."""
    found = Axe().run(page).response["violations"]
    return [
        (fault["id"], [node["target"] for node in fault["nodes"]])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]
