"""What another machine may change in a result, and what it may not."""

import numpy as np
import pytest

from tests.examples import line_of, published
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.verifying.comparing import Comparison


def inputs_of(nudge=0.0):
    """With each amount and the rate out by up to `nudge`, as another machine's arithmetic would leave them."""
    chance, lines = np.random.default_rng(1), []
    for name in ("taylor-ashe", "raa"):
        data = published(name)
        amounts = [[cell and cell * (1 + nudge * chance.uniform(-1, 1)) for cell in row] for row in data.amounts]
        lines.append(line_of(data.changed(amounts=amounts), name=name))
    return Inputs(curve=Curve.flat(0.04 * (1 + nudge)), lines=lines, correlation=[[1, 0.5], [0.5, 1]], simulations=2000)


@pytest.fixture(scope="module")
def result():
    return value(inputs_of())


def differences(result, stored):
    return list(Comparison(inputs_of(), result).differences(stored))


def changed(result, path, change):
    holder = document = result.model_dump(mode="json")
    *way, last = (int(step) if step.isdigit() else step for step in path.split())
    for step in way:
        holder = holder[step]
    holder[last] = change(holder[last])
    return Result.model_validate(document)


def test_noise_in_the_last_digits_passes_and_another_seed_does_not(result):
    elsewhere = value(inputs_of(nudge=1e-15))
    assert elsewhere != result and differences(result, elsewhere) == []
    assert differences(result, value(inputs_of().changed(seed=2)))


@pytest.mark.parametrize(
    ("path", "passes", "fails"),
    [
        ("total margins cea margin", 1e-10, 1e-8),
        ("total margins cea fair_value_factor", 1e-10, 1e-7),
        ("lines 0 reserve factors 0", 1e-10, 1e-8),
        ("total margins percentile margin", 1e-6, 1e-4),
        ("total margins cea implied_percentile", 1e-6, 1e-4),
        ("lines 0 distribution discounted p995", 1e-6, 1e-4),
    ],
)
def test_each_kind_of_figure_has_its_tolerance(result, path, passes, fails):
    assert differences(result, changed(result, path, lambda figure: figure * (1 + passes))) == []
    assert len(differences(result, changed(result, path, lambda figure: figure * (1 + fails)))) == 1


def test_wording_may_round_a_figure_the_other_way_and_no_more(result):
    def warning(text):
        return changed(result, "total warnings", lambda _: [text] * bool(text))

    again = warning("It is 12.4% of 1,000.")
    assert differences(again, warning("It is 12.5% of 999.")) == []
    for text in ("It is 12.7% of 1,000.", "It was 12.4% of 1,000.", "It is −12.4% of 1,000.", ""):
        assert differences(again, warning(text))


def test_an_origins_name_is_no_figure(result):
    (found,) = differences(result, changed(result, "lines 1 reserve origins 0 origin", lambda _: "1982"))
    assert found == "lines / raa / reserve / origins / 1981 / origin is “1982”, but the inputs give “1981”."


def test_another_version_may_word_a_remark_differently_and_this_one_may_not(result):
    reworded = changed(result, "total outcomes source", lambda words: "other words")
    assert differences(result, reworded) and not differences(result, reworded.changed(engine_version="0.0.1"))
