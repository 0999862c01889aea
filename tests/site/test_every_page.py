"""Every page in the resolver, in a browser: axe finds nothing serious, nothing spills over a phone's width, and the
navigation has at most two rows.
"""

import pytest

from portfolios.books.services import create_portfolio
from tests.browser import serious_faults
from tests.site.routes import routes

pytestmark = pytest.mark.browser

_UNFOLD = "document.querySelectorAll('details').forEach((folded) => (folded.open = true))"
_CHARTS_DRAWN = "() => !document.querySelector('[data-chart]:not(.js-plotly-plot)')"
_FITS = "() => document.documentElement.scrollWidth <= innerWidth"


def pages_among(client, addresses):
    """One address for each set of templates."""
    answers = ((address, client.get(address)) for address in addresses)
    return {
        frozenset(template.name for template in answer.templates): address
        for address, answer in answers
        if answer.status_code == 200 and answer["Content-Type"].startswith("text/html")
    }.values()


def faults_on(page, address):
    page.goto(address)
    page.evaluate(_UNFOLD)
    page.wait_for_function(_CHARTS_DRAWN)
    faults = serious_faults(page)
    if not page.evaluate(_FITS):
        faults.append("wider than the screen")
    if page.locator(".masthead, .tabs, .pills, main nav:not(.views, [aria-label^=Pages])").count() > 2:
        faults.append("more than two rows of navigation")
    return faults


def test_every_page_full_and_empty(page_of, client_of, filled, people, portfolio):
    page, empty = page_of("actuary"), create_portfolio(people["actuary"], name="Empty", currency="EUR")
    page.set_viewport_size({"width": 390, "height": 800})
    full = [filled(route) for route in routes() if not route.startswith(("api/", "sign-in/provider/"))]
    bare = [address.replace(f"/portfolios/{portfolio.pk}/", f"/portfolios/{empty.pk}/") for address in full]
    addresses = {*pages_among(client_of("actuary"), full), *pages_among(client_of("actuary"), set(bare) - set(full))}
    assert len(addresses) > 55
    assert {address: faults for address in sorted(addresses) if (faults := faults_on(page, address))} == {}
