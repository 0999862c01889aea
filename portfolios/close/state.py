"""Where a valuation stands between its data and its sign-off."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import Min, OuterRef, Subquery

from portfolios.books.models import DataVersion, Portfolio
from portfolios.review.models import Submission, SubmissionQuerySet
from portfolios.runs.bookings import RunBooking, position_of, run_booking
from portfolios.runs.models import LineChoices, Run, RunQuerySet, Valuation
from portfolios.runs.named_data import held_corrections, line_choices
from portfolios.runs.newer_data import Offer, newer_data
from portfolios.runs.next_quarter import typed_diagonals
from portfolios.runs.problems import problems
from portfolios.runs.reminders import needs_a_look
from portfolios.runs.requirements import Problem
from portfolios.runs.selectors import is_out_of_date
from valuation.exhibits.close import Position


@dataclass(frozen=True)
class Close:
    """The valuation may be a draft that has yet to be saved. Each fact is looked up once, when it is asked for."""

    valuation: Valuation

    @property
    def portfolio(self) -> Portfolio:
        return self.valuation.portfolio

    @cached_property
    def lines(self) -> list[LineChoices]:
        return line_choices(self.valuation)

    @property
    def has_data(self) -> bool:
        return any(stored.can_be_valued for stored in self.lines) or bool(self.offers)

    @cached_property
    def last_requested(self) -> Run | None:
        return self._runs().filter(date=self.valuation.date).light().first()

    @property
    def under_way(self) -> Run | None:
        return self.last_requested if self.last_requested and self.last_requested.under_way else None

    @cached_property
    def newest(self) -> Run | None:
        """The run that finished last."""
        return self._own(self._runs().filter(date=self.valuation.date).finished().defer("result_json").first())

    @cached_property
    def submissions(self) -> list[Submission]:
        """Newest first."""
        return list(self._submissions().filter(date=self.valuation.date))

    def in_state(self, state: str) -> Submission | None:
        return next((each for each in self.submissions if each.state == state), None)

    @cached_property
    def booking(self) -> RunBooking:
        return run_booking(self.newest) if self.newest else RunBooking(())

    @cached_property
    def submission(self) -> Submission | None:
        """The one, waiting or signed, that books the figures of the newest run."""
        return next((each for each in self.submissions if each.pk == self.booking.submission), None)

    @cached_property
    def run(self) -> Run | None:
        """The one whose figures are shown."""
        if self.submission and self.newest and self.submission.run_id != self.newest.pk:
            return self._own(self.submission.run)
        return self.newest

    @cached_property
    def is_out_of_date(self) -> bool:
        return self.newest is not None and is_out_of_date(self.newest)

    @property
    def is_calculated(self) -> bool:
        return self.newest is not None and not self.is_out_of_date

    @cached_property
    def problems(self) -> list[Problem]:
        """Finding them projects every line, and a run of the same inputs has shown that there are none."""
        return [] if self.under_way or self.is_calculated else problems(self.valuation)

    @cached_property
    def reminders(self) -> list[Problem]:
        return [] if self.under_way or self.submission else needs_a_look(self.valuation)

    @cached_property
    def offers(self) -> list[Offer]:
        return newer_data(self.valuation) if self.valuation.pk and not self.under_way else []

    @property
    def has_typed_diagonals(self) -> bool:
        return bool(typed_diagonals(self.valuation, self.lines))

    @cached_property
    def is_corrected(self) -> bool:
        """Whether the data for this date have been saved again since it was signed."""
        return any(held_corrections(self.valuation, self.lines).values())

    @cached_property
    def valuations(self) -> list[Valuation]:
        """All the portfolio's, latest first."""
        return list(self.portfolio.valuations.only("date", "portfolio"))

    @property
    def later(self) -> Valuation | None:
        return next((each for each in self.valuations[:1] if each.date > self.valuation.date), None)

    @cached_property
    def later_data(self) -> date | None:
        """The next date for which there are data, unless an earlier file has been put in their place."""
        versions = DataVersion.objects.filter(line__portfolio=self.portfolio, line__archived=False)
        standing = versions.filter(line=OuterRef("line"), kind=OuterRef("kind"), restatement=False)
        later = versions.filter(as_at__gt=self.valuation.date, as_at__lte=Subquery(standing.values("as_at")[:1]))
        return later.aggregate(day=Min("as_at"))["day"]

    @cached_property
    def signed_before(self) -> Submission | None:
        return self._submissions().standing().filter(date__lt=self.valuation.date).first()

    @cached_property
    def now(self) -> Position | None:
        return position_of(self.run, self.booking.bases) if self.run else None

    @cached_property
    def before(self) -> Position | None:
        """What stands signed before this date, or else what was last calculated, if it is in the same money."""
        if signed := self.signed_before:
            run: Run | None = Run.objects.defer("result_json").get(pk=signed.run_id)
        else:
            earlier = self.portfolio.runs.all().of_reserves().finished().filter(date__lt=self.valuation.date)
            run = earlier.defer("result_json").order_by("-date", "-number").first()
        if run is None or self.run is None or run.money != self.run.money:
            return None
        return position_of(run, (signed.of_reserves if signed and signed.of_reserves else run_booking(run)).bases)

    def _runs(self) -> RunQuerySet:
        return Run.objects.of_reserves().filter(valuation=self.valuation.pk or 0)

    def _submissions(self) -> SubmissionQuerySet:
        return Submission.objects.with_state().filter(portfolio=self.portfolio, run__contract=None)

    def _own(self, run: Run | None) -> Run | None:
        if run:
            run.portfolio, run.valuation = self.portfolio, self.valuation
        return run
