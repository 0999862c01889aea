import subprocess
import sys
from importlib.resources import files

import pytest
from pytest import approx

from tests.examples import published_text


@pytest.fixture
def taylor_ashe(tmp_path):
    path = tmp_path / "claims.csv"
    path.write_text(published_text("taylor-ashe"))
    return path


def test_cash_flows_give_the_papers_short_tail(answer):
    result = answer("value", "--cash-flows", "100,75,50,10,5", "--capital", "15%", "--timing", "end")
    assert result["margins"]["straw_man"]["fair_value"] == approx(227.55, abs=0.005)
    assert result["cash_flows"][0] == {"time": 1, "amount": 100}


def test_a_triangle_gives_the_discounted_reserve_of_england_verrall_and_wuthrich(answer, taylor_ashe):
    result = answer("value", taylor_ashe, "--rate", "0.03", "--opening-capital", "4826390")
    assert round(result["discounted"]) == 17_381_602
    assert result["capital"][0] == approx(4_826_390)
    assert result["triangle"]["cumulative"][9][:2] == [344_014, None]


def test_a_curve_comes_from_a_file(answer, tmp_path):
    (tmp_path / "curve.csv").write_text("Term,Rate\n1,2%\n2,3%\n")
    result = answer("value", "--cash-flows", "100,100", "--timing", "end", "--curve", tmp_path / "curve.csv")
    assert result["discounted"] == approx(100 / 1.02 + 100 / 1.03**2)


def test_a_negative_rate_needs_no_equals_sign(answer):
    assert answer("value", "--cash-flows", "99.5", "--rate", "-0.5%", "--timing", "end")["discounted"] == approx(100)


def test_tables_for_people(command, taylor_ashe):
    assert "18,680,856" in command("value", taylor_ashe)[1]
    assert "Latest diagonal: 34,358,090" in command("read", taylor_ashe)[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--cash-flows 100,abc", "amount 2: “abc”"),
        ("--cash-flows 100,nan", "“nan”"),
        ("--cash-flows 100,1e999", "too large"),
        ("--cash-flows 100 --rate -100%", "--rate"),
        ("--cash-flows 100 --rate inf", "--rate"),
        ("--cash-flows 100 --rate 4", "Write 4%"),
        ("--cash-flows 100 --capital -5%", "negative"),
        ("--cash-flows 100 --opening-capital -5", "negative"),
        ("--cash-flows 100 --spread -5%", "--spread"),
        ("missing.csv", "cannot be opened"),
        ("", "either a file"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(command, words, cause):
    status, out, err = command("value", *words.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_it_loads_no_django_and_writes_no_file(taylor_ashe, tmp_path):
    script = "import sys; from fairvalue_site.command.main import main; sys.exit(main() or 'django' in sys.modules)"
    home = {"HOME": str(tmp_path), "FAIRVALUE_DATA_DIR": str(tmp_path / "data")}
    subprocess.run([sys.executable, "-c", script, "value", taylor_ashe], cwd=tmp_path, env=home, check=True)
    assert list(tmp_path.iterdir()) == [taylor_ashe]


def test_selections_capital_and_parameters_reach_the_engine(answer):
    file = str(files("fairvalue_site.demo") / "taylor-ashe.csv")
    options = [
        "--average",
        "simple",
        "--segment",
        "h3",
        "--cov",
        "10%",
        "--set",
        "fixed_factor.factor=-5%",
        "--rate",
        "0",
    ]
    found = answer("value", file, *options, "--simulations", "1000")
    assert (found["discounted"], found["capital"][0]) == approx((18_883_073, 0.36 * 18_883_073))
    assert [found["margins"][key]["margin"] for key in ("sd_multiple", "fixed_factor")] == approx(
        [1_888_307, -944_153.7]
    )
    assert found["distribution"]["undiscounted"]["sd"] == approx(3e6, rel=0.1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--segment", "13"], "no segment"),
        (["--percentile", "100%"], "below 100%"),
        (["--cov", "-1%"], "from 0%"),
        (["--set", "sst.cost=150%"], "from 0.00% to 100.00%"),
        (["--set", "cea.colour=1"], "parameters of cea"),
        (["--tail", "1.1"], "needs a triangle"),
        (["--capital-from-triangle"], "needs a triangle"),
    ],
)
def test_a_bad_margin_option_is_named(command, options, words):
    status, _, message = command("value", "--cash-flows", "5,4", *options)
    assert status == 2 and words in message
