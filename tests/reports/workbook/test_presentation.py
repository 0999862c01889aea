import re
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from portfolios.reports.workbook.methods import NO_FORMULA, SIMULATED
from portfolios.reports.workbook.summary import AGREES, DIFFERS
from tests.examples import LONG_TAIL, line_of, selected, triangle
from tests.reports.workbook.cases import CASES, PAID, inputs_of, one, several
from tests.reports.workbook.recalculation import Recalculated, made, submitted
from valuation.engine import value
from valuation.margins.methods.cea import CEA

NET, GROSS = "The answer, net of reinsurance", "All methods, gross of reinsurance"
STORED, DIFFERENCE, HOW = 3, 4, 6
TEXTS = [
    "=1+1",
    '#import "x"',
    "<script>",
    "O'Neil's \"own\" [a]:b/c*?\\&P",
    "汽车保险" * 9,
    "<r><t>x</r>",
    "{=1}",
    "𠀀" * 20,
]


def parts(content):
    with ZipFile(BytesIO(content)) as file:
        return {name: file.read(name).decode() for name in file.namelist()}


def booked(method, signed=True, **booking):
    inputs = several()
    result = value(inputs)
    submission = submitted(inputs, result, method, net=True, **booking)
    return Recalculated(made(inputs, result, submission, signed=signed)), submission


def test_the_first_sheet_has_the_booked_margin_and_the_hashes():
    book, submission = booked("solvency2")
    assert book.names[0] == "Summary"
    assert book.at("Summary", "Status") == "Signed"
    assert book.at("Summary", NET, "Booked margin") == pytest.approx(submission.booking.amount)
    assert book.at("Summary", NET, "Fair value") == pytest.approx(submission.booking.fair_value)
    assert book.at("Summary", "Hashes", "Inputs") == submission.input_hash
    assert book.at("Summary", "Hashes", "Submission") == sha256(submission.canonical_json().encode()).hexdigest()
    book.change("Assumptions", "Method: Solvency II", "Cost of capital", to=0.12)
    assert book.at("Summary", NET, "Booked margin", column=STORED) == submission.booking.amount
    assert book.at("Summary", NET, "Booked margin", column=DIFFERENCE) == pytest.approx(
        submission.booking.amount, abs=1e-4
    )


def test_an_override_is_shown_with_its_reason_beside_the_calculated_margin():
    book, submission = booked("cea", override={"amount": 70, "reason": "=1+1"})
    assert book.at("Summary", NET, "Booked margin: an override") == 70
    assert book.at("Summary", NET, "Margin: CEA") == pytest.approx(submission.booking.calculated)
    assert book.at("Summary", NET, "Fair value") == pytest.approx(submission.booking.best_estimate + 70)
    assert book.row("Summary", "The margin is overridden. Rationale: =1+1")


@pytest.mark.parametrize("signed", [False, True])
def test_every_sheet_of_a_draft_says_so(signed):
    content = made(one(triangle(PAID)), signed=signed)
    sheets = [text for name, text in parts(content).items() if re.search(r"worksheets/sheet\d+\.xml$", name)]
    assert {"DRAFT" in text for text in sheets} == {not signed}
    assert {"DRAFT" in rows[1][0] for rows in Recalculated(content).cached.values()} == {not signed}


@pytest.mark.parametrize(
    ("case", "label", "how"),
    [
        ("simulations", "Percentile", SIMULATED),
        ("simulations", "CEA", "Formulas"),
        ("lines that diversify", "Percentile", SIMULATED),
        ("Taylor and Ashe", "Percentile", "Formulas, resting on a value"),
        ("every method", "Percentile", "Formulas"),
        ("a share ceded", "CEA", "Formulas, resting on a value"),
        ("Smith-Wilson", "SST", "Formulas, resting on a value"),
    ],
)
def test_each_figure_says_whether_it_is_a_value(case, label, how):
    book = Recalculated(made(CASES[case]))
    assert book.at("Summary", GROSS, label, column=HOW).strip() == how
    assert bool(book.formula("Summary", GROSS, label)) == how.startswith("Formulas")


class Dearer(CEA):
    name = "Dearer"
    cost: float = CEA.model_fields["cost"]


class Doubled(CEA):
    name = "Doubled"

    def margin(self, liability):
        return 2 * super().margin(liability)


def test_a_new_method_has_its_parents_formulas_unless_it_calculates_differently():
    inputs = several().model_copy(update={"methods": {"dearer": Dearer(cost=0.09), "doubled": Doubled()}})
    result = value(inputs)
    book = Recalculated(made(inputs, result))
    book.assert_gives(inputs, result)
    assert book.at("Summary", GROSS, "Dearer", column=HOW).strip() == "Formulas"
    assert book.at("Summary", GROSS, "Doubled", column=HOW).strip() == NO_FORMULA


def test_a_result_that_does_not_follow_from_its_inputs_is_shown_up_without_recalculating():
    book = Recalculated(made(one(LONG_TAIL), value(one(LONG_TAIL, 0.2501))))
    assert book.verdict == DIFFERS
    book.assert_cached_values_hold()


@pytest.mark.parametrize("text", TEXTS)
def test_users_text_stays_text(text):
    paid = triangle(PAID).changed(origins=[text, "b", "c", "d", "e"])
    data = selected(paid, origins={text: {"ultimate": {"amount": 250, "reason": text}}})
    inputs = inputs_of(line_of(data, name=text), line_of(data, name=text), methods={"cea-own": {"title": text}})
    result = value(inputs)
    book = Recalculated(made(inputs, result, submitted(inputs, result, "cea-own", reasons=text), portfolio=text))
    assert book.verdict == AGREES
    assert book.at("Summary", "Rationale") == text
    assert book.formula("Summary", "Rationale") is None
    assert book.cached["Summary"][0][0] == f"{text}: risk margin"
    assert book.at(next(name for name in book.names if name.endswith("paid")), text) == 100
    assert len({name.casefold() for name in book.names}) == len(book.names)
    assert all(len(name.encode("utf-16-le")) <= 62 and not set(name) & set("[]:*?/\\'") for name in book.names)


def test_the_same_arguments_give_the_same_bytes_with_no_time_of_making():
    content = made(CASES["each origin's method"])
    assert content == made(CASES["each origin's method"])
    assert set(re.findall(r"\d{4}-\d\d-\d\dT[\d:]+", parts(content)["docProps/core.xml"])) == {"2000-01-01T00:00:00"}


def test_tabs_are_not_cut_in_mid_word_and_each_sheet_is_listed_under_its_lines_full_name():
    names = ["Other liability", "Private passenger auto", "Workers' compensation 2019", "Berufshaftpflichtversicherung"]
    inputs = inputs_of(*(line_of(triangle(PAID), name=name) for name in names))
    book = CalamineWorkbook.from_filelike(BytesIO(made(inputs, value(inputs), None, signed=False)))
    tabs = [tab for tab in book.sheet_names if tab.endswith(" paid")]
    assert tabs == ["1 Other liability paid", "2 PPA paid", "3 WC 2019 paid", "4 Berufshaftpflic… paid"]
    contents = dict(row[:2] for row in book.get_sheet_by_name("Summary").to_python())
    for tab in (tab for tab in book.sheet_names if tab[0].isdigit()):
        assert book.get_sheet_by_name(tab).to_python()[0][0] == contents[tab]
        assert contents[tab].startswith(names[int(tab[0]) - 1])
