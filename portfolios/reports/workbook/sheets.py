"""Sheets that are written from the top down, and whose cells can be used in later formulas."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TypeAlias
from unicodedata import east_asian_width

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from portfolios.pages.workbooks import write_text
from portfolios.reports.workbook.printing import LINE_HEIGHT, set_up
from portfolios.reports.workbook.styles import Role, Styles
from portfolios.reports.workbook.terms import Term
from valuation.formatting import NO_VALUE, Kind, number

LABEL_WIDTH = 42

_PROSE_COLUMNS, _LONGEST_TAB, _TALLEST_ROW = 6, 31, 409
_UNITS = {1: "", 1_000: "thousands", 1_000_000: "millions"}


@dataclass(frozen=True)
class Input:
    """A figure that the reader may change. None leaves an empty cell to fill."""

    value: float | None


@dataclass(frozen=True)
class Stored:
    """A figure copied from the run, which follows no input."""

    value: float | None


Content: TypeAlias = Term | Input | Stored | float | str | None

_ROLES: dict[type, Role] = {Input: "input", Stored: "stored"}


class Cell(Term):
    __slots__ = ("column", "row", "sheet")

    def __init__(self, sheet: "Sheet", row: int, column: int, value: object, on_stored: bool, fixed: bool) -> None:
        super().__init__(sheet.prefix + xl_rowcol_to_cell(row, column, fixed, fixed), value, on_stored)
        self.sheet, self.row, self.column = sheet, row, column

    def to(self, last: "Cell") -> Term:
        return self.sheet.span(self.row, self.column, last.row, last.column)


class Book:
    """`footing` is on every printed page, and under every title. `width` fits the largest amount.

    Amounts are in the reporting `currency`, unless a sheet names another.
    """

    def __init__(self, file: Workbook, decimals: int, width: int, footing: str, currency: str, unit: int) -> None:
        self.file, self.styles, self.width = file, Styles(file, decimals), width
        self.footing, self.currency, self.unit = footing, currency, unit
        self.sheets: list[Sheet] = []
        self.shared: dict[str, tuple[Term, Term]] = {}

    def sheet(self, name: str, title: str, currency: str = "") -> "Sheet":
        self.sheets.append(Sheet(self, name, title, currency))
        return self.sheets[-1]

    def amounts_in(self, currency: str = "") -> str:
        unit = _UNITS.get(self.unit, f"units of {number(self.unit)}")
        money = f"{currency or self.currency} {unit}".strip()
        return f"Amounts are in {money}." if money else ""


@dataclass(frozen=True)
class BasisName:
    """Marks the sheets that are worked again on a reporting basis's own curves. The default marks none."""

    number: int = 0
    name: str = ""

    def tab(self, tab: str) -> str:
        return f"{tab} B{self.number}" if self.number else tab

    def title(self, title: str) -> str:
        return f"{title}, on the curves of {self.name}" if self.number else title


@dataclass(frozen=True)
class Section:
    """The sheets of one line, gross or net. Its `number` keeps their names apart from any other line's."""

    book: Book
    number: int
    line: str
    currency: str = ""
    net: bool = False
    basis: BasisName = field(default_factory=BasisName)

    def sheet(self, tab: str, about: str) -> "Sheet":
        longest = max("payments", self.basis.tab("margins"), key=len)
        stem = _shortened(self.line, _LONGEST_TAB - len(f"{self.number}  net {longest}"))
        words = [str(self.number), *stem.split(), self.basis.tab(f"net {tab}" if self.net else tab)]
        whose = f"{self.line}, net" if self.net else self.line
        return self.book.sheet(" ".join(words), self.basis.title(f"{whose}: {about}"), self.currency)


