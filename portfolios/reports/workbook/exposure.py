"""Each origin's earned share, and its premium earned to date."""

import math
from dataclasses import dataclass

import numpy as np

from portfolios.reports.workbook.following import ByOrigin
from portfolios.reports.workbook.functions import AND, IF, ISNUMBER, MAX, MIN, NONE, ONE, added, given_or
from portfolios.reports.workbook.sheets import Cell, Content, Input, Section, Sheet
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term
from portfolios.reports.workbook.triangles import Amounts, as_entered
from valuation.periods import MONTHS_IN
from valuation.reserving.earning import PREMIUM_KINDS, SHARE_SOURCES
from valuation.reserving.exposure import POLICY_MONTHS, Exposure


@dataclass(frozen=True)
class Earned:
    """`shares` has, by row, the origins that are still earning or have a typed share. The rest are whole.

    Premiums are as `read` from the data, as `typed`, and earned `to_date`.
    """

    shares: dict[int, Cell]
    read: ByOrigin
    typed: ByOrigin
    to_date: ByOrigin


def earned(section: Section, exposure: Exposure, gross: Earned | None, follows: bool) -> Earned:
    """The `exposure` gives only the layout: where each share comes from, and which kind each premium is."""
    has_premium, nothing = not np.isnan(exposure.given).all(), [None] * len(exposure.given)
    if not has_premium and not any(exposure.sources):
        return Earned({}, nothing, nothing, nothing)
    sheet = section.sheet("exposure", "earned shares and premium")
    premium = as_entered(sheet, exposure.premium) if exposure.premium else None
    shares = _shares(sheet, exposure, premium, gross) if any(exposure.sources) else {}
    if not has_premium:
        return Earned(shares, nothing, nothing, nothing)
    return _premiums(sheet, exposure, premium, shares, gross if follows else None)


def _shares(sheet: Sheet, exposure: Exposure, premium: Amounts | None, gross: Earned | None) -> dict[int, Cell]:
    sheet.section(
        "Earned shares",
        "By premium, the share is what the earlier origins had earned at this age ÷ what they earned in all. "
        "A typed share replaces the one that is worked out.",
    )
    rows = [row for row, source in enumerate(exposure.sources) if source]
    table = Table(sheet, "Origin", [exposure.triangle.origins[row] for row in rows])
    ages = table.add("Age in months", exposure.ages[rows].tolist(), "count")
    sources = [exposure.worked_out(row)[1] for row in rows]
    worked: list[Term] = [
        gross.shares[row] if gross and source == "gross" else _by_time(exposure, age) if source else ONE
        for row, source, age in zip(rows, sources, ages, strict=True)
    ]
    if premium and "premium" in sources:
        at_age, in_all = table.head("Premium at this age"), table.head("Premium in all")
        for place, row in enumerate(rows):
            if sources[place] == "premium":
                so_far, whole = _premium_sums(exposure, premium, row)
                worked[place] = MIN(table.put(place, at_age, so_far) / table.put(place, in_all, whole), 1)
    usual = table.add("Worked out", worked, "rate")
    typed_shares = exposure.earning.shares if exposure.earning else {}
    typed = table.add("Typed share", (Input(typed_shares.get(label.value)) for label in table.labels), "rate")
    shares = table.add("Earned share, e", map(given_or, typed, usual), "rate")
    for label, source in zip(table.labels, sources, strict=True):
        sheet.note(f"{label.value}: {SHARE_SOURCES[source] if source else 'It has ended'}.")
    return dict(zip(rows, shares, strict=True))


def _premium_sums(exposure: Exposure, premium: Amounts, row: int) -> tuple[Term, Term]:
    """At this origin's age and once wholly earned, over the origins that have both."""
    assert exposure.premium, "A share by premium has a premium triangle."
    ages = exposure.premium.ages
    now = ages.index(int(exposure.ages[row]))
    end = next(column for column, age in enumerate(ages) if age >= exposure.months_to_earn)
    known = [cells for cells in premium.rows if now in cells and end in cells]
    return added(cells[now] for cells in known), added(cells[end] for cells in known)


def _by_time(exposure: Exposure, age: Cell) -> Term:
    length = MONTHS_IN[exposure.triangle.grain]
    months = _months_earned(age) - _months_earned(MAX(age - length, 0)) if exposure.underwriting else age
    return MIN(months / length, 1)


def _months_earned(months: Term) -> Term:
    """Of annual policies that are written at one unit a month."""
    return IF(months < POLICY_MONTHS, months**2 / (2 * POLICY_MONTHS), months - POLICY_MONTHS / 2)


def _premiums(
    sheet: Sheet, exposure: Exposure, premium: Amounts | None, shares: dict[int, Cell], gross: Earned | None
) -> Earned:
    sheet.section("Premiums", "A typed premium replaces the data's. A whole period's is multiplied by e, once.")
    origins = exposure.triangle.origins
    table = Table(sheet, "Origin", origins)
    read = table.add("In the data", (_read(exposure, premium, row) for row in range(len(origins))))
    typed = table.add("Typed premium", (_typed(exposure, row, cell, gross) for row, cell in enumerate(read)))
    to_date: list[Term | str] = [given_or(own, given_or(usual, NONE)) for own, usual in zip(typed, read, strict=True)]
    for row, share in shares.items():
        if exposure.premium_in_doubt[row]:
            to_date[row] = NONE
            sheet.note(f"{origins[row]}: The data do not show whether its premium is earned to date.")
        elif kind := exposure.premium_kinds[row]:
            if kind == "whole_period":
                to_date[row] = given_or(typed[row], read[row]) * share
            sheet.note(f"{origins[row]}: {PREMIUM_KINDS[kind]}.")
    known = [None if cell.value is None else cell for cell in read]
    return Earned(shares, known, typed, table.add("Earned to date", to_date))


def _read(exposure: Exposure, premium: Amounts | None, row: int) -> Content:
    if math.isnan(amount := float(exposure.read[row])):
        return None
    if premium is None or exposure.premium is None:
        return Input(amount)
    cells = premium.rows[exposure.premium.starts.index(exposure.triangle.starts[row])]
    return cells[max(cells)]


def _typed(exposure: Exposure, row: int, read: Cell, gross: Earned | None) -> Content:
    """A premium that is typed gross is ceded as the premium in the data is."""
    if gross is None:
        return Input(None if math.isnan(amount := float(exposure.typed[row])) else amount)
    manual, whole = gross.typed[row], gross.read[row]
    if manual is None or whole is None or read.value is None:
        return None
    return IF(AND(ISNUMBER(manual), whole > 0), IF(read < 0, NONE, manual * read / whole), NONE)
