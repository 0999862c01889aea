"""Tables in HTML, which reporting systems often save under the name of a workbook, and in Markdown."""

import re
from html.parser import HTMLParser

from valuation.errors import InputError
from valuation.reading.files.cells import MOST_CELLS

_OPENING = re.compile(r"\s*(?:<(?:[?!]|(?:html|head|body|meta|style|table|div|h\d|p|workbook)\b)|MIME-Version:)", re.I)
_MOST_CHARACTERS = 20_000_000
_LINE_BREAKS = ("tr", "p", "div", "table", "caption", "h1", "h2", "h3", "h4", "br")


def is_markup(text: str) -> bool:
    return _OPENING.match(text) is not None


def without_markdown(text: str) -> str:
    """A table copied from a chat or a README, without its code fence and bold type. Its lines keep their numbers."""
    if not text[:100].lstrip().startswith(("```", "|")) or len(text) > _MOST_CHARACTERS:
        return text
    return re.sub(r"(?m)^ *```\w* *$|\*\*", "", text)


def tabbed(markup: str) -> str:
    """The page as lines of cells parted by tabs."""
    if len(markup) > _MOST_CHARACTERS or markup.startswith("MIME") or not re.search(r"<t[dh]\b", markup, re.I):
        raise InputError(
            "The file is XML or a web page, whatever its name says, and no table can be read from it. "
            "Open it in a spreadsheet and save it as xlsx or CSV."
        )
    page = _Page()
    page.feed(markup)
    return "\n".join("\t".join(" ".join(cell.replace('"', "").split()) for cell in row) for row in page.rows if row)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[]]
        self._cell: int | None = None
        self._hidden = False
        self._row = self._cells = 0
        self._covered: set[tuple[int, int]] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._hidden = tag in ("style", "script", "title", "xml")
        if tag in ("td", "th"):
            self._open_cell(*(_span(dict(attrs).get(name)) for name in ("rowspan", "colspan")))
        elif tag == "tr" or (tag in _LINE_BREAKS and self._cell is None):
            self.rows.append([""] if tag == "table" and any(self.rows) else [])
            self._row, self._cell = self._row + (tag == "tr"), None
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None
        if tag == "table":
            self.rows.append([])

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data
        elif data.strip() and not self._hidden:
            self.rows[-1][:] = [" ".join([*self.rows[-1], data])]

    def _open_cell(self, height: int, width: int) -> None:
        self._cells += height * width
        if self._cells > 3 * MOST_CELLS:
            raise InputError("The web page is too large to read. Save its table as CSV.")
        row = self.rows[-1]
        while (self._row, len(row)) in self._covered:
            row.append("")
        self._cell = len(row)
        self._covered |= {(self._row + down, len(row) + along) for down in range(1, height) for along in range(width)}
        row += [""] * width


def _span(text: str | None) -> int:
    return max(int(text), 1) if text and re.fullmatch("[0-9]{1,6}", text) else 1
