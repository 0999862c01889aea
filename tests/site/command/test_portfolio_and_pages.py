"""The command and the site give the same figures from the same file."""

from pytest import approx

from fairvalue_site.demo import simulated
from portfolios.runs.valuations import draft, save_valuation
from tests.insurer import MARCH, insurer


def test_the_command_agrees_with_a_run_on_the_defaults(people, calculated, answer, tmp_path):
    valuation = draft(insurer(people, noisy=True), MARCH)
    valuation.exchange_rates, valuation.flat_rate = {"GBP": 1.15}, 0.04
    save_valuation(people["actuary"], valuation, reviewed=["interest", "exchange_rates"])
    run = calculated(valuation)
    (file := tmp_path / "extract.csv").write_text(simulated.extract(MARCH, noisy=True))
    found = answer("portfolio", file, "--currency", "EUR", "--fx", "GBP=1.15", "--segment", "auto")
    for side, total in (("gross", run.result.total), ("net", run.result.net_total)):
        printed = found["total"][side]
        assert (printed["undiscounted"], printed["discounted"]) == approx((total.undiscounted, total.discounted))
        margins = {key: each["margin"] for key, each in printed["margins"].items()}
        assert margins == approx({key: total.margins[key].margin for key in margins})
