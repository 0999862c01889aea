import json
import subprocess
import sys

import pytest
from pytest import approx

from valuation.contracts.methods import all_contracts

CLAIM = """method = "direct"
cash_flows = [525]
asset_return = 0.06
required_return = "12%"
capital_ratio = 0.25
tax_rate = 0.35
risk_free = 0.05
"""


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(as_toml, value))}]" if isinstance(value, list | tuple) else json.dumps(value)


def example(method, **changes):
    terms = {"method": method} | all_contracts()[method].example | changes
    return "".join(f"{key} = {as_toml(value)}\n" for key, value in terms.items())


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="contract.toml"):
        (tmp_path / name).write_text(text, encoding)
        return tmp_path / name

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_academys_one_year_claim(answer, saved, encoding):
    found = answer("contract", saved(CLAIM, encoding))
    assert (found["fair_value"], found["margin"], *found["liabilities"]) == approx((510.28, 10.28, 510.28), abs=0.005)
    assert found["warnings"] == []
    assert {each["holds"] for each in found["agreements"]} == {True}
    assert "Income statement" in [each["title"] for each in found["exhibits"]]


@pytest.mark.parametrize("method", all_contracts())
def test_every_methods_example_is_printed_for_people(command, saved, method):
    status, out, err = command("contract", saved(example(method)))
    assert (status, err) == (0, "")
    assert out.startswith(all_contracts()[method].name)
    assert "Holds: " in out
    assert "Fails: " not in out


def test_a_curve_replaces_the_spot_rates(answer, saved):
    curve = saved("Term,Rate\n1,3%\n5,3%\n", name="curve.csv")
    on_curve = answer("contract", saved(example("entry_price")), "--curve", curve, "--illiquidity-premium", "1%")
    typed = answer("contract", saved(example("entry_price", spot_rates=["4%"] * 5)))
    assert on_curve["risk_premium"] == approx(typed["risk_premium"])


@pytest.mark.parametrize(
    ("options", "message"),
    [(("--curve", "curve.csv"), "takes no curve"), (("--illiquidity-premium", "1%"), "need --curve FILE")],
)
def test_a_curve_option_is_never_ignored(command, saved, options, message):
    status, _, err = command("contract", saved(CLAIM), *options)
    assert status == 2
    assert message in err


REFUSED = {
    "There is no key “tax_rat”. Did you mean “tax_rate”?": CLAIM.replace("tax_rate", "tax_rat"),
    "There is no key “zzz”. The keys are cash_flows,": CLAIM + "zzz = 1",
    "Did you mean “generalised_npv”?": 'method = "generalized_npv"',
    "No method is given": "",
    "The key “risk_free” is missing": CLAIM.replace("risk_free", "#"),
    "tax_rate is 100%: it must be below 100%": CLAIM.replace("0.35", "1"),
    "asset_return: 6 would be 600%": CLAIM.replace("0.06", "6"),
    "asset_return: “six%” is not a number": CLAIM.replace("0.06", '"six%"'),
    'tax_rate must be a rate, such as 0.04 or "4%", and is false': CLAIM.replace("0.35", "false"),
    "cash_flows, item 2 must be a number, and is the text “7”": CLAIM.replace("525", '5, "7"'),
    "cash_flows, item 1 must be a finite number, and is nan": CLAIM.replace("525", "nan"),
    "cash_flows, item 1 is too large": CLAIM.replace("525", "9" * 400),
    "cash_flows must be a list": CLAIM.replace("[525]", "525"),
    "cash_flows has 0 items": CLAIM.replace("525", ""),
    "cash_flows has 151 items: the limit is 150": CLAIM.replace("525", "1," * 151),
    "line 3": CLAIM.replace("0.06", "6%"),
    "line 8": CLAIM + "expenses = [1,",
    "nested too deeply": "a = " + "[" * 5000,
    "too large for a contract": "#" * 200_001,
    "years is 100000: it must be at most 150": example("option_pricing", years=100_000),
    "years: input should be a valid integer": example("option_pricing", years=2.5),
    "(tax_assets) is 2, and must be 5": example("appraisal", tax_assets=[1, 2]),
    "too large to compute": example("generalised_npv", cash_flows=[1] * 150, hurdle_rate=-0.9999),
}


@pytest.mark.parametrize("message", REFUSED)
def test_bad_input_names_the_key_or_the_cause(command, saved, message):
    status, out, err = command("contract", saved(REFUSED[message]), "--json")
    assert (status, out) == (2, "")
    assert "contract.toml: " in err
    assert message in err


def test_it_loads_no_django(saved):
    script = "import sys; from fairvalue_site.command.main import main; sys.exit(main() or 'django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, "contract", saved(CLAIM)], capture_output=True).returncode == 0
