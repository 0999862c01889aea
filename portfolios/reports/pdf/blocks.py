"""What a report is made of, as the plain data that `report.typ` sets. Every string in it is set as text."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, TypeAlias
from unicodedata import east_asian_width

from portfolios.pages.notation import runs_of
from portfolios.runs.dashboard.basis import Fact
from valuation.exhibits.tables import Column, Row, Table
from valuation.formatting import figure

Block: TypeAlias = dict[str, Any]
Written: TypeAlias = list[tuple[str, str]]

# Widths are in digits of a table's type. `report.typ` lets a word break anywhere if it is longer than the longest.
_PAGE, _PAGE_IN_SMALL_TYPE, _GUTTER = 114, 140, 2
_LONGEST_WORD, _NARROWEST_TEXT, _WIDEST_TEXT = 16, 22, 70
_MOST_PADDING, _KEPT_TOGETHER = 24, 20


def heading(text: str, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def new_page() -> Block:
    return {"kind": "new_page"}


def paragraph(text: str) -> Block:
    return {"kind": "paragraph", "text": text}


def formula(text: str) -> Block:
    return {"kind": "formula", "runs": runs_of(text)}


def callout(title: str, text: str) -> Block:
    return {"kind": "callout", "title": title, "text": text}


def figures(*items: tuple[str, str, str], title: str = "", note: str = "") -> Block:
    """The headline: each item is a label, an amount and a flag."""
    return {"kind": "figures", "items": items, "title": title, "note": note}


def bullets(items: Iterable[str]) -> Block:
    return {"kind": "bullets", "items": list(items)}


def facts(items: Iterable[Fact], code: bool = False, kept_with_next: bool = False) -> Block:
    return {
        "kind": "facts",
        "items": [(runs_of(fact.label), fact.text) for fact in items],
        "code": code,
        "sticky": kept_with_next,
    }


def tables(every: Iterable[Table | None]) -> Iterator[Block]:
    return (block for each in every for block in table(each))


def table(whole: Table | None) -> Iterator[Block]:
    """Without its empty columns. One too wide for smaller type goes in parts, each with the rows that it fills."""
    if whole is None:
        return
    rows, totals = ([_written(whole, row) for row in part] for part in (whole.rows, whole.totals))
    texts = [[row[place][0] for row in rows + totals] for place in range(len(whole.columns))]
    widths = [_width(whole.columns, place, its) for place, its in enumerate(texts)]
    filled = [place for place in range(1, len(texts)) if any(texts[place])]
    needed = sum(widths[place][0] for place in (0, *filled))
    page = needed if _PAGE < needed <= _PAGE_IN_SMALL_TYPE else _PAGE
    parts = _parts(whole.columns, filled, [least for least, _ in widths], page)
    for count, places in enumerate(parts, 1):
        columns, body = [whole.columns[place] for place in places], _cut(rows, places, len(parts) > 1)
        groups = [(group, len(list(each))) for group, each in groupby(columns, lambda column: column.group)]
        shares = _shared([widths[place] for place in places], page)
        yield {
            "kind": "table",
            "title": f"{whole.title or 'Table'} ({count} of {len(parts)})" if len(parts) > 1 else whole.title,
            "widths": shares,
            "scale": _PAGE / page,
            "groups": groups if any(group for group, _ in groups) else [],
            "columns": [_head(column) for column in columns],
            "rows": body,
            "totals": _cut(totals, places, len(parts) > 1),
            "breakable": _lines(body, shares, page) > _KEPT_TOGETHER * (2 if len(parts) > 1 else 1),
            "note": whole.note * (count == len(parts)),
        }


def _head(column: Column) -> Block:
    return {"label": column.label, "note": runs_of(column.note) if column.note else [], "text": column.kind == "text"}


def _written(whole: Table, row: Row) -> Written:
    return [
        (figure(cell.value, kind, whole.decimals if cell.decimals is None else cell.decimals), cell.style)
        for cell, kind in whole.cells(row)
    ]


def _cut(rows: list[Written], places: list[int], only_filled: bool) -> list[Written]:
    cut = [[row[place] for place in places] for row in rows]
    return [row for row in cut if not only_filled or any(text for text, _ in row[1:])]


def _length(text: str) -> int:
    return len(text) if text.isascii() else sum(2 if east_asian_width(each) in "WF" else 1 for each in text)


def _lines(rows: list[Written], shares: list[float], page: int) -> int:
    """About how many the rows take, once their words have wrapped."""
    rooms = [share * page for share in shares]
    return sum(
        max(1 + text.count("\n") + int(_length(text) / room) for (text, _), room in zip(row, rooms, strict=True))
        for row in rows
    )


def _width(columns: Sequence[Column], place: int, texts: list[str]) -> tuple[int, int]:
    """The least that a column needs, and what it could use. Words wrap; figures do not."""
    column, longest = columns[place], max(map(_length, texts), default=0)
    head = min(max(map(_length, column.label.split()), default=0), _LONGEST_WORD)
    if column.kind != "text":
        return max(head, longest) + _GUTTER, max(head, longest) + _GUTTER
    # Words that follow a figure are set in from it.
    gutter = 2 * _GUTTER if place and columns[place - 1].kind != "text" else _GUTTER
    return max(head, min(longest, _NARROWEST_TEXT)) + gutter, max(head, min(longest, _WIDEST_TEXT)) + gutter


def _parts(columns: Sequence[Column], shown: list[int], widths: list[int], page: int) -> list[list[int]]:
    """The places of each part's columns. A group that can stay in one part does."""
    parts = [[0]]
    for group, together in groupby(shown, lambda place: columns[place].group):
        places = list(together)
        stays_whole = group and sum(widths[place] for place in places) <= page / 2
        for added in [places] if stays_whole else [[place] for place in places]:
            if sum(widths[place] for place in parts[-1] + added) > page:
                parts.append([0])
            parts[-1] += added
    return parts


def _shared(widths: list[tuple[int, int]], page: int) -> list[float]:
    """Each column's share of the page. Spare room goes first to those that could use it, and then to all alike."""
    spare, wanted = page - sum(least for least, _ in widths), sum(most - least for least, most in widths)
    granted, left = min(spare / wanted, 1) if wanted else 0, max(spare - wanted, 0)
    padding = min(left / len(widths), _MOST_PADDING)
    return [(least + granted * (most - least) + padding) / page for least, most in widths]
