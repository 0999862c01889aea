"""One triangle's records as amounts by origin and age."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity, InputError
from valuation.periods import MOST_PERIODS, in_words, months_before, months_ended
from valuation.reading.assembling.meaning import BASES, MOST_FALLS, settle_basis, stated_basis, steps_and_falls
from valuation.reading.assembling.observations import nonzero
from valuation.reading.records import words
from valuation.reading.records.amounts import Amounts
from valuation.reading.records.columns import Column, Indices, distinct, grouped
from valuation.reading.records.timeline import Timeline
from valuation.reading.results import Remarks
from valuation.reserving.triangle import Basis

_BASES = BASES | {"incremental": "Incremental: the rows are summed"}


@dataclass(frozen=True)
class Summed:
    """`amounts` are NaN where unknown or future. The `basis` is None where the assembly is left to settle it.

    Where the records are claims' totals to date, `earlier` is the place of the one before each, or −1.
    """

    starts: Indices
    ages: Indices
    amounts: Floats
    basis: Basis | None
    earlier: Indices | None = None


@dataclass(frozen=True)
class Records:
    """The records of one triangle, as places in the table."""

    at: Indices
    timeline: Timeline
    amounts: Amounts
    claim: Column | None
    headings: list[str]

    def summed(self, remarks: Remarks) -> Summed:
        timeline, given = self.timeline, self.timeline.options.basis
        starts, rows = _ranked(timeline.starts[self.at])
        ages, columns = _ranked(timeline.ages[self.at])
        _refuse_too_many(len(starts), len(ages))
        places, numbers = rows * len(ages) + columns, self.amounts.numbers[self.at]
        held = np.bincount(places, minlength=len(starts) * len(ages)).reshape(len(starts), len(ages))
        listed = timeline.scattered or bool(held.max() > 1)
        earlier = None
        if listed and (given or stated_basis(self.headings)) == "cumulative":
            earlier = self._earlier_totals(places, numbers, remarks)
            numbers = numbers - np.where(earlier < 0, 0, numbers[earlier])
        elif listed:
            numbers = self._as_increments(places, numbers, held, remarks)
        amounts = np.where(held, np.bincount(places, numbers, held.size).reshape(held.shape), np.nan)
        dates = starts[:, None] + ages
        latest = int(dates[nonzero(amounts)].max(initial=dates[-1, 0]))
        left_out = bool(((held == 0) & (dates <= latest)).any()) or len(set(np.diff(ages).tolist())) > 1
        if not listed and not left_out:
            return Summed(starts, ages, amounts, given)
        if not listed and settle_basis(amounts, self.headings, given, remarks) == "cumulative":
            return Summed(starts, ages, amounts, "cumulative")
        if listed:
            self._doubt_rising_sums(amounts, remarks)
            self._warn_of_late_start(starts, dates[held > 0], remarks)
        return self._with_zeros(Summed(starts, ages, amounts, "incremental", earlier), held, latest, listed, remarks)

    def _with_zeros(self, found: Summed, held: Indices, latest: int, listed: bool, remarks: Remarks) -> Summed:
        """A period of incremental data that has no row had no payments."""
        step, first, day = self.timeline.step, int(found.ages[0]), self.timeline.options.valuation_date
        if listed:
            first = (first - 1) % step + 1 if self.timeline.development.dated or first % step == 0 else first
            latest = months_ended(day) if day and self.timeline.late.any() else latest
        ages = np.union1d(found.ages, np.arange(first, latest - found.starts[0] + 1, step))
        _refuse_too_many(len(found.starts), len(ages))
        amounts = np.where(found.starts[:, None] + ages <= latest, 0.0, np.nan)
        columns = np.searchsorted(ages, found.ages)
        amounts[:, columns] = np.where(held, found.amounts, amounts[:, columns])
        remarks.notes.append("A period with no row was read as zero, up to the latest diagonal.")
        return replace(found, ages=ages, amounts=amounts)

    def _as_increments(self, places: Indices, numbers: Floats, held: Indices, remarks: Remarks) -> Floats:
        if not (self.timeline.options.basis or stated_basis(self.headings)):
            self._ask_if_totals(places, numbers, held)
        if (blank := np.isnan(numbers)).any():
            remarks.warnings.append(
                f"{self.amounts.column.holding(self.at[blank][0])}. "
                f"Transactions with no amount, {int(blank.sum()):,} in all, add nothing to their periods."
            )
        text = f"The {len(numbers):,} rows are transactions: they were taken as incremental, and summed."
        remarks.infer(text, "basis", "incremental", _BASES)
        return np.nan_to_num(numbers)

    def _ask_if_totals(self, places: Indices, numbers: Floats, held: Indices) -> None:
        """Summing totals to date, for a row entered twice or in a claim's valuations, would overstate them."""
        development = self.timeline.development
        if words.VALUATION.found_in(development.column.heading) and (self.claim or self.timeline.scattered):
            question = "The rows are dated by valuation. Are their amounts cumulative or incremental?"
        elif words.TO_DATE.found_in(self.amounts.column.heading):
            question = f"Column “{self.amounts.column.name}” names totals to date. Are they cumulative or incremental?"
        elif self.claim and not development.scattered and self._follows_claims(self.claim, places, numbers):
            question = "The rows seem to give each claim's total to date. Are the amounts cumulative or incremental?"
        elif not self.timeline.scattered and not self.claim and 5 * (held > 1).sum() < (held > 0).sum():
            cells = np.full(held.size, np.nan)
            cells[places] = numbers
            steps, falls = steps_and_falls(cells.reshape(held.shape))
            if falls >= MOST_FALLS * steps:
                return
            question = f"{self._twice(places)}, yet the amounts rise as totals do. Are they cumulative or incremental?"
        else:
            return
        raise Ambiguity(question, "basis", _BASES, "Give --cumulative or --incremental.")

    def _follows_claims(self, claim: Column, places: Indices, numbers: Floats) -> bool:
        """Whether each claim's amounts hardly ever fall."""
        claims = claim.names[1][self.at]
        order = np.lexsort((places, claims))
        changes = np.diff(numbers[order])[(np.diff(claims[order]) == 0) & (np.diff(places[order]) > 0)]
        return len(changes) > 9 and 20 * int((changes < 0).sum()) < int((changes > 0).sum())

    def _earlier_totals(self, places: Indices, numbers: Floats, remarks: Remarks) -> Indices:
        """Each record's last of the same claim. A claim that leaves the list keeps its last total."""
        if self.claim is None:
            cause = self._twice(places) if distinct([places]) < len(places) else "The rows are transactions"
            raise InputError(
                f"{cause}, and cumulative amounts cannot be summed. Remove a row, choose a line with --where, "
                "or give --incremental."
            )
        development = self.timeline.development
        claims = grouped([self.claim.names[1][self.at], self.timeline.starts[self.at]], len(places))
        days = development.ordinals()[self.at] if development.days else places
        if distinct([claims, days]) < len(claims):
            raise InputError(f"{self._twice(grouped([claims, days], len(days)))} of one claim. Choose with --where.")
        if (blank := np.isnan(numbers)).any():
            raise InputError(f"{self.amounts.column.holding(self.at[blank][0])}, so that claim's total is unknown.")
        order = np.lexsort((days, claims))
        earlier = np.empty_like(order)
        earlier[order] = np.where(np.diff(claims[order], prepend=-1), -1, np.roll(order, 1))
        remarks.notes.append("The amounts are totals to date for each claim. Their changes were summed.")
        return earlier

    def _twice(self, places: Indices) -> str:
        first, second = self.at[places == places[np.bincount(places)[places] > 1][0]][:2]
        timeline, top = self.timeline, self.amounts.column.first_row + 1
        origin = timeline.names[int(timeline.starts[first])]
        return f"Rows {top + first} and {top + second} both hold origin {origin} at age {timeline.ages[first]}"

    def _doubt_rising_sums(self, amounts: Floats, remarks: Remarks) -> None:
        steps, falls = steps_and_falls(amounts)
        if (
            steps > 5
            and falls < MOST_FALLS * steps
            and not (self.timeline.options.basis or stated_basis(self.headings))
        ):
            remarks.warnings.append(
                "The rows were summed as increments, yet the sums rise with age as totals do. "
                "If the table holds a cumulative triangle twice, or several with no names, the amounts are overstated."
            )

    def _warn_of_late_start(self, starts: Indices, dates: Indices, remarks: Remarks) -> None:
        timeline = self.timeline
        months = timeline.periods.months
        if len(starts) > 2 and dates.min() > starts[1] + max(months, 12):
            remarks.warnings.append(
                "The payments start well after the oldest losses. If earlier ones are missing from the file, "
                "the oldest origins are understated."
            )
        if timeline.origin.scattered and len(starts) > 1:
            places = np.unique(timeline.origin.places[self.at]).tolist()
            days = sorted(timeline.origin.days[place] for place in places)
            missed = months_before(days[0]) - int(starts[0])
            # With few claims, a late first loss is chance.
            if missed >= max(months // 4, 1) and missed * len(days) > 3 * (starts[-1] + months - starts[0]):
                remarks.warnings.append(
                    f"Origin {timeline.names[int(starts[0])]} looks like a partial {timeline.periods.grain}: "
                    f"its first loss is on {in_words(days[0])}."
                )


def _ranked(months: Indices) -> tuple[Indices, Indices]:
    """The distinct month counts in order, and each one's place among them, without the cost of a sort."""
    lowest = months.min()
    present = np.flatnonzero(np.bincount(months - lowest)) + lowest
    return present, present.searchsorted(months)


def _refuse_too_many(origins: int, ages: int) -> None:
    if max(origins, ages) > MOST_PERIODS:
        raise InputError(
            f"The table has {origins:,} origins and {ages:,} ages, and the limit is {MOST_PERIODS} of each. "
            "Look for a mistyped date, or give a coarser --grain."
        )
