from pathlib import Path

from scripts.validation import contracts, margins, reserves
from scripts.validation.comparing import Example, Row
from valuation.version import ENGINE_VERSION

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"

_OPENING = """# Validation

Each published figure, beside what engine {version} calculates from the same inputs. `scripts/validate` writes this page
by running the library behind the pages and the command, and a test fails if the page is out of date.

**{summary}**

A figure agrees if it is within half a unit of the last printed digit. Ours are shown to one digit more. Where a figure
differs, ours is held to the value that is given with the reason. The script exits 1 if any figure fails its test.
"""

_CLOSING = """## What this page does not cover

- The papers of Mack, and of Merz and Wüthrich, were not to hand. Their figures are quoted at second hand.
- The results of Tillinghast and PwC in GIRO's tables 10.1-1, 10.4-1 and 11.1-1, Becker's tables and Gutterman's 6.72%
  cannot be reproduced, since the copies used do not give their inputs.
- No printed example stands behind the Solvency margins, the percentile margins, the bootstrap or diversification. The
  tests hold them to independent calculations and to identities.
- Agreement shows that a formula is calculated as published. It does not show that the method suits your reserves.

[Methods](methods.md) has the formulas and the papers' other misprints. To check a run of your own, use
[its workbook](workbook.md).
"""


def all_examples() -> list[Example]:
    return [*margins.examples(), *reserves.examples(), *contracts.examples()]


def summary(examples: list[Example]) -> str:
    rows = [row for example in examples for row in example.rows]
    agreements = [agrees for row in rows for agrees in row.agreements]
    failed = sum(not row.holds for row in rows)
    rest = (
        f"Rows that FAIL: {failed}." if failed else f"The other {agreements.count(False)} differ for the reasons given."
    )
    return f"Of {len(agreements)} figures, {sum(agreements)} agree. {rest}"


def page_of(examples: list[Example]) -> str:
    opening = _OPENING.format(version=ENGINE_VERSION, summary=summary(examples))
    return "\n".join([opening, *map(_section, examples), _CLOSING])


def _section(example: Example) -> str:
    heading = ["| Figure | Published | Fairvalue | Tolerance | Outcome |", "|---|--:|--:|--:|---|"]
    return "\n".join([f"## {example.title}", "", example.inputs, "", *heading, *map(_line, example.rows), ""])


def _line(row: Row) -> str:
    printed, ours = (text.replace(" ", "; ") for text in (row.printed, row.calculated))
    return f"| {row.label} | {printed} | {ours} | {row.tolerance} | {_outcome(row)} |"


def _outcome(row: Row) -> str:
    expected = row.expected.replace(" ", "; ")
    if not row.holds:
        return f"**FAILS**: it should be {expected}"
    return "agrees" if all(row.agreements) else f"**differs**: {row.reason} {expected}"
