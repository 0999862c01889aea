"""The figures printed in the interim report of the GIRO Risk Margin Working Party (2006)."""

from scripts.validation.comparing import Example, Row
from valuation import giro
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.margins.capital import Ratio
from valuation.margins.company import RegulatoryFactor
from valuation.reserving.sources import TypedPayments
from valuation.results import LineResult

_PAPER = "GIRO Risk Margin Working Party (2006)"
_BASIS = (
    "Payments fall at each year's end, the risk-free rate is 4%, and the target return 12%. "
    "The paper sets column B one row too high, so it is compared in order."
)

# By the tables' own column letters.
_LONG_TAIL = {
    "B": "96 92 89 85 82 40 38 37 35 34 16 16 15 14 14",
    "C": "703 631 557 479 398 314 277 238 197 155 111 91 69 47 24 0",
    "D": "176 158 139 120 100 79 69 59 49 39 28 23 17 12 6 0",
    "E": "76 68 60 52 43 34 30 26 21 17 12 10 7 5 3 0",
    "F": "251 226 199 171 142 112 99 85 71 55 40 32 25 17 9 0",
    "G": "955 857 756 650 540 426 376 323 268 211 151 123 94 64 33 0",
    "H": "38 34 30 26 22 17 15 13 11 8 6 5 4 3 1",
    "I": "−176 36 36 36 36 36 18 18 18 18 18 9 9 9 9 9",
}
_SHORT_TAIL = {
    "B": "96 69 44 9 4",
    "C": "223 132 62 14 5 0",
    "D": "33 20 9 2 1 0",
    "E": "5 3 1 0 0 0",
    "F": "38 23 11 2 1 0",
    "G": "261 154 72 17 6 0",
    "H": "10 6 3 1 0",
    "I": "−33 17 13 9 2 1",
}


def examples() -> list[Example]:
    long, short = _valued(giro.LONG_TAIL_PAYMENTS, 0.25), _valued(giro.SHORT_TAIL_PAYMENTS, 0.15)
    misprint = "the paper leaves out the margin. 227.55/240 − 1 ="
    return [
        Example(
            f"{_PAPER}, table 9.8.2",
            f"The straw-man on a long tail: five payments each of 100, 50 and 25, with capital of 25%. {_BASIS}",
            [
                *_headlines(long, "10.8%", "76", "779", "176", "12.0%"),
                Row("Fair value factor", "−11.0%", _factor(long, "straw_man")),
                *_run_off(long, _LONG_TAIL, totals="875 703 233 137"),
            ],
        ),
        Example(
            f"{_PAPER}, table 9.8.3",
            f"The straw-man on a short tail: 100, 75, 50, 10 and 5, with capital of 15%. {_BASIS}",
            [
                *_headlines(short, "2.2%", "5", "228", "33", "12.0%"),
                Row("Fair value factor", "−6.7%", _factor(short, "straw_man"), "−5.19%", misprint),
                *_run_off(short, _SHORT_TAIL, totals="240 223 20 8"),
            ],
        ),
        Example(f"{_PAPER}, table 10.4-1", "Fair value factors of the same two lines.", _other_methods(long, short)),
        _reference_company(),
    ]


def _reference_company() -> Example:
    liability = RegulatoryFactor(factor=0.14, uplift=1.5, discounted_share=0.8038)
    motor = RegulatoryFactor(factor=0.09, uplift=1.5, discounted_share=0.9275)
    taxed = giro.REFERENCE_COMPANY.model_copy(update={"after_tax_return": 0.1})
    return Example(
        f"{_PAPER}, sections 9.3 and 10.1",
        "The reference company. Capital ratios are regulatory factors of 14% and 9%, uplifted by half, over DBE/UBE.",
        [
            Row("Capital ratio, liability", "26.2%", liability.ratio, "26.1%", "the paper's own 21% ÷ 0.8038 ="),
            Row("Capital ratio, motor", "14.6%", motor.ratio),
            Row("Return before tax, for 10% after tax of 30%", "14.3%", taxed.target_return),
        ],
    )


def _valued(payments: tuple[float, ...], capital: float) -> LineResult:
    line = LineInputs(name="GIRO", best_estimate=TypedPayments(amounts=payments), capital=Ratio(ratio=capital))
    return value(Inputs(curve=Curve.flat(giro.RISK_FREE_RATE), timing="end", lines=[line])).lines[0]


def _factor(line: LineResult, method: str) -> float | None:
    return line.margins[method].fair_value_factor


def _headlines(line: LineResult, *printed: str) -> list[Row]:
    ours = {figure.label: figure.value for figure in line.margins["straw_man"].workings.figures}
    labels = ("Margin ratio, m", "Margin", "Fair value", "Capital committed", "Internal rate of return")
    return [Row(label, text, ours[label]) for label, text in zip(labels, printed, strict=True)]


def _run_off(line: LineResult, printed: dict[str, str], totals: str) -> list[Row]:
    columns = {series.formula[:1]: series for series in line.margins["straw_man"].workings.table}
    rows = [
        Row(f"{letter}: {columns[letter].label}, by year", text, [x for x in columns[letter].values if x is not None])
        for letter, text in printed.items()
    ]
    return [*rows, Row("Totals of A, B, H and I", totals, [columns[letter].total for letter in "ABHI"])]


def _other_methods(long: LineResult, short: LineResult) -> list[Row]:
    sst = "the paper prints the CEA formula's result. Its steps in section 10.3 give"
    cea = "no formula in the paper gives it. For its formula at 4%, the paper prints in the SST row"
    return [
        Row("SST, long tail", "−15.5%", _factor(long, "sst"), "−14.45%", sst),
        Row("SST, short tail", "−6.2%", _factor(short, "sst"), "−6.50%", sst),
        Row("CEA, long tail", "−11.2%", _factor(long, "cea"), "−15.5%", cea),
        Row("CEA, short tail", "−5.4%", _factor(short, "cea"), "−6.2%", cea),
    ]
