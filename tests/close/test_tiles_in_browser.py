import pytest

pytestmark = pytest.mark.browser

# As a browser's text-only zoom does: the letters grow, and the boxes do not.
ENLARGE = """() => [...document.querySelectorAll("main *")]
    .map(each => [each, parseFloat(getComputedStyle(each).fontSize)])
    .forEach(([each, size]) => each.style.fontSize = `${2 * size}px`)"""
BROKEN_OR_OUTSIDE = """figures => figures.filter(figure => {
    const range = new Range(), text = figure.firstChild;
    range.setStart(text, 0);
    range.setEnd(text, text.data.trimEnd().length);
    const boxes = range.getClientRects();
    return boxes.length > 1 || boxes[0].right > figure.closest(".tile").getBoundingClientRect().right;
}).map(figure => figure.textContent)"""


def test_enlarged_headline_figures_stay_whole_and_inside_their_tiles(page_of, team, year_end):
    run, page = team.calculate(year_end), page_of("actuary")
    addresses = [f"/runs/{run.pk}/{view}" for view in ("", "allocation/", "uncertainty/")]
    for address in (*addresses, f"/valuations/{year_end.pk}/close/", team.submit(run).get_absolute_url()):
        page.goto(address)
        page.evaluate(ENLARGE)
        for width in (1280, 700, 390):
            page.set_viewport_size({"width": width, "height": 900})
            figures = page.locator(".tile .headline")
            assert figures.count() and figures.evaluate_all(BROKEN_OR_OUTSIDE) == [], (address, width)
