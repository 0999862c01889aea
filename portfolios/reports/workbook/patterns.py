"""Amounts that are paid on a pattern."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from portfolios.reports.workbook.development import Developed
from portfolios.reports.workbook.functions import ABS, IF, SPECK, SUM, ZERO
from portfolios.reports.workbook.sheets import Input, Sheet
from portfolios.reports.workbook.tables import Table, grid
from portfolios.reports.workbook.terms import Term, term_of
from valuation.discounting.cash_flows import payment_times
from valuation.discounting.patterns import Pattern
from valuation.periods import Timing

# Amounts by the time, in years, at which they are paid.
Flows = dict[float, Term]

TIME = "Years to payment, τ"


@dataclass(frozen=True)
class Paid:
    """The share that is paid by each of the `ages`, which start from 0. Between them payments run evenly."""

    ages: list[int]
    shares: list[Term]
    months: int

    def by(self, age: int) -> Term:
        place = bisect_right(self.ages, age) - 1
        earlier = self.shares[place]
        if age == self.ages[place] or place == len(self.ages) - 1:
            return earlier
        gone = term_of(age - self.ages[place]) / (self.ages[place + 1] - self.ages[place])
        return earlier + gone * (self.shares[place + 1] - earlier)

    def periods_from(self, age: int) -> int:
        return max(math.ceil((self.ages[-1] - age) / self.months), 1)


def stored_pattern(sheet: Sheet, pattern: Pattern) -> Paid:
    of = "today's reserve" if pattern.kind == "run_off" else "the ultimate"
    sheet.section("Payment pattern", f"The share of {of} that is paid in each period, scaled to make 100%.")
    ages = [int(age) for age in pattern.ages()]
    table = Table(sheet, "Period's end, in months", ages, "count", totals=True)
    shares = table.add("Share", map(Input, pattern.shares), "rate", summed=True)
    paid = table.add("Paid by then", (SUM(shares[0].to(share)) / shares.total for share in shares), "rate")
    return Paid([0, *ages], [ZERO, *paid], pattern.months)


def implied_pattern(sheet: Sheet, development: Developed) -> Paid:
    sheet.section("The triangle's own pattern", "The share paid by an age is 1 ÷ its CDF.")
    ages = development.ladder.ages.tolist()
    paid = Table(sheet, "Age in months", ages, "count").add(
        "Paid by then", (1 / f for f in development.to_ultimate), "rate"
    )
    return Paid([0, *ages], [ZERO, *paid], development.ladder.period)


def on_pattern(
    sheet: Sheet, paid: Paid, labels: Sequence[str], unpaid: Sequence[tuple[Term, int]], timing: Timing
) -> list[Flows]:
    """The payments of each amount, which belongs to an origin of the age beside it."""
    ends = [paid.months * period for period in range(max(paid.periods_from(age) for _, age in unpaid) + 1)]
    times = payment_times(ends[1:], paid.months, timing).tolist()
    sheet.section("Share paid on the pattern", "An origin that is past the pattern's end pays in the first period.")
    table, rows = grid(sheet, "Months from now", labels, ends), []
    for row, (amount, age) in enumerate(unpaid):
        shares = table.across(row, (paid.by(age + end) for end in ends[: paid.periods_from(age) + 1]), "rate")
        left = 1 - shares[0]
        payments = [
            IF(ABS(left) > SPECK, amount * (later - earlier) / left, 0 if period else amount)
            for period, (earlier, later) in enumerate(pairwise(shares))
        ]
        rows.append(dict(zip(times, payments, strict=False)))
    return rows
