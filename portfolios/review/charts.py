"""The charts of an analysis of change, and of what has been signed over time."""

from collections.abc import Sequence

from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis, plain
from valuation.exhibits.analysis_of_change import figure_name, waterfall
from valuation.exhibits.scale import Scale
from valuation.formatting import number, percent
from valuation.periods import in_words
from valuation.review.movement.report import Figure, LineMovement, Movement
from valuation.review.submission import BookedBasis, Submission

_COLOURS = {"increasing": "#c9772b", "decreasing": ACCENT, "totals": NEUTRAL}
_FIGURES: tuple[Figure, ...] = ("best_estimate", "margin")


def waterfalls(basis: BookedBasis, movement: Movement, scale: Scale, line: LineMovement | None = None) -> list[Chart]:
    bars = {figure_name(basis, figure): waterfall(movement, figure, scale.decimals, line) for figure in _FIGURES}
    return [_waterfall(title, steps, scale) for title, steps in bars.items() if steps]


def _waterfall(title: str, steps: Sequence[tuple[str, float]], scale: Scale) -> Chart:
    amounts = [scale.of(amount) for _, amount in steps]
    texts = [number(amount, scale.decimals) for amount in amounts]
    trace = {
        "type": "waterfall",
        "orientation": "h",
        "measure": ["absolute", *["relative"] * (len(steps) - 2), "absolute"],
        "y": [name for name, _ in steps],
        "x": amounts,
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "constraintext": "none",
        "hoverinfo": "y+text",
        "connector": {"line": {"color": NEUTRAL, "width": 1}},
        **{kind: {"marker": {"color": colour}} for kind, colour in _COLOURS.items()},
    }
    layout = {
        "margin": {"t": 8, "r": 12 + 7 * max(map(len, texts))},
        "xaxis": axis(scale.money, showgrid=True),
        "yaxis": {"autorange": "reversed", "showgrid": False, "ticksuffix": " "},
    }
    return Chart(title, "A waterfall from the opening to the closing amount", [trace], layout, 320)


def history_charts(signed: Sequence[Submission], money: str) -> list[Chart]:
    """Of the submissions that stand, oldest first: a pair of charts for each reporting basis."""
    by_name: dict[str, list[tuple[Submission, BookedBasis]]] = {}
    for submission in signed:
        for basis in submission.bases:
            by_name.setdefault(basis.name, []).append((submission, basis))
    return [chart for booked in by_name.values() for chart in _over_time(booked, money)]


def _over_time(booked: Sequence[tuple[Submission, BookedBasis]], money: str) -> list[Chart]:
    """An overridden margin is hatched."""
    bookings, (_, latest) = [basis.booking for _, basis in booked], booked[-1]
    bars = {
        "type": "bar",
        "x": [in_words(submission.valuation_date) for submission, _ in booked],
        "y": [booking.amount for booking in bookings],
        "text": [
            number(basis.booking.amount, submission.decimals) + (" (override)" if basis.booking.override else "")
            for submission, basis in booked
        ],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [plain(f"{booking.label}, {booking.side}") for booking in bookings],
        "hoverinfo": "x+text",
        "marker": {"pattern": {"shape": ["/" if booking.override else "" for booking in bookings]}},
    }
    of_reserve = [booking.share_of_reserve for booking in bookings]
    shares = bars | {"y": of_reserve, "text": [percent(share, 2) for share in of_reserve]}
    over_time = {"xaxis": {"type": "category"}, "bargap": 0.5}
    title = f"{latest.name}: the {latest.words.margin.lower()}" if latest.name else "The booked margin"
    return [
        Chart(title, "The signed margin at each date", [bars], over_time | {"yaxis": axis(money)}, 260),
        Chart(
            f"{title}, as a share of the reserve",
            "The signed margin's share of the best estimate at each date",
            [shares],
            over_time | {"yaxis": axis(tickformat=".1%")},
            260,
        ),
    ]
