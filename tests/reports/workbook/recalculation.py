"""A workbook as ironcalc, an independent spreadsheet engine, reads and recalculates it."""

from datetime import UTC, date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import ironcalc
from pytest import approx
from python_calamine import CalamineWorkbook

from portfolios.reports.contents import Standing
from portfolios.reports.workbook.book import workbook_of
from portfolios.reports.workbook.summary import AGREES
from valuation.documents import sha256
from valuation.engine import value
from valuation.review.submission import Booking, Submission

LIVE = 2


def submitted(inputs, result, method, net=False, reasons="As last year.", **booking):
    total = result.side(net)[1]
    return Submission(
        portfolio="Motor",
        number=1,
        run_number=3,
        valuation_date=date(2023, 12, 31),
        decimals=0,
        input_hash=sha256(inputs.canonical_json()),
        result_hash=sha256(result.canonical_json()),
        booking=Booking(
            method=method,
            label=inputs.methods[method].label,
            net=net,
            undiscounted=total.undiscounted,
            best_estimate=total.discounted,
            calculated=total.margins[method].margin,
            **booking,
        ),
        reasons=reasons,
        checks=(),
        approvals_needed=1,
        submitted_by="actuary",
        submitted_at=datetime(2024, 1, 15, tzinfo=UTC),
    )


def made(inputs, result=None, submission=None, portfolio="Motor", signed=False):
    standing = Standing(signed="Signed on 15 January 2026 by reviewer." if signed else "")
    return workbook_of(
        inputs, result or value(inputs), submission, portfolio=portfolio, run_number=3, decimals=0, standing=standing
    )


class Recalculated:
    """`cached` holds each sheet's rows as they were written. Rows and columns count from 1."""

    def __init__(self, content):
        with TemporaryDirectory() as folder:
            path = Path(folder, "book.xlsx")
            path.write_bytes(content)
            self.model = ironcalc.load_from_xlsx(str(path))
            with CalamineWorkbook.from_path(path) as book:
                self.cached = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
        self.names = list(self.cached)
        self.model.evaluate()

    def row(self, sheet, *labels):
        """The row of the last label, with each looked for below the one before."""
        firsts, row = [row[0] for row in self.cached[sheet]], 0
        for label in labels:
            row = firsts.index(label, row) + 1
        return row

    def at(self, sheet, *labels, column=LIVE):
        return self.model.get_cell_value(self.names.index(sheet), self.row(sheet, *labels), column)

    def formula(self, sheet, *labels, column=LIVE):
        return self.model.get_cell_formula(self.names.index(sheet), self.row(sheet, *labels), column)

    def change(self, sheet, *labels, to, column=LIVE):
        self.model.update_cell_with_number(self.names.index(sheet), self.row(sheet, *labels), column, to)
        self.model.evaluate()

    @property
    def verdict(self):
        return self.at("Summary", "This workbook's figures against the run's")

    def assert_gives(self, inputs, result, methods=None):
        """The totals, and the lines standing alone, are those of `result`."""
        tables = {
            "All methods, gross of reinsurance": result.total,
            "All methods, net of reinsurance": result.net_total,
        }
        for line in result.lines if len(result.lines) > 1 else ():
            tables[f"{line.name}, gross and undiversified"] = line
            tables[f"{line.name}, net and undiversified"] = line.net
        for title, valued in tables.items():
            if valued and valued.discounted is not None:
                expected = {
                    "Undiscounted best estimate": valued.undiscounted,
                    "Discounted best estimate": valued.discounted,
                }
                expected |= {inputs.methods[key].label: valued.margins[key].margin for key in methods or inputs.methods}
                for label, figure in expected.items():
                    assert self.at("Summary", title, label) == _near("–" if figure is None else figure), (title, label)

    def assert_cached_values_hold(self):
        for sheet, (name, rows) in enumerate(self.cached.items()):
            for row, cells in enumerate(rows, 1):
                for column, cached in enumerate(cells, 1):
                    found = self.model.get_cell_value(sheet, row, column)
                    if found != cached and (found is not None or cached != ""):
                        assert found == _near(cached), (name, row, column)


def assert_reperformed(inputs):
    result = value(inputs)
    book = Recalculated(made(inputs, result))
    book.assert_gives(inputs, result)
    book.assert_cached_values_hold()
    assert book.verdict == AGREES


def _near(expected):
    return expected if isinstance(expected, str) else approx(expected, rel=1e-8, abs=1e-7)
