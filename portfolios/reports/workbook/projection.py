"""One side of a line, from its triangles to each origin's reserve."""

from dataclasses import dataclass

from portfolios.reports.workbook.development import Developed, developed, triangle_sheet
from portfolios.reports.workbook.exposure import Earned, earned
from portfolios.reports.workbook.following import ByOrigin, Selected, net_to_gross
from portfolios.reports.workbook.functions import IF, ISNUMBER, NONE, ZERO
from portfolios.reports.workbook.reserves import Reserves, reserves_of
from portfolios.reports.workbook.sheets import Content, Input, Section, Sheet
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.triangles import as_entered, in_proportion
from portfolios.reports.workbook.ultimates import Choices, Chosen
from valuation.reserving.adjustments import NET_METHODS, Reinsurance
from valuation.reserving.projection import Projection
from valuation.reserving.report import Reserve


@dataclass(frozen=True)
class Data:
    """A side's triangles and exposure. The `layout` is the engine's, from which no calculated figure is taken."""

    layout: Projection
    ladders: dict[str, Developed]
    earned: Earned
    selected: Selected

    @property
    def lead(self) -> Developed:
        return self.ladders[self.layout.lead.triangle.measure]

    @property
    def origins(self) -> tuple[str, ...]:
        return self.layout.lead.triangle.origins

    def latest(self, measure: str) -> ByOrigin:
        development = self.ladders[measure]
        return [None if row is None else development.latest[row] for row in development.rows_of(self.layout.lead)]

    def whole_ultimates(self, measure: str) -> ByOrigin:
        development = self.ladders[measure]
        rows = development.rows_of(self.layout.lead)
        return [None if row is None else development.latest[row] * development.factor(row) for row in rows]


@dataclass(frozen=True)
class Side:
    data: Data
    reserves: Reserves


def gross_side(section: Section, layout: Projection, stored: Reserve) -> Side:
    selected = Selected()
    data = Data(layout, _ladders(section, layout, selected), earned(section, layout.exposure, None, False), selected)
    sheet = _reserve_sheet(section)
    return _side(sheet, data, _on_own_choices(sheet, data), stored)


def net_side(section: Section, layout: Projection, stored: Reserve, gross: Side, reinsurance: Reinsurance) -> Side:
    method = reinsurance.net_method
    follows = method != "own_selections"
    selected = Selected(gross.data.selected if follows else None)
    lacks_paid = layout.has_payments and reinsurance.net is not None and reinsurance.net.triangle.measure != "paid"
    ladders = _ladders(section, layout, selected, gross.data if lacks_paid else None)
    exposure = earned(section, layout.exposure, gross.data.earned, method == "follows_gross")
    data, sheet = Data(layout, ladders, exposure, selected), _reserve_sheet(section)
    sheet.note(f"{NET_METHODS[method]}.")
    choose = {
        "own_selections": lambda: _on_own_choices(sheet, data),
        "follows_gross": lambda: _following(sheet, data, gross),
        "net_to_gross_ratio": lambda: _by_ratio(sheet, data, gross),
    }[method]
    return _side(sheet, data, choose(), stored)


def _reserve_sheet(section: Section) -> Sheet:
    return section.sheet("reserve", "ultimates and reserves")


def _side(sheet: Sheet, data: Data, chosen: Chosen | None, stored: Reserve) -> Side:
    return Side(data, reserves_of(sheet, data.lead, data.ladders.get("incurred"), chosen, stored))


def _ladders(
    section: Section, layout: Projection, selected: Selected, gross: Data | None = None
) -> dict[str, Developed]:
    """With `gross`, the net has no paid triangle, and takes that one's in the proportion of the incurred."""
    ladders = {measure: ladder for measure in ("paid", "incurred") if (ladder := layout.ultimates.ladder(measure))}
    sheets = {measure: triangle_sheet(section, measure) for measure in ladders}
    found = {
        measure: developed(sheets[measure], ladder, as_entered(sheets[measure], ladder.triangle), selected)
        for measure, ladder in ladders.items()
        if not (gross and measure == "paid")
    }
    if gross:
        sheet, paid = sheets["paid"], ladders["paid"]
        pair = (found["incurred"].latest, gross.latest("incurred"))
        ratios = net_to_gross(sheet, gross.origins, {"incurred": pair})
        found["paid"] = developed(
            sheet, paid, in_proportion(sheet, paid.triangle, gross.lead.amounts, ratios), selected
        )
    return found


def _is_plain(data: Data) -> bool:
    return bool(data.layout.ultimates.on_lead_ladder.all()) and not data.earned.shares


def _choices(sheet: Sheet, data: Data) -> Choices:
    return Choices(sheet, data.layout.ultimates, data.ladders, data.earned, data.selected)


def _on_own_choices(sheet: Sheet, data: Data) -> Chosen | None:
    """None where every origin is whole and on its own triangle's chain ladder."""
    if _is_plain(data):
        return None
    typed = [Input(own.ultimate.amount if own.ultimate else None) for own in data.layout.ultimates.choices]
    return _choices(sheet, data).chosen(typed)


def _shared(net: Data, gross: Data, *measures: str) -> list[str]:
    return [measure for measure in measures if measure in net.ladders and measure in gross.ladders]


def _following(sheet: Sheet, net: Data, gross: Side) -> Chosen | None:
    """An ultimate that is typed gross, or whose method lacks net data, is the gross one in proportion."""
    if (gross_choices := gross.reserves.chosen) is None:
        return _on_own_choices(sheet, net)
    pairs = {
        f"chain ladder, {measure}": (net.whole_ultimates(measure), gross.data.whole_ultimates(measure))
        for measure in _shared(net, gross.data, "paid", "incurred")
    }
    ratios = net_to_gross(sheet, net.origins, pairs | {"premium": (net.earned.read, gross.data.earned.read)})
    typed: list[Content] = []
    for row, own in enumerate(net.layout.ultimates.choices):
        manual, kept = gross_choices.typed[row], gross.reserves.ultimates[row] * ratios[row]
        typed.append(kept if own.ultimate and manual.value is None else IF(ISNUMBER(manual), kept, NONE))
    return _choices(sheet, net).chosen(typed)


def _by_ratio(sheet: Sheet, net: Data, gross: Side) -> Chosen:
    pairs = {
        measure: (net.latest(measure), gross.data.latest(measure))
        for measure in _shared(net, gross.data, "incurred", "paid")
    }
    ratios = net_to_gross(sheet, net.origins, pairs | {"premium": (net.earned.read, gross.data.earned.read)})
    sheet.section("Ultimates", "The net latest amount, and the gross reserve times the ratio.")
    table = Table(sheet, "Origin", net.origins)
    rows = zip(
        table.add("Latest", net.lead.latest), table.add("Gross reserve", gross.reserves.unpaid), ratios, strict=True
    )
    ultimates = table.add("Ultimate", (latest + unpaid * ratio for latest, unpaid, ratio in rows))
    return Chosen(ultimates, ultimates, [ZERO] * len(ultimates))
