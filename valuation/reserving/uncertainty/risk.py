"""All that a line's triangles say about the uncertainty of its reserve."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.progress import Progress
from valuation.reserving.projection import Projection
from valuation.reserving.uncertainty.bootstrap import Simulations, bootstrap
from valuation.reserving.uncertainty.mack import Mack, mack
from valuation.reserving.uncertainty.one_year import yearly_variances
from valuation.reserving.uncertainty.poisson_model import poisson_model
from valuation.reserving.uncertainty.summaries import Bootstrapped, summarised


@dataclass
class Risk:
    """What does not exist is None, and a warning says why. `variation` is Mack's coefficient of variation."""

    mack: Mack | None = None
    yearly_errors: Floats | None = None
    variation: float | None = None
    simulated: Simulations | None = None
    bootstrapped: Bootstrapped | None = None
    warnings: list[str] = field(default_factory=list)


def risks_of(
    projection: Projection | None,
    curves: Sequence[Curve],
    simulations: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Risk]:
    """One for each curve. They differ only in how the same simulated payments are discounted."""
    risk = Risk()
    if projection is not None:
        _add_mack(risk, projection)
    if projection is None or not simulations:
        return [risk] * len(curves)
    try:
        simulated = _simulate(projection, curves, simulations, seed, progress)
    except NoValue as why:
        risk.warnings.append(f"The bootstrap has no value: {why}.")
        return [risk] * len(curves)
    return [_with_simulations(risk, each, summarised(each, seed, projection.lead)) for each in simulated.by_curve()]


def _with_simulations(risk: Risk, simulated: Simulations, summary: Bootstrapped) -> Risk:
    warnings = [*risk.warnings, *summary.warnings(risk.variation)]
    return replace(risk, simulated=simulated, bootstrapped=summary, warnings=warnings)


def _add_mack(risk: Risk, projection: Projection) -> None:
    ladder = projection.mack_ladder
    try:
        risk.mack = mack(ladder, projection.data.selections.sigma_rule, projection.earned_on(ladder))
    except NoValue as why:
        risk.warnings.append(f"Mack's standard error has no value: {why}.")
        return
    risk.yearly_errors = np.sqrt(yearly_variances(risk.mack))
    risk.warnings += risk.mack.warnings()
    unpaid = np.nansum(projection.earned * projection.ultimates.whole(ladder) - projection.lead.latest)
    if projection.has_payments and unpaid > 1e-12 * np.abs(ladder.latest).sum():
        risk.variation = float(np.sqrt(risk.mack.variance) / unpaid)


def _simulate(
    projection: Projection, curves: Sequence[Curve], simulations: int, seed: int, progress: Progress | None
) -> Simulations:
    if not projection.has_payments:
        raise NoValue("it runs on paid amounts, and there are none")
    model = poisson_model(projection.lead)
    timing, exposure = projection.timing, projection.exposure
    return bootstrap(model, curves[0], timing, simulations, seed, progress, exposure=exposure, other_curves=curves[1:])