class Sheet:
    """`row` is the first that is still free. `widths` has the columns that are wider than the book's."""

    def __init__(self, book: Book, name: str, title: str, currency: str) -> None:
        self.book, self.name, self.title, self.prefix = book, name, title, f"'{name}'!"
        self.page = book.file.add_worksheet(name)
        self._numbers: dict[int, dict[int, float]] = defaultdict(dict)
        self._on_stored: set[tuple[int, int]] = set()
        self._heights: dict[int, int] = {}
        self._sections: list[int] = []
        self.widths = {0: LABEL_WIDTH}
        self.write_text(0, 0, title, "title")
        self.page.set_row(0, 22)
        self.page.freeze_panes(1, 1)
        self.row = 1
        self.note(f"{book.footing}. {book.amounts_in(currency)}")

    def put(
        self, row: int, column: int, content: Content, kind: Kind, role: Role | None = None, fixed: bool = False
    ) -> Cell:
        value = content.value if isinstance(content, Term | Input | Stored) else content
        if isinstance(content, Term):
            value = self._write_formula(row, column, content, role or "formula", kind)
        elif isinstance(content, str):
            self.write_text(row, column, content, role or "layout")
        elif content is not None:
            shown = NO_VALUE if value is None and isinstance(content, Stored) else value
            self.page.write(row, column, shown, self.book.styles.of(role or _ROLES.get(type(content), "layout"), kind))
        on_stored = content.on_stored if isinstance(content, Term) else isinstance(content, Stored)
        self._numbers[row][column] = 0.0 if value is None or isinstance(value, str) else value
        if on_stored:
            self._on_stored.add((row, column))
        return Cell(self, row, column, value, on_stored, fixed)

    def _write_formula(self, row: int, column: int, term: Term, role: Role, kind: Kind) -> float | str:
        value = term.value if isinstance(term.value, str) else float(term.number) + 0.0
        cached = value if isinstance(value, str) or math.isfinite(value) else "#N/A"
        self.page.write_formula(
            row, column, term.text.replace(self.prefix, ""), self.book.styles.of(role, kind), cached
        )
        return value

    def write_text(self, row: int, column: int, text: str, role: Role) -> None:
        write_text(self.page, row, column, text, self.book.styles.of(role))

    def span(self, top: int, left: int, bottom: int, right: int) -> Term:
        """A row or a column of cells, in which text and blanks count as zero."""
        places = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
        values = np.array([self._numbers[row].get(column, 0.0) for row, column in places])
        on_stored = not self._on_stored.isdisjoint(places)
        # Both ends are named even for one cell, which not every engine takes as a range.
        first, last = xl_rowcol_to_cell(top, left, True, True), xl_rowcol_to_cell(bottom, right, True, True)
        return Term(f"{self.prefix}{first}:{last}", values, on_stored)

    def section(self, title: str, note: str = "") -> None:
        self._sections.append(self.row)
        self.write_text(self.row + 1, 0, title, "section")
        self.row += 2
        if note:
            self.note(note)

    def note(self, text: str, role: Role = "note") -> None:
        self.prose(self.row, 0, text, role)
        self.row += 1

    def prose(self, row: int, column: int, text: str, role: Role) -> None:
        """Wrapped over the columns from `column` to the page's usual edge."""
        self.page.merge_range(row, column, row, _PROSE_COLUMNS, "", self.book.styles.of(role))
        self.write_text(row, column, text, role)
        self.make_room(row, text, sum(map(self.width_of, range(column, _PROSE_COLUMNS + 1))))

    def width_of(self, column: int) -> int:
        return self.widths.get(column, self.book.width)

    def label(self, row: int, label: Content, kind: Kind = "text", role: Role = "label") -> Cell:
        if isinstance(label, str):
            self.make_room(row, label, LABEL_WIDTH)
        return self.put(row, 0, label, kind, role)

    def figure(self, label: str, content: Content, kind: Kind = "amount", note: str = "") -> Cell:
        self.label(self.row, label)
        if note:
            self.prose(self.row, 2, f"  {note}", "note")
        self.row += 1
        return self.put(self.row - 1, 1, content, kind, fixed=True)

    def fact(self, label: str, words: str) -> None:
        self.write_text(self.row, 0, label, "words")
        self.prose(self.row, 1, words, "words")
        self.row += 1

    def make_room(self, row: int, text: str, width: int) -> None:
        """Spreadsheets do not fit a row to merged cells, and some viewers fit none."""
        lines = sum(math.ceil(_width_of(line) / width) or 1 for line in text.split("\n"))
        if lines > self._heights.get(row, 1):
            self._heights[row] = lines
            self.page.set_row(row, min(LINE_HEIGHT * lines, _TALLEST_ROW))

    def finish(self) -> None:
        page, columns = self.page, max([_PROSE_COLUMNS, *(max(row) for row in self._numbers.values() if row)])
        for column in range(columns + 1):
            page.set_column(column, column, self.width_of(column))
        page.hide_gridlines(2)
        characters = sum(map(self.width_of, range(columns + 1)))
        set_up(page, self.book.footing, characters, [*self._sections, self.row], self._heights)


def _shortened(name: str, room: int) -> str:
    """A name as a tab can hold it: whole, or else by its initials. Only a single long word is cut."""
    joined = name.replace("'", "").replace("’", "")
    words = "".join(letter if letter.isalnum() and letter <= "\uffff" else " " for letter in joined).split()
    short = " ".join(words)
    if len(short) > room and len(words) > 1:
        short = " ".join("".join(f" {word} " if word.isdecimal() else word[0].upper() for word in words).split())
    return short if len(short) <= room else f"{short[: room - 1]}…"


def _width_of(text: str) -> float:
    return sum(2.2 if east_asian_width(letter) in "WF" else 0.95 for letter in text)
