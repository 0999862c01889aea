"""The first sheet: the answer, each live figure beside the run's, the hashes, and how to read the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from portfolios.reports.workbook.estimates import Estimated, Reserved
from portfolios.reports.workbook.functions import ABS, IF, ISNUMBER, ROUND, SUM, added
from portfolios.reports.workbook.methods import Worked
from portfolios.reports.workbook.sheets import Input, Sheet, Stored
from portfolios.reports.workbook.styles import ALARM
from portfolios.reports.workbook.tables import Table
from portfolios.reports.workbook.terms import Term, term_of
from portfolios.reports.workbook.totals import Total
from valuation.contracts.engine import ContractResult
from valuation.documents import Document, sha256
from valuation.formatting import NO_VALUE, Kind
from valuation.inputs import Inputs
from valuation.results import LineResult, Result, Valued
from valuation.review.submission import AnySubmission, BookedBasis

AGREES, DIFFERS = "All agree", "SOME DIFFER"
_OF_A_RATE = (12, 1e-9)


@dataclass(frozen=True)
class Compared:
    """`how` says what kind of figure the workbook's is, where it is not purely a formula."""

    label: str
    live: Term | Stored | None
    stored: float | None
    how: str = ""
    kind: Kind = "amount"


def _margin(label: str, worked: Worked | None, stored: float | None) -> Compared:
    if worked is None:
        return Compared(label, None, stored, "It has no value in this run")
    if worked.why_stored:
        return Compared(label, Stored(stored), stored, worked.why_stored)
    return Compared(label, worked.cell, stored)


def _best_estimates(total: Total, stored: Valued) -> list[Compared]:
    return [
        Compared("Undiscounted best estimate", total.undiscounted, stored.undiscounted),
        Compared("Discounted best estimate", total.discounted, stored.discounted),
    ]


def _of_triangles(name: str, side: Reserved | None, stored: LineResult | None) -> Iterator[Compared]:
    if side is None or stored is None or stored.reserve is None:
        return
    origins = stored.reserve.origins
    for row, share in side.shares.items():
        yield Compared(f"{name} earned share of {origins[row].origin}", share, origins[row].earned_share, kind="rate")
    yield Compared(f"{name} reserve", side.unpaid, stored.reserve.total)
    if side.ibnr:
        yield Compared(f"{name} IBNR", side.ibnr, sum(origin.ibnr or 0.0 for origin in origins))


