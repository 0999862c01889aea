"""How each kind of cell looks."""

from typing import Any, Literal

from xlsxwriter import Workbook

from valuation.formatting import Kind

Role = Literal[
    "formula", "input", "stored", "layout", "unknown", "total", "label", "heading", "corner", "title", "section",
    "note", "total label", "words", "check", "verdict", "link", "alert", "stored total",
]  # fmt: skip

FONT = {"font_name": "Arial", "font_size": 10}
ALARM = {"font_color": "#9c1c1c", "bg_color": "#fde3e1", "bold": True}

_INK, _GREY = "#17607d", "#5c636b"
_HEADING = {"bold": True, "font_color": "#ffffff", "bg_color": _INK, "text_wrap": True, "valign": "vcenter"}
_PROSE = {"text_wrap": True, "align": "left"}
_STORED = {"font_color": "#5b2c83", "bg_color": "#f0e9f7", "italic": True, "align": "right"}
_ROLES: dict[Role, dict[str, Any]] = {
    "formula": {"align": "right"},
    "input": {"font_color": "#0000ff", "bg_color": "#fffbe6", "align": "right"},
    "stored": _STORED,
    "stored total": _STORED | {"bold": True, "top": 1},
    "layout": {"font_color": _GREY, "align": "right"},
    "unknown": {"bg_color": "#d5d8dc"},
    "total": {"bold": True, "top": 1, "align": "right"},
    "label": {"align": "left", "text_wrap": True},
    "total label": _PROSE | {"bold": True, "top": 1},
    "heading": _HEADING | {"align": "right"},
    "corner": _HEADING | {"align": "left"},
    "title": {"bold": True, "font_size": 14, "font_color": _INK},
    "section": {"bold": True, "font_size": 11, "font_color": _INK},
    "note": _PROSE | {"font_color": _GREY},
    "words": _PROSE,
    "check": {"align": "right", "num_format": '"NO";"NO";"yes"'},
    "verdict": {"align": "left", "bold": True},
    "link": {"font_color": _INK, "underline": 1},
    "alert": _PROSE | ALARM,
}
_NUMBERS = {"text": "General", "count": "0", "percent": "0.0%", "rate": "0.00%", "factor": "0.0000", "years": "0.000"}


class Styles:
    def __init__(self, book: Workbook, decimals: int) -> None:
        self._book, self._made = book, dict[tuple[Role, Kind], Any]()
        self._numbers = _NUMBERS | {"amount": f"#,##0.{'0' * decimals}".rstrip(".")}

    def of(self, role: Role, kind: Kind = "text") -> Any:
        if (role, kind) not in self._made:
            self._made[role, kind] = self._book.add_format(
                {"valign": "top", "num_format": self._numbers[kind]} | _ROLES[role]
            )
        return self._made[role, kind]
