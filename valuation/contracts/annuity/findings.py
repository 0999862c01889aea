"""The appraisals as an outcome: the answer, the figures and the warnings."""

from collections.abc import Iterator

from valuation.contracts.annuity.appraisal import Appraisal
from valuation.contracts.annuity.comparing import Appraisals
from valuation.contracts.annuity.exhibits import exhibits, sensitivity
from valuation.contracts.annuity.identities import curve_agreement
from valuation.contracts.annuity.measures import distribution
from valuation.contracts.annuity.rate_paths import RatePaths, sampling_error
from valuation.contracts.annuity.returns import HIGHEST_RETURN, LOWEST_RETURN, Solution
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.outcome import Answer, Outcome
from valuation.formatting import listed, percent
from valuation.workings import Figure

_SEARCHED = f"from {percent(LOWEST_RETURN, 0)} to {percent(HIGHEST_RETURN, 0)}"
_MUCH_LEFT = 0.25


def outcome(terms: AnnuityTerms, paths: RatePaths, appraisals: Appraisals) -> Outcome:
    first = appraisals[0]
    figures: dict[str, float | tuple[float, ...] | None] = {
        key if place == 1 else f"{key}_{place}": value
        for place, each in enumerate(appraisals, 1)
        for key, value in _figures(terms, each).items()
    }
    return Outcome(
        answer=Answer(label="Option-adjusted value of distributable earnings", amount=first.today.oavde),
        figures=figures | {"distributable_earnings": tuple(first.means.earnings)},
        headlines=(
            Figure(label="Sampling error", value=sampling_error(first.values)),
            Figure(label="Price", value=first.price),
            Figure(label="Option-adjusted spread", value=first.spreads.whole.rate, kind="rate"),
            Figure(label="Option-adjusted yield", value=first.yields.whole.rate, kind="rate"),
            Figure(label="Duration", value=sensitivity(terms, first, "oavde")[0], kind="years"),
        ),
        exhibits=exhibits(terms, paths, appraisals),
        agreements=(curve_agreement(terms, paths), *(found for each in appraisals for found in each.agreements)),
        warnings=(
            *_unsolved(appraisals),
            *_left_out(terms, appraisals),
            *_out_of_reach(terms, appraisals),
            *paths.model.curve.extrapolation_warnings([terms.years]),
        ),
    )


def _figures(terms: AnnuityTerms, appraisal: Appraisal) -> dict[str, float | None]:
    duration, convexity = sensitivity(terms, appraisal, "oavde")
    return {
        "oavde": appraisal.today.oavde,
        "sampling_error": sampling_error(appraisal.values),
        "deviation": distribution(appraisal.values).deviation,
        "price": appraisal.price,
        "net_value": appraisal.net_value,
        "risk_adjusted_value": appraisal.risk_adjusted_value,
        "option_adjusted_spread": appraisal.spreads.whole.rate,
        "option_adjusted_yield": appraisal.yields.whole.rate,
        "duration": duration,
        "convexity": convexity,
        "market_value_of_liabilities": appraisal.today.liabilities,
        "cost_of_funds_spread": appraisal.cost_of_funds.rate,
        "capital": appraisal.capital,
        "capital_ratio": appraisal.capital_ratio,
        "value_added": appraisal.first_year.added,
        "total_return": appraisal.first_year.total_return,
    }


def _unsolved(appraisals: Appraisals) -> Iterator[str]:
    for each in appraisals:
        solutions: dict[str, tuple[Solution, str]] = {
            "option-adjusted spread": (each.spreads.whole, "the price"),
            "option-adjusted yield": (each.yields.whole, "the price"),
            "cost-of-funds spread": (each.cost_of_funds, "the cash received at issue"),
        }
        for name, (solution, target) in solutions.items():
            if solution.rate is None:
                cause = "several rates give" if solution.count else f"no rate {_SEARCHED} gives"
                yield f"“{each.name}” has no {name}: {cause} {target}."
        if each.price <= 0:
            yield f"“{each.name}” needs no investment at issue, so a return on it has no meaning. Enter a price."


def _left_out(terms: AnnuityTerms, appraisals: Appraisals) -> Iterator[str]:
    shares = {
        each.name: 1 - min(len(each.spreads.by_path), len(each.yields.by_path)) / terms.paths for each in appraisals
    }
    if named := [f"“{name}” ({percent(share, 2)} of paths)" for name, share in shares.items() if share]:
        yield (
            f"On some paths no spread or yield {_SEARCHED} gives the price, or several do: {listed(named, 10)}. The "
            "distributions of spread and yield leave those out, and they are often the worst. Values use every path."
        )


def _out_of_reach(terms: AnnuityTerms, appraisals: Appraisals) -> Iterator[str]:
    for strategy, each in zip(terms.strategies, appraisals, strict=True):
        if strategy.targets_duration and each.opening_duration < strategy.duration - 1e-6:
            yield (
                f"“{each.name}” cannot reach a duration of {strategy.duration:g} with bonds of up to "
                f"{strategy.longest_bond} years: it opens at {each.opening_duration:.2f}."
            )
    if (left := appraisals[0].means.account[-2] / terms.premium) > _MUCH_LEFT:
        yield (
            f"Accounts of {percent(left, 0)} of the premium enter year {terms.years}, at whose end all are taken to "
            "surrender. More years would count their later earnings."
        )
