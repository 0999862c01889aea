"""All that a line's triangles say about the uncertainty of its reserve."""

from dataclasses import dataclass, field

import numpy as np

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.progress import Progress
from valuation.reserving.chain_ladder import chain_ladder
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


def risk_of(
    projection: Projection | None,
    curve: Curve,
    simulations: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> Risk:
    risk = Risk()
    if projection is None:
        return risk
    _add_mack(risk, projection)
    if simulations:
        try:
            risk.simulated = _simulate(projection, curve, simulations, seed, progress)
        except NoValue as why:
            risk.warnings.append(f"The bootstrap has no value: {why}.")
        else:
            risk.bootstrapped = summarised(risk.simulated, seed)
            risk.warnings += risk.bootstrapped.warnings(risk.variation)
    return risk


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
    projection: Projection, curve: Curve, simulations: int, seed: int, progress: Progress | None
) -> Simulations:
    if not projection.has_payments:
        raise NoValue("it runs on paid amounts, and there are none")
    model = poisson_model(chain_ladder(projection.lead.triangle))
    return bootstrap(model, curve, projection.timing, simulations, seed, progress, exposure=projection.exposure)
