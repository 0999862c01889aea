"""The simulated insurer's quarterly closes, on Solvency II net and IFRS 17 gross."""

from datetime import date
from functools import cache

from fairvalue_site.demo.simulated import extract
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.reading.extracts.reader import read_extract
from valuation.reserving.earning import Earning
from valuation.reserving.selections import Selections
from valuation.review.booking import booked_bases
from valuation.review.movement.change import Signed, change_since

DECEMBER, MARCH, JUNE, SEPTEMBER = date(2025, 12, 31), date(2026, 3, 31), date(2026, 6, 30), date(2026, 9, 30)
BASES = (
    {"name": "Solvency II", "regime": "solvency2", "method": "solvency2", "net": True},
    {"name": "IFRS 17", "regime": "ifrs17", "method": "percentile", "curve": Curve.flat(0.05)},
)
PLAIN = Selections()


@cache
def simulated(day, noisy=False):
    return read_extract(extract(day, noisy))


def inputs_of(read, selections=PLAIN, rate=1.15, **fields):
    lines = [
        LineInputs(
            name=line.name,
            currency=line.triangles.currency,
            best_estimate=line.triangles.to_project(False, selections, Earning()),
            reinsurance={"net": line.triangles.to_project(True, PLAIN, None), "net_method": "follows_gross"},
        )
        for line in read.lines
    ]
    markets = {"curve": Curve.flat(0.04), "curves": {"GBP": Curve.flat(0.045)}, "exchange_rates": {"GBP": rate}}
    usual = {"lines": lines, "bases": BASES, "methods": {"solvency2": {}, "percentile": {}}}
    return Inputs(valuation_date=read.as_at, currency="EUR", **markets | usual | fields)


def signed(inputs, **overrides):
    result = value(inputs)
    return Signed(inputs, result, booked_bases(inputs, result, overrides), "hash")


def change(opening, closing):
    """Each is a document of inputs, or already valued."""
    opening, closing = (each if isinstance(each, Signed) else signed(each) for each in (opening, closing))
    return change_since(opening, (closing.inputs, closing.result), closing.bases)
