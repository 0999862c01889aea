import pytest

from scripts.validation.comparing import Example, Row
from scripts.validation.page import PAGE, all_examples, page_of


def test_every_published_figure_holds_and_the_page_is_up_to_date():
    examples = all_examples()
    assert [row for example in examples for row in example.rows if not row.holds] == []
    assert PAGE.read_text(encoding="utf-8") == page_of(examples), "Run scripts/validate."


@pytest.mark.parametrize(
    ("row", "outcome"),
    [
        (Row("A rate", "−11.0%", -0.1104), "| −11.04% | ±0.05% | agrees"),
        (Row("A rate", "−11.0%", -0.1106), "FAILS"),
        (Row("A run", "1,000 20", [1000.4, 20.6]), "FAILS"),
        (Row("No value", "0", None), "FAILS"),
        (Row("A misprint", "7", 5.2, "5.2", "it is"), "**differs**: it is 5.2"),
        (Row("A misprint", "7", 7.0, "5.2", "it is"), "FAILS"),
    ],
)
def test_a_figure_is_held_to_half_of_its_last_printed_digit(row, outcome):
    assert outcome in page_of([Example("Title", "Inputs", [row])])
