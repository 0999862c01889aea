import pytest

from portfolios.reports.workbook.summary import AGREES, DIFFERS
from tests.reports.workbook.cases import SPOT
from tests.reports.workbook.insurer import BASES, CLOSES, close, manual, motor, on, on_bases
from tests.reports.workbook.recalculation import Recalculated, assert_reperformed, made, submitted
from valuation.engine import value
from valuation.review.booking import booked_bases
from valuation.review.submission import Override

# Mack's error is a value, which does not follow a changed input.
LIVE = ["solvency2", "straw_man"]


@pytest.mark.parametrize("case", CLOSES)
def test_an_independent_engine_gets_the_closes_figures(case):
    assert_reperformed(CLOSES[case])


def with_amount(inputs, measure, row, column, amount):
    (line,) = inputs.lines
    changed = getattr(line.best_estimate, measure)
    amounts = [list(each) for each in changed.amounts]
    amounts[row][column] = amount
    data = line.best_estimate.changed(**{measure: changed.changed(amounts=amounts)})
    return inputs.changed(lines=[line.changed(best_estimate=data)])


BF, BY_RATIO = on("paid_bornhuetter_ferguson"), CLOSES["a net-to-gross ratio"]
TYPED_SHARE = ("1 Motor exposure", "Earned shares", "2026"), 6
CHANGES = {
    "an earlier origin's premium": (BF, ("1 Motor exposure", "2024"), 2, 330, with_amount(BF, "premium", 1, 0, 330)),
    "a typed share": (close(motor()), *TYPED_SHARE, 0.9, close(motor(earning={"shares": {"2026": 0.9}}))),
    "a share below what has developed": (
        BF,
        *TYPED_SHARE,
        0.01,
        on("paid_bornhuetter_ferguson", earning={"shares": {"2026": 0.01}}),
    ),
    "a gross exclusion": (
        close(motor()),
        ("1 Motor paid", "Ratios used", "2024"),
        3,
        0,
        close(motor(selections={"paid": {"ratios_left_out": [("2024", 6)]}})),
    ),
    "a gross manual factor": (manual(), ("1 Motor paid", "Manual factor"), 5, 1.25, manual(factor=1.25)),
    "a gross tail": (manual(), ("1 Motor paid", "Manual tail factor"), 2, 1.1, manual(tail=1.1)),
    "a gross ultimate": (manual(), ("1 Motor reserve", "Selection", "2024"), 5, 900, manual(ultimate=900)),
    "a gross premium": (manual(), ("1 Motor exposure", "Premiums", "2026"), 3, 310, manual(premium=310)),
    "gross incurred, under a ratio": (
        BY_RATIO,
        ("1 Motor incurred", "2025"),
        6,
        900,
        with_amount(BY_RATIO, "incurred", 2, 4, 900),
    ),
    "gross incurred, where net has no paid": (
        CLOSES["net incurred alone"],
        ("1 Motor incurred", "2025"),
        6,
        900,
        with_amount(CLOSES["net incurred alone"], "incurred", 2, 4, 900),
    ),
    "an exchange rate": (
        CLOSES["reporting bases that diversify"],
        ("Assumptions", "Closing exchange rates", "GBP"),
        2,
        1.3,
        CLOSES["reporting bases that diversify"].changed(exchange_rates={"GBP": 1.3}),
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_input_reaches_gross_and_net_as_it_does_in_the_engine(change):
    before, place, column, figure, after = CHANGES[change]
    book = Recalculated(made(before))
    book.change(*place, column=column, to=figure)
    book.assert_gives(after, value(after), LIVE)
    assert book.verdict == DIFFERS


def test_each_reporting_basis_is_booked_in_its_own_words():
    inputs = on_bases()
    result = value(inputs)
    bases = booked_bases(inputs, result, {"Board": Override(amount=70, reason="Prudence")})
    book = Recalculated(made(inputs, result, submitted(inputs, result, "solvency2", True).changed(bases=bases)))
    solvency, ifrs, board = (basis.booking for basis in bases)
    assert book.verdict == AGREES
    assert book.at("Summary", "Solvency II, net of reinsurance", "Technical provisions") == pytest.approx(
        solvency.fair_value
    )
    assert book.at("Summary", "IFRS 17, gross of reinsurance", "Booked risk adjustment") == pytest.approx(ifrs.amount)
    assert book.at("Summary", "Board, net of reinsurance", "Fair value") == pytest.approx(board.best_estimate + 70)
    assert book.cached["2 UK motor margins"][1][0].endswith("Amounts are in GBP.")


def test_a_basiss_own_curve_moves_that_basis_alone():
    book = Recalculated(made(on_bases()))
    book.change("Assumptions", "Interest: Board, GBP", "Illiquidity premium", to=0.02)
    after = on_bases(bases=[*BASES[:2], BASES[2] | {"curves": {"GBP": SPOT.changed(premium=0.02)}}])
    for basis in booked_bases(after, value(after), {}):
        found = book.at("Summary", f"{basis.name}, {basis.booking.side} of reinsurance", basis.words.total)
        assert found == pytest.approx(basis.booking.fair_value)
    assert book.verdict == DIFFERS


def test_what_was_submitted_as_net_without_reinsurance_is_called_gross():
    inputs = close(motor().changed(reinsurance=None))
    result = value(inputs)
    book = Recalculated(made(inputs, result, submitted(inputs, result, "solvency2", net=True)))
    assert book.row("Summary", "The answer, gross of reinsurance")
    assert "no line has reinsurance" in book.at("Summary", "Reinsurance")
    assert not [row for rows in book.cached.values() for row in rows if ", net" in str(row[0])]
