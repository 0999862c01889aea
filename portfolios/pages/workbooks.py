from typing import Any


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> int:
    """Users' text into an XlsxWriter sheet, as text."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
        return sheet.write_rich_string(row, column, text[:1], style, text[1:], style)
    return sheet.write_string(row, column, text, style)
