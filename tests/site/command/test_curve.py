import pytest
from pytest import approx

from tests.curve_files import eiopa


@pytest.fixture
def file(tmp_path):
    (tmp_path / "curves").write_bytes(eiopa())
    return tmp_path / "curves"


def test_a_curve_is_given_by_whole_years(answer, command, file):
    curve = answer("curve", file, "--name", "Euro")
    assert curve["spot"] == approx({"1": 0.01, "2": 0.02, "3": 0.03})
    assert (curve["as_at"], curve["currency"], curve["volatility_adjusted"]) == ("2024-06-30", "EUR", False)
    assert "2.000%" in command("curve", file, "--name", "Euro")[1]
    flat = answer("curve", file, "--name", "United Kingdom", "--smith-wilson", "4%,0.1")["spot"]
    assert flat == approx({str(year): 0.04 for year in range(1, 151)})


def test_value_discounts_on_a_sheet_with_a_premium(answer, file):
    curve = ["--curve", file, "--curve-name", "Euro", "--curve-sheet", "RFR_spot_with_VA"]
    result = answer("value", "--cash-flows", "0,100", "--timing", "end", *curve, "--illiquidity-premium", "0.5%")
    assert result["discounted"] == approx(100 / 1.027**2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("curve FILE", "Euro and United Kingdom. Give --name"),
        ("value --cash-flows 1 --curve FILE", "Give --curve-name"),
        ("value --cash-flows 1 --curve-name Euro", "need --curve"),
        ("curve FILE --date soon", "--date"),
        ("curve FILE --name Euro --smith-wilson 3.3%", "--smith-wilson"),
        ("curve FILE --name Euro --smith-wilson 3.3,0.1", "Write 3.3%"),
        ("curve FILE --name Euro --illiquidity-premium 0.5", "50.00%"),
    ],
)
def test_refusals_name_the_option(command, file, words, message):
    status, out, err = command(*(file if word == "FILE" else word for word in words.split()))
    assert (status, out) == (2, "") and message in err
