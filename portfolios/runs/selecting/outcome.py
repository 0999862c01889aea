"""What a line's draft choices give, as the pages that edit them show it."""

from dataclasses import dataclass
from functools import cached_property

from portfolios.runs.models import LineChoices
from portfolios.runs.selecting.previews import LastPeriod, Preview, lacks_curve, last_period, preview
from valuation.errors import InputError
from valuation.exhibits import reserves
from valuation.exhibits.tables import Table
from valuation.exhibits.totals import curve_name
from valuation.formatting import decimals_for, difference
from valuation.reserving.report import Reserve
from valuation.results import LineResult


@dataclass(frozen=True)
class Outcome:
    """What the `trial` choices give, beside the `stored` ones and the last period's. The `net` side may lead."""

    stored: LineChoices
    trial: LineChoices
    net: bool

    @cached_property
    def _tried(self) -> Preview | str:
        return _preview_or_error(self.trial)

    @property
    def preview(self) -> Preview | None:
        return None if isinstance(self._tried, str) else self._tried

    @property
    def error(self) -> str:
        return self._tried if isinstance(self._tried, str) else ""

    @property
    def result(self) -> LineResult | None:
        return self._side(self.preview.result) if self.preview else None

    @property
    def reserve(self) -> Reserve | None:
        return self.result.reserve if self.result else None

    @property
    def side(self) -> str:
        """Words to follow a figure's name, if the line has reinsurance."""
        if self.preview is None or self.preview.result.net is None:
            return ""
        return ", net" if self.net else ", gross"

    @property
    def ceded(self) -> float | None:
        gross = self.preview and self.preview.result
        return difference(gross.undiscounted, gross.net.undiscounted) if gross and gross.net else None

    @property
    def curve(self) -> str:
        return curve_name(self.preview.inputs, self.preview.line.currency) if self.preview else ""

    @property
    def lacks_curve(self) -> bool:
        return lacks_curve(self.stored)

    @cached_property
    def warnings(self) -> list[str]:
        """Of both sides, since a gross choice moves the net."""
        if self.preview is None:
            return []
        gross = self.preview.result
        net = [f"Net: {text}" for text in gross.net.warnings if text not in gross.warnings] if gross.net else []
        return [*gross.warnings, *net]

    @property
    def unsaved(self) -> bool:
        return (self.trial.choices, self.trial.pattern) != (self.stored.choices, self.stored.pattern)

    @cached_property
    def change(self) -> float | None:
        """Of the undiscounted best estimate, since the choices were saved."""
        saved = _preview_or_error(self.stored)
        if isinstance(saved, str) or self.result is None:
            return None
        return difference(self.result.undiscounted, self._side(saved.result).undiscounted)

    @cached_property
    def last_period(self) -> LastPeriod | None:
        return last_period(self.stored)

    @property
    def last_result(self) -> LineResult | None:
        if self.last_period is None:
            return None
        return self.last_period.result.net if self.net else self.last_period.result

    @property
    def last_money(self) -> str:
        """Words to follow the last period's date, if its amounts are in another currency or unit."""
        last = self.last_period
        return f", in {last.money}" if last and last.money != self.stored.money else ""

    @cached_property
    def decimals(self) -> int:
        chosen, result = self.stored.line.portfolio.decimals, self.preview and self.preview.result
        size = (result.reserve.latest if result.reserve else result.undiscounted) if result else None
        return decimals_for(size or 0.0) if chosen is None else chosen

    def bridge(self) -> Table | None:
        result = self.preview and self.preview.result
        return reserves.bridge(result, result.net, self.decimals) if result and result.bridge else None

    def by_side(self) -> Table | None:
        shown = self.preview
        return reserves.gross_ceded_net_by_origin(shown.line, shown.result, self.decimals) if shown else None

    def by_origin(self) -> Table | None:
        if self.preview is None or self.reserve is None:
            return None
        return reserves.of_side(reserves.by_origin(self.reserve, self.decimals), self.preview.line, self.net)

    def mack_errors(self) -> list[Table]:
        if self.preview is None or self.reserve is None:
            return []
        tables = reserves.mack_errors(self.reserve, self.decimals)
        return [reserves.of_side(table, self.preview.line, self.net) for table in tables]

    def _side(self, result: LineResult) -> LineResult:
        return (self.net and result.net) or result


def _preview_or_error(stored: LineChoices) -> Preview | str:
    try:
        return preview(stored)
    except InputError as error:
        return str(error)
