"""Random triangles, written in random forms, read back as they were."""

from datetime import date
from random import Random

import pytest

from tests.valuation.reading.writing import ods, text, xls, xlsx
from valuation.reading.triangles import read_triangle

YEARS = (int, "AY {}".format, "FY{}".format, lambda year: date(year, 12, 31), lambda year: f"01/01/{year}")
AGES = (lambda at: 12 * at + 12, int, lambda at: at + 1, lambda at: f"dev_{12 * at + 12}", "N+{}".format)
NUMBERS = (
    "{:.2f}".format,
    "${:,.2f}".format,
    lambda amount: f"{amount:,.2f} €".replace(",", " ").replace(".", ","),
    lambda amount: f"{amount:,.2f}".replace(",", "'"),
)
TITLES = {
    "cumulative": ("Cumulative paid", "Zahlungen kumuliert", "Paiements cumulés"),
    "incremental": ("Incremental paid", "Pagos incrementales", "Paiements non cumulés"),
}


def laid_out(random, amounts, spell):
    year, age, future = random.choice(YEARS), random.choice(AGES), random.choice((None, "NA", "-"))
    body = [[year(2010 + at), *(spell(cell) if cell else future for cell in row)] for at, row in enumerate(amounts)]
    if random.random() < 0.4:
        random.shuffle(body)
    rows = [["Origin", *map(age, range(len(amounts[0])))], *body]
    if random.random() < 0.4:
        rows.append(["Total", *(spell(sum(filter(None, column))) for column in zip(*amounts, strict=True))])
    return list(zip(*rows, strict=True)) if random.random() < 0.4 else rows


@pytest.mark.parametrize("seed", range(150))
def test_a_triangle_reads_back(seed):
    random = Random(seed)
    height, basis = random.randint(3, 12), random.choice(list(TITLES))
    width = random.randint(3, height)
    amounts = tuple(
        tuple(random.randint(100, 10**8) / 100 if row + column < height else None for column in range(width))
        for row in range(height)
    )
    write, margin = random.choice((xlsx, xls, ods, None, None, None)), [None] * random.randint(0, 2)
    spell = float if write and random.random() < 0.7 else random.choice(NUMBERS)
    rows = [[*margin, *row] for row in ([random.choice(TITLES[basis])], [], *laid_out(random, amounts, spell))]
    if write:
        content = write({"Data": rows})
    else:
        content = text(rows, random.choice(";\t|")).encode(random.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    triangle = read_triangle(content).triangle
    assert (triangle.amounts, triangle.basis, triangle.starts[0]) == (amounts, basis, date(2010, 1, 1))
    assert triangle.ages == tuple(range(12, 12 * width + 1, 12))
