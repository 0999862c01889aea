import re
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from xlsxwriter import Workbook

PAID = [["Year", 12, 24, 36], [2021, 1000, 1500, 1750], [2022, 1100, 1700], [2023, 1200]]
FALLING = [["Year", 12, 24, 36], [2021, 1000, 500, 250], [2022, 1100, 600], [2023, 1200]]


def text_of(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def workbook_of(**sheets):
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, row)
    return content.getvalue()


def long_table(*lines):
    """An extract. `separately` reads it as two triangles for each line."""
    rows = [["Line", "Accident year", "Age", "Cumulative paid", "Cumulative incurred"]]
    for scale, name in enumerate(lines, 1):
        for year, *amounts in PAID[1:]:
            rows += [[name, year, 12 * age, paid * scale, paid * scale + 500] for age, paid in enumerate(amounts, 1)]
    return text_of(rows)


class Importing:
    """The import pages, through a client."""

    def __init__(self, client, address, content, name="claims.csv"):
        self.client = client
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        self.show(client.post(address, {"file": file}, follow=True))
        self.address = self.response.redirect_chain[-1][0]

    def show(self, response):
        self.response, self.text = response, response.content.decode()
        return self

    def answer(self, apply="all", place="", **answers):
        return self.show(self.client.post(self.address + place, answers | {"apply": apply}, follow=True))

    def separately(self):
        return self.answer(reader="triangles")

    def as_shown(self):
        form = self.response.context["targets"]
        fields = [*form, *(field for row in form.readable for field in row)]
        return {field.html_name: field.value() or "" for field in fields} | {"seen": form.initial["seen"], "save": ""}

    def filled_in(self, **typed):
        typed = {re.sub(r"^(t\d+)_", r"\1-", name): value for name, value in typed.items()}
        return {name: value for name, value in (self.as_shown() | typed).items() if name != "save"}

    def save(self, **typed):
        return self.show(self.client.post(self.address, self.filled_in(**typed) | {"save": ""}, follow=True))

    def goes_to(self):
        return [row["line"].value() for row in self.response.context["targets"].readable]


@pytest.fixture
def into_line(client_of, line):
    return lambda content, **options: Importing(client_of("actuary"), f"/lines/{line.pk}/import/", content, **options)


@pytest.fixture
def into_portfolio(client_of, portfolio):
    address = f"/portfolios/{portfolio.pk}/import/"
    return lambda content, **options: Importing(client_of("actuary"), address, content, **options)
