"""The simulated insurer's extract, written again as other warehouses would write it."""

import csv
from datetime import date
from io import StringIO

from fairvalue_site.demo.simulated import extract

MARCH = date(2026, 3, 31)
LINE, CURRENCY, BASIS, YEAR, DAY, PAID, INCURRED, COUNT, PREMIUM = HEADINGS = extract(MARCH).splitlines()[0].split(",")
FIGURES = {PAID: "paid", INCURRED: "incurred", COUNT: "reported_count", PREMIUM: "premium"}


def records(noisy=True):
    return [
        row | {name: float(row[name]) for name in FIGURES} | {DAY: date.fromisoformat(row[DAY]), YEAR: int(row[YEAR])}
        for row in csv.DictReader(StringIO(extract(MARCH, noisy)))
    ]


ROWS = records()


def lines_of(rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def written(rows, separator=","):
    stream = StringIO()
    csv.writer(stream, delimiter=separator).writerows(lines_of(rows) if isinstance(rows[0], dict) else rows)
    return stream.getvalue()


def changed(rows, column, value):
    return [row | {column: value(row)} for row in rows]


def headed(rows, *headings):
    return [dict(zip(headings, row.values(), strict=True)) for row in rows]


def renamed(rows, names):
    return headed(rows, *(names.get(heading, heading) for heading in rows[0]))


def without(rows, *columns):
    return [{name: value for name, value in row.items() if name not in columns} for row in rows]


def having(rows, column, value):
    return [row for row in rows if row[column] == value]


def age(row):
    return 12 * (row[DAY].year - row[YEAR]) + row[DAY].month


def increments(rows, *columns):
    found, last = [], {}
    for row in rows:
        key = row[LINE], row[BASIS], row[YEAR]
        found.append(row | {name: round(row[name] - last.get(key, {}).get(name, 0), 2) for name in columns})
        last[key] = row
    return found


def ceded(rows, sign=1):
    pairs = zip(having(rows, BASIS, "Gross"), having(rows, BASIS, "Net"), strict=True)
    return [
        gross | {BASIS: "Ceded"} | {name: round(sign * (gross[name] - net[name]), 2) for name in FIGURES}
        for gross, net in pairs
    ]


def melted(rows):
    return [
        labels | {"Measure": name, "Amount": row[name]}
        for row, labels in zip(rows, without(rows, *FIGURES), strict=True)
        for name in FIGURES
    ]


def side_by_side(rows, heading):
    """`heading` makes one from a basis and a measure."""
    pairs = zip(having(rows, BASIS, "Gross"), having(rows, BASIS, "Net"), strict=True)
    return [
        without(pair, BASIS, *FIGURES)[0] | {heading(row[BASIS], name): row[name] for row in pair for name in FIGURES}
        for pair in pairs
    ]


def grid(rows, measure):
    ages, years = (sorted(set(map(key, rows))) for key in (age, lambda row: row[YEAR]))
    cells = {(row[YEAR], age(row)): row[measure] for row in rows}
    return [[YEAR, *ages], *([year, *(cells.get((year, each)) for each in ages)] for year in years)]
