"""Files with made-up rates, laid out as EIOPA, the Bank of England and the US Treasury lay out theirs."""

from datetime import date
from io import BytesIO

from xlsxwriter import Workbook

TREASURY = """Date,"1 Mo","3 Mo","4 Mo","6 Mo","1 Yr","2 Yr","3 Yr","5 Yr","7 Yr","10 Yr","30 Yr"
03/04/2024,N/A,4.00,4.00,4.00,5.00,5.00,5.00,5.00,5.00,5.00,
03/01/2024,4.00,4.00,4.00,4.00,4.00,4.00,4.00,4.00,4.00,4.00,4.00
"""


def workbook(sheets):
    content = BytesIO()
    with Workbook(content, {"default_date_format": "dd mmm yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return content.getvalue()


def eiopa_rows(adjustment=0, named=True):
    names = ["Euro", "United Kingdom"] if named else []
    codes = [f"{code}_30_6_2024_SWP_LLP_20_EXT_40_UFR_3.30" for code in ("EUR", "UK") if named]
    parameters = {"Coupon_freq": 1, "LLP": 20, "Convergence": 40, "UFR": 3.3, "alpha": 0.1, "CRA": 10}
    return [
        [],
        ["", "Main menu", *names],
        ["", "", *codes],
        *(["", name, value, value] for name, value in parameters.items()),
        ["", "VA", adjustment or "", "n/a"],
        *(["", term, (100 * term + adjustment) / 10_000, 0.04] for term in (1, 2, 3)),
    ]


def eiopa():
    return workbook(
        {
            "Main_Menu": [["Risk-free curves"]],
            "RFR_spot_no_VA": eiopa_rows(),
            "RFR_spot_with_VA": eiopa_rows(20),
            "Spot_NO_VA_shock_UP": eiopa_rows(),
            "Spot_NO_VA_shock_DOWN": eiopa_rows(named=False),
            "Shocks": [["Term", "Shock upwards"], [1, 0.7]],
            "VA": eiopa_rows(),
        }
    )


def bank_rows(title, short=False):
    terms = [["months:", 1, 2, 3], ["years:", 0.0833, 0.1667, 0.25]] if short else [[], ["years:", 0.5, 1, 1.5]]
    days = [[date(2024, 5, 2), 3.0, 3.1, 3.2], [date(2024, 5, 3), "", 4.0, 5.0], [date(2024, 5, 6)]]
    return [["", title], ["Maturity"], *terms, ["#VALUE!"], *days]


def bank_of_england(kind="nominal"):
    return workbook(
        {
            "info": [["Yield curve data"]],
            "2. fwd curve": bank_rows(f"UK instantaneous {kind} forward curve"),
            "3. spot, short end": bank_rows(f"UK {kind} spot curve, short end", short=True),
            "4. spot curve": bank_rows(f"UK {kind} spot curve"),
        }
    )


def as_text(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)
