"""When fiscal years start, which their labels do not say. FY2025 may be named by its start or by its end."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from valuation.periods import first_day, in_words, is_month_end, last_day
from valuation.reading.results import Remarks
from valuation.reading.values.closing_days import month_closed
from valuation.reading.values.period_labels import Periods
from valuation.reading.values.stated_dates import any_date, stated_date, year_end_month

Months = NDArray[np.int64]

_DATE_IN_FIGURES = re.compile(r"\b\d\d?[/.-]\d\d?[/.-]\d{4}\b")


def placed(
    origins: Periods,
    starts: Months,
    ends: Months,
    step: int | None,
    titles: Sequence[str],
    until: date | None,
    remarks: Remarks,
) -> tuple[Periods, int]:
    """The origins in their true months, and the months by which the amounts' dates move with them.

    `starts` and `ends` are each amount's, as its labels put them. Given a `step`, the `ends` are true dates that far
    apart. `until` is the valuation date, if one was given.
    """
    if not origins.fiscal or not len(starts):
        return origins, 0
    if step:
        return _moved(origins, _by_calendar(origins, starts, ends, step, remarks)), 0
    shift = _by_title(origins, starts, ends, titles, until, remarks)
    return _moved(origins, shift), shift


def placed_by_payments(
    origins: Periods, starts: Months, paid_in: Months, titles: Sequence[str], remarks: Remarks
) -> Periods:
    """For payments on any day: years end at a title's date, and start before their first payments."""
    day = (stated_date(titles) or any_date(titles)) if origins.fiscal and len(starts) else None
    if day is None:
        return origins
    shift = month_closed(day, late=True) % 12
    if (paid_in - starts).min() < shift and _can_move(origins, shift - 12):
        shift -= 12
    return _moved(origins, _noted(origins, shift, "the title's date", remarks))


def _by_title(
    origins: Periods, starts: Months, ends: Months, titles: Sequence[str], until: date | None, remarks: Remarks
) -> int:
    """So that the latest diagonal falls on a title's date."""
    latest, newest = int(ends.max()), int(ends[starts == starts.max()].min())
    if day := stated_date(titles) or any_date(titles):
        stated = month_closed(day, late=True)
        if not (is_month_end(day) and stated_date(titles)):
            remarks.warnings.append(
                f"The fiscal years were placed by the title's date, {in_words(day)}. If that is not the date of the "
                "latest diagonal, put “as at” and that date in the title."
            )
        return _noted(origins, _shift(origins, stated - latest, stated - newest), "the title's date", remarks)
    if month := year_end_month(titles):
        return _noted(origins, _shift(origins, month - 12), "a heading", remarks)
    if unclear := _DATE_IN_FIGURES.search(" ".join(titles)):
        remarks.warnings.append(
            f"The title's date, {unclear[0]}, was not used to place the fiscal years. If it is that of the latest "
            "diagonal, write it as in “as at 30 June 2025”."
        )
    early = month_closed(until, late=True) - latest if until and origins.grain == "year" else 0
    if early < 0 and _can_move(origins, early):
        remarks.warnings.append(
            "Nothing says when the fiscal years end, so the latest diagonal was put at the valuation date, "
            f"{in_words(last_day(latest + early))}. If that is wrong, give its date in a title."
        )
        return early
    remarks.notes.append("The labels do not say when each fiscal year starts, so it is dated from January.")
    return 0


def _by_calendar(origins: Periods, starts: Months, ends: Months, step: int, remarks: Remarks) -> int:
    """So that origins are first valued one `step` after they start."""
    step = min(step, origins.months)
    gaps = int((ends - starts).min()) - step, int(ends.min() - starts.min()) - step
    if step < origins.months and not any(_can_move(origins, gap) for gap in gaps):
        return 0
    return _noted(origins, _shift(origins, *gaps), "the valuations' dates", remarks)


def _moved(origins: Periods, shift: int) -> Periods:
    return replace(origins, starts=[start + shift for start in origins.starts])


def _can_move(origins: Periods, shift: int) -> bool:
    """FY2025 may start in 2024, but 2025/26 may not."""
    return (0 if origins.fiscal == "both_years" else -11) <= shift < 12


def _shift(origins: Periods, *gaps: int) -> int:
    """The first that the labels allow. Failing that, the amounts stop whole years from the date."""
    return next((gap for gap in gaps if _can_move(origins, gap)), gaps[0] % 12)


def _noted(origins: Periods, shift: int, evidence: str, remarks: Remarks) -> int:
    start = first_day(max(origins.starts) // 12 * 12 + shift)
    remarks.notes.append(
        f"Each fiscal year starts in {start:%B}, to agree with {evidence}: the newest on {in_words(start)}."
    )
    return shift
