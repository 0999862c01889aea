from datetime import date
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from portfolios.books.versions import save_data
from valuation.reading.triangles import read_triangle

_ = None
FORMS = {
    "plain": {},
    "incurred increments": {"basis": "incremental", "measure": "incurred"},
    "zero and unknown": {"amounts": ((_, 0, 1750), (0, _, _), (1200, _, _))},
    "a last diagonal of zeros": {"basis": "incremental", "amounts": ((9, 5, 0), (8, 0, _), (0, _, _))},
    "an unknown last age": {"amounts": ((1, 2, _), (1, 2, _), (1, _, _))},
    "an unknown newest origin": {"amounts": ((1, 2, 3), (1, 2, _), (_, _, _))},
    "an unknown last diagonal": {"as_at": date(2024, 12, 31)},
    "three decimals": {"amounts": ((1.234, 2.345, 3.456), (1.111, 2.222, _), (-1.001, _, _))},
    "long decimals": {"amounts": ((0.3, 1e-7, 1e17), (0.333333333333333, 1234567.12345678, _), (5, _, _))},
    "premiums": {"exposure": (2000, _, 2400.5)},
    "off the cycle": {"ages": (9, 21, 33), "as_at": date(2023, 9, 30)},
    "months": {
        "origins": ("2023-10", "2023-11", "2023-12"),
        "starts": (date(2023, 10, 1), date(2023, 11, 1), date(2023, 12, 1)),
        "grain": "month",
        "ages": (1, 2, 3),
    },
    "quarters": {
        "origins": ("2023Q2", "2023Q3", "2023Q4"),
        "starts": (date(2023, 4, 1), date(2023, 7, 1), date(2023, 10, 1)),
        "grain": "quarter",
        "ages": (3, 6, 9),
    },
    "fiscal years": {
        "origins": ("2021/22", "2022/23", "2023/24"),
        "starts": (date(2021, 4, 1), date(2022, 4, 1), date(2023, 4, 1)),
        "as_at": date(2024, 3, 31),
    },
    "numbered origins": {
        "origins": ("1", "2", "3"),
        "starts": (date(1, 1, 1), date(2, 1, 1), date(3, 1, 1)),
        "dated": False,
        "as_at": date(3, 12, 31),
    },
}


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("form", FORMS)
def test_an_export_reads_back_the_same(people, line, small, client_of, form, extension):
    triangle = small.changed(**FORMS[form])
    version = save_data(people["actuary"], line, triangle, based_on=0)
    assert read_triangle(client_of("auditor").get(f"/triangles/{version.pk}.{extension}").content).triangle == triangle


def test_an_origins_label_is_not_a_formula_and_outsiders_get_nothing(people, line, small, client_of):
    version = save_data(people["actuary"], line, small.changed(origins=("=1+1", "b", "c")), based_on=0)
    assert b"\n'=1+1," in client_of("reviewer").get(f"/triangles/{version.pk}.csv").content
    assert client_of("outsider").get(f"/triangles/{version.pk}.csv").status_code == 404


def test_origins_stay_text_in_a_workbook(people, line, small, client_of):
    origins = ("=1+1", "{=2+2}", "<r><t>x</t></r>")
    version = save_data(people["actuary"], line, small.changed(origins=origins), based_on=0)
    content = BytesIO(client_of("reviewer").get(f"/triangles/{version.pk}.xlsx").content)
    assert (
        tuple(row[0] for row in CalamineWorkbook.from_filelike(content).get_sheet_by_index(0).to_python()[2:])
        == origins
    )
