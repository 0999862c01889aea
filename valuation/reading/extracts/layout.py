"""What each column of an extract holds, besides the origin and the development."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from shlex import quote

from valuation.errors import Ambiguity, InputError
from valuation.reading.extracts import implied, labels
from valuation.reading.extracts.options import ADD, AMOUNT_ROLES, IGNORE, LABEL_ROLES, MEASURES, SIDES, ExtractOptions
from valuation.reading.records import words
from valuation.reading.records.columns import MOST_KINDS, Column, folded
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.lines import names_measures, values_in
from valuation.reading.records.roles import is_numeric


@dataclass(frozen=True)
class Layout:
    """`roles` has the columns whose role is known. Those that were `answered` have it from the user.

    `added` are amounts that the user asked to add to others of their kind.
    """

    roles: dict[Column, str]
    answered: set[Column]
    added: set[Column]
    unknown: Sequence[Column]

    def having(self, role: str) -> list[Column]:
        return [column for column, own in self.roles.items() if own == role]

    @property
    def amounts(self) -> list[Column]:
        return [column for column, role in self.roles.items() if role in AMOUNT_ROLES]

    def one(self, role: str) -> Column | None:
        found = self.having(role)
        found = [column for column in found if column in self.answered] or found
        if len({tuple(column.names[1].tolist()) for column in found}) > 1:
            why = f"Columns “{found[0].name}” and “{found[1].name}” both seem to give the {role}."
            raise which_role(why, found[1], {role: LABEL_ROLES[role], IGNORE: LABEL_ROLES[IGNORE]})
        return found[0] if found else None


def find_layout(ledger: Ledger, options: ExtractOptions) -> Layout:
    taken = (ledger.roles.origin.place, ledger.roles.development.place)
    columns = [column for column in ledger.table.columns if column.place not in taken and column.sample]
    given = {folded(heading): role for heading, role in options.columns.items()}
    answers = {column: given[folded(column.name)] for column in columns if folded(column.name) in given}
    if options.value_column and (named := ledger.table.column(options.value_column)) not in answers:
        measure = options.measure or labels.stated_measure(named.heading)
        answers[named] = _amount_role(labels.side_named(named.heading), measure if measure in MEASURES else "")
    added = {column for column, role in answers.items() if role == ADD}
    answers = {column: role for column, role in answers.items() if column not in added}
    found = {column: answers.get(column) or _role(column, ledger) for column in columns}
    found |= _counts_beside_incurred(found, answers)
    if not any(role in AMOUNT_ROLES for role in found.values()):
        found |= {column: "amount" for column in ledger.roles.values if column not in answers}
    if not any(role in AMOUNT_ROLES for role in found.values()):
        raise InputError("No column is left that holds amounts of claims.")
    roles = {column: role for column, role in found.items() if role}
    return _with_implied(Layout(roles, set(answers), added, [column for column in columns if column not in roles]))


def _counts_beside_incurred(found: dict[Column, str], answers: dict[Column, str]) -> dict[Column, str]:
    """Beside “Incurred” or “Closed”, whole numbers under “Reported” count claims."""
    incurred = [column for column, role in found.items() if split_role(role)[1] == "incurred"]
    unnamed = [column for column, role in found.items() if role == "amount"]
    bare = [
        each for each in (*incurred, *unnamed) if each not in answers and labels.BARE_REPORTED.found_in(each.heading)
    ]
    whole = [each for each in bare if not any(re.search(r"[.,](?!0+$)\d\d?$", cell.text) for cell in each.sample)]
    closed = [column for column, role in found.items() if role == "closed_count" and len(column.heading.split()) == 1]
    return dict.fromkeys(whole, "reported_count") if set(incurred) - set(bare) or closed else {}


def _with_implied(layout: Layout) -> Layout:
    labelled = [column for column, role in layout.roles.items() if role in ("line", "currency", "basis", "measure")]
    spelt = implied.filled_down(labelled, next(iter(layout.having("currency")), None))
    spelt |= {column: implied.flag_as_basis(spelt.get(column, column)) for column in layout.having("basis")}
    further: dict[Column, str] = {}
    for column in layout.having("line") if not layout.having("basis") else ():
        if not further and (parted := implied.basis_in_names(spelt.get(column, column))):
            spelt[column], further[parted[1]] = parted[0], "basis"
    money = [column for column in layout.amounts if not layout.roles[column].endswith("count")]
    if money and not layout.having("currency") and (symbols := implied.currency_beside(money[0])):
        further[symbols] = "symbol"
    roles = {spelt.get(column, column): role for column, role in layout.roles.items()} | further
    return replace(layout, roles=roles, answered={spelt.get(column, column) for column in layout.answered})


def split_role(role: str) -> tuple[str, str]:
    """The basis and the measure of a column of amounts. Either is empty where the column leaves it open."""
    side, _, measure = role.partition("_")
    if side not in SIDES:
        side, measure = "", role
    return side, "" if measure == "amount" else measure


def _amount_role(side: str, measure: str) -> str:
    return "_".join(filter(None, (side, measure or "amount")))


def which_role(why: str, column: Column, choices: dict[str, str]) -> Ambiguity:
    roles = ", ".join(role for role in choices if ":" not in role)
    return Ambiguity(
        f"{why} What does column “{column.name}” hold?",
        f"column:{column.name}",
        choices,
        f"Give --column {quote(column.name + '=ROLE')}, with one of {roles}; or keep some rows with --where.",
    )


def _role(column: Column, ledger: Ledger) -> str:
    heading = column.heading
    if (
        labels.side_named(heading) in ("gross", "net")
        and not labels.measure_named(heading)
        and implied.is_a_flag(column)
    ):
        return "basis"
    if not is_numeric(column):
        return _label_role(column, values_in(column, ledger.records))
    heading = f"{implied.heading_above(ledger.table, column)} {heading}".strip()
    side, measure = labels.side_named(heading), labels.measure_named(heading)
    if measure == IGNORE:
        return IGNORE
    if (measure or side) and (column in ledger.roles.figures or measure.endswith("count")):
        return _amount_role(side, measure)
    return "line" if words.LINE.found_in(heading) and not labels.CURRENCY_HEADING.found_in(heading) else ""


def _kind_named_by(column: Column, values: list[str]) -> str:
    """The role of a column of few values, where they show it."""
    if names_measures(column) and any(map(labels.stated_measure, values)):
        return "measure"
    named = [value for value in values if labels.side_named(value) in ("gross", "net")]
    sides = list(map(labels.side_of_value, values))
    if any(not labels.without_side(value) for value in named) or (not named and sorted(sides) == ["gross", "net"]):
        return "basis"
    if named and implied.basis_in_names(column) and not labels.SIDE_HEADING.found_in(column.heading):
        return "line"
    if (labels.SIDE_HEADING.found_in(column.heading) and any(sides)) or (named and all(sides)):
        return "basis"
    return "origins" if all(map(labels.origins_named, values)) and not words.LINE.found_in(column.heading) else ""


def _label_role(column: Column, values: list[str]) -> str:
    heading, values = column.heading, [value for value in values if value]
    if not values:
        return IGNORE
    if labels.CURRENCY_HEADING.found_in(heading) or all(map(labels.is_currency, values)):
        return "currency"
    if labels.LINE_HEADING.found_in(heading):
        return "line"
    if len(values) <= MOST_KINDS and (kind := _kind_named_by(column, values)):
        return kind
    if labels.measure_named(heading) in ("paid", "incurred") and any(map(str.isdigit, values[0])):
        # Amounts that cannot be read are refused where they stand, and not passed over.
        return _amount_role(labels.side_named(heading), labels.measure_named(heading))
    return "line" if words.LINE.found_in(heading) and not labels.VIEW_HEADING.found_in(heading) else ""