class Comparison:
    """Tables of live and stored figures, under one verdict. They agree while they are within `tolerance`."""

    def __init__(self, sheet: Sheet, decimals: int, tolerance: float) -> None:
        self.sheet, self.decimals, self.tolerance = sheet, decimals, tolerance
        self._differing: list[Term] = []

    def make_room(self) -> None:
        """For the verdict, which `conclude` writes."""
        self._verdict = self.sheet.figure("This workbook's figures against the run's", None)

    def answer(self, basis: BookedBasis, total: Total, submitted: bool) -> None:
        """In the words of the basis's regime."""
        booking, words = basis.booking, basis.words
        rows = [
            Compared("Undiscounted best estimate", total.undiscounted, booking.undiscounted),
            Compared(words.best_estimate, total.discounted, booking.best_estimate),
            _margin(f"{words.margin}: {booking.label}", total.margins.get(booking.method), booking.calculated),
        ]
        booked = f"Booked {words.margin.lower()}"
        if booking.override:
            rows += [Compared(f"{booked}: an override", Stored(booking.amount), booking.amount, "Value: an override")]
        elif submitted:
            rows += [replace(rows[-1], label=booked)]
        title = f"{basis.name or 'The answer'}, {booking.side} of reinsurance"
        table = self._table(title, [*(row.label for row in rows), words.total])
        cells = [self._row(table, place, row) for place, row in enumerate(rows)]
        self._row(table, len(rows), Compared(words.total, cells[1] + cells[-1], booking.fair_value))
        self._count(table)
        if booking.override:
            self.sheet.note(f"The {words.margin.lower()} is overridden. Rationale: {booking.override.reason}", "alert")

    def figures(self, inputs: Inputs, title: str, total: Total, stored: Valued) -> None:
        rows = _best_estimates(total, stored) + [
            _margin(method.label, total.margins.get(key), stored.margins[key].margin)
            for key, method in inputs.methods.items()
        ]
        self.rows(title, rows, stored if isinstance(stored, LineResult) else None)

    def reserves(self, estimate: Estimated, line: LineResult) -> None:
        rows = [*_of_triangles("Gross", estimate.gross, line), *_of_triangles("Net", estimate.net, line.net)]
        if rows:
            self.rows(f"{line.name}: claims incurred, before adjustments", rows, line)

    def rows(self, title: str, rows: list[Compared], line: LineResult | None = None) -> None:
        """With a `line`, the amounts are in its currency."""
        note = self.sheet.book.amounts_in(line.currency) if line and line.currency else ""
        table = self._table(title, [row.label for row in rows], note)
        for place, row in enumerate(rows):
            self._row(table, place, row, line.exchange_rate if line else 1.0)
        self._count(table)

    def _table(self, title: str, labels: list[str], note: str = "") -> Table:
        self.sheet.section(title, note)
        table = Table(self.sheet, "Figure", labels)
        for heading in ("This workbook", "The run", "Difference", "Agrees", "", ""):
            table.head(heading)
        return table

    def _row(self, table: Table, place: int, row: Compared, exchange_rate: float = 1.0) -> Term:
        live = table.put(place, 0, NO_VALUE if row.live is None else row.live, row.kind)
        stored, how = table.put(place, 1, Stored(row.stored), row.kind), row.how
        if isinstance(row.live, Term):
            of_an_amount = (self.decimals + 4, float(f"{self.tolerance / exchange_rate:.0e}"))
            decimals, tolerance = of_an_amount if row.kind == "amount" else _OF_A_RATE
            gap = table.put(place, 2, ROUND(live - stored, decimals), row.kind)
            differs = IF(ISNUMBER(gap), IF(ABS(gap) > tolerance, 1, 0), 1)
            self.sheet.put(gap.row, gap.column + 1, differs, "count", "check")
            how = "Formulas, resting on a value" if live.on_stored else "Formulas"
        self.sheet.prose(table.top + place, 5, f"  {how}", "note")
        return live

    def _count(self, table: Table) -> None:
        self._differing.append(SUM(table.down(3)))
        self._alarm(table.top, table.top + len(table.labels) - 1, 4, 1)

    def conclude(self) -> None:
        row, verdict = self._verdict.row, IF(added(self._differing) > 0, DIFFERS, AGREES)
        self.sheet.put(row, 1, verdict if self._differing else NO_VALUE, "text", "verdict")
        self._alarm(row, row, 1, f'"{DIFFERS}"')

    def _alarm(self, top: int, bottom: int, column: int, value: object) -> None:
        rule = {"type": "cell", "criteria": "==", "value": value, "format": self.sheet.book.file.add_format(ALARM)}
        self.sheet.page.conditional_format(top, column, bottom, column, rule)


def hashes(sheet: Sheet, inputs: Document, result: Result | ContractResult, submission: AnySubmission | None) -> None:
    sheet.section("Hashes", "SHA-256, of the documents that this workbook was made from.")
    sheet.fact("Inputs", submission.input_hash if submission else sha256(inputs.canonical_json()))
    sheet.fact("Result", submission.result_hash if submission else sha256(result.canonical_json()))
    if submission:
        sheet.fact("Submission", sha256(submission.canonical_json()))
    sheet.fact("Engine version", result.engine_version)


def legend(sheet: Sheet) -> None:
    sheet.section("Legend")
    sheet.figure("Input", Input(1234), note="Change it, and the formulas follow.")
    sheet.figure("Formula", term_of(1000) + 234, note="It is calculated in this workbook.")
    sheet.figure(
        "Value", Stored(1234), note="Copied from the run, as simulations and Mack's errors are. It follows nothing."
    )
    sheet.figure("Layout", 1234, note="Ages, times and constants, on which the formulas were laid out. Leave them.")
    unknown = sheet.figure(
        "Unknown", None, note="A past cell with no amount. Filling it does not bring it into the formulas."
    )
    sheet.page.write_blank(unknown.row, unknown.column, None, sheet.book.styles.of("unknown"))


def warnings(sheet: Sheet, found: Sequence[str]) -> None:
    if found:
        sheet.section("The run's warnings")
    for warning in dict.fromkeys(found):
        sheet.note(warning, "words")


def contents(sheet: Sheet) -> None:
    sheet.section("Sheets")
    for other in sheet.book.sheets[1:]:
        sheet.fact("", other.title)
        sheet.page.write_url(sheet.row - 1, 0, f"internal:{other.prefix}A1", sheet.book.styles.of("link"), other.name)
