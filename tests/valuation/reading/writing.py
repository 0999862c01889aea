"""Files as spreadsheets save them, made from rows of values."""

from datetime import date
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
import xlwt

AMOUNTS = ((100, 150, 170), (110, 160, None), (120, None, None))
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def grid(scale=1, origins=(2021, 2022, 2023), ages=(12, 24, 36)):
    rows = [[origin, *(cell and cell * scale for cell in row)] for origin, row in zip(origins, AMOUNTS, strict=True)]
    return [["Origin", *ages], *rows]


def text(rows, separator=","):
    return "\n".join(separator.join("" if cell is None else str(cell) for cell in row) for row in rows)


def cells(rows):
    return [(at, column, cell) for at, row in enumerate(rows) for column, cell in enumerate(row) if cell is not None]


def xlsx(sheets, finish=None):
    stream = BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cell in cells(rows):
                sheet.write(*cell)
        if finish:
            finish(sheet)
    return stream.getvalue()


def xls(sheets, finish=None):
    book, stream, dated = xlwt.Workbook(), BytesIO(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, cell in cells(rows):
            value = xlwt.Formula(cell[1:]) if str(cell).startswith("=") else cell
            sheet.write(row, column, value, *([dated] if isinstance(cell, date) else []))
    if finish:
        finish(sheet)
    book.save(stream)
    return stream.getvalue()


def ods_cell(cell):
    if cell is None:
        return "<table:table-cell/>"
    if str(cell).startswith("="):
        return f'<table:table-cell table:formula="of:{cell}"/>'
    if isinstance(cell, str):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
    kind = 'date" office:date-value' if isinstance(cell, date) else 'float" office:value'
    return f'<table:table-cell office:value-type="{kind}="{cell}"/>'


def ods(sheets, more_rows=""):
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(ods_cell, row or [None]))}</table:table-row>" for row in rows)
        + f"{more_rows}</table:table>"
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {NAMESPACES}>{body}</office:document-content>",
        }
    )


def zipped(parts):
    stream = BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return stream.getvalue()


def rewritten(content, old, new):
    archive = ZipFile(BytesIO(content))
    return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def with_sheet_xml(content, more_rows):
    return rewritten(content, b"</sheetData>", more_rows + b"</sheetData>")


def far_off_cells():
    sheets = {"Paid": grid()}
    gap = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    far = f'<table:table-row><table:table-cell table:number-columns-repeated="999"/>{ods_cell(1)}</table:table-row>'
    return {
        "xlsx": xlsx(sheets, lambda sheet: sheet.write(1_048_575, 16_383, 1)),
        "xls": xls(sheets, lambda sheet: sheet.write(65_535, 255, 1)),
        "ods": ods(sheets, gap + far),
    }
