"""A projection and its risk as the result document holds them."""

from math import isnan

import numpy as np

from valuation.discounting.curves import Curve
from valuation.documents import Document, Floats
from valuation.reserving.earning import PremiumKind, ShareSource
from valuation.reserving.projection import Projection
from valuation.reserving.selections import SigmaRule
from valuation.reserving.triangle import Measure
from valuation.reserving.uncertainty.risk import Risk


class OriginReserve(Document):
    """`latest` is paid to date, or incurred where that stands alone. `payments` fall at the reserve's `times`.

    With an `earned_share`, the amounts are of claims incurred and the `premium` is earned to date, while
    `to_ultimate` is still the whole origin's CDF. An origin that has ended has no `earned_from`.
    """

    origin: str
    age: int | None
    method: str
    latest: float
    to_ultimate: float | None
    ultimate: float
    reserve: float
    premium: float | None = None
    loss_ratio: float | None = None
    case_reserve: float | None = None
    ibnr: float | None = None
    discounted: float | None = None
    mack_se: float | None = None
    process_se: float | None = None
    parameter_se: float | None = None
    payments: tuple[float, ...] = ()
    earned_share: float | None = None
    earned_from: ShareSource | None = None
    premium_kind: PremiumKind | None = None


class Reserve(Document):
    """Before any adjustment. `between_origins` is the part of Mack's variance that no origin has alone."""

    measure: Measure
    latest: float
    total: float
    ages: tuple[int, ...]
    factors: tuple[float, ...]
    tail: float
    incurred_ages: tuple[int, ...] = ()
    incurred_factors: tuple[float, ...] = ()
    incurred_tail: float | None = None
    times: tuple[float, ...] = ()
    origins: tuple[OriginReserve, ...]
    sigma_rule: SigmaRule
    mack_on: Measure
    sigmas: tuple[float, ...] = ()
    mack_se: float | None = None
    process_se: float | None = None
    parameter_se: float | None = None
    between_origins: float | None = None
    variation: float | None = None
    one_year_se: float | None = None
    run_off_se: tuple[float, ...] | None = None

    @property
    def ladder_reserve(self) -> float | None:
        """The chain ladder's own reserve, of which `variation` is a share. The selected one may differ."""
        return self.mack_se / self.variation if self.mack_se and self.variation else None


def reserve_of(projection: Projection, risk: Risk, curve: Curve) -> Reserve:
    lead, incurred = projection.lead, projection.ultimates.incurred
    beside = incurred if incurred is not lead else None
    return Reserve(
        measure=lead.triangle.measure,
        latest=lead.latest.sum(),
        total=projection.unpaid.sum(),
        ages=lead.triangle.ages,
        factors=lead.factors.tolist(),
        tail=lead.tail.prod(),
        incurred_ages=beside.triangle.ages if beside else (),
        incurred_factors=beside.factors.tolist() if beside else (),
        incurred_tail=beside.tail.prod() if beside else None,
        times=projection.schedule.times.tolist() if projection.has_payments else (),
        origins=_origins(projection, _figures(projection, curve) | _errors_by_origin(projection, risk)),
        sigma_rule=projection.data.selections.sigma_rule,
        mack_on=projection.mack_ladder.triangle.measure,
        **_errors(risk),
    )


def _figures(projection: Projection, curve: Curve) -> dict[str, Floats]:
    ultimates, lead = projection.ultimates, projection.lead
    ultimate, premiums = lead.latest + projection.unpaid, ultimates.premiums
    figures = {
        "latest": lead.latest,
        "to_ultimate": np.where(lead.latest_columns >= 0, lead.growth[:, -1], np.nan),
        "ultimate": ultimate,
        "reserve": projection.unpaid,
        "premium": premiums,
        "loss_ratio": ultimate / np.where(premiums > 0, premiums, np.nan),
    }
    if projection.data.earning:
        figures["earned_share"] = projection.earned
    if incurred := ultimates.incurred:
        reported = ultimates.aligned(incurred, np.where(incurred.latest_columns >= 0, incurred.latest, np.nan))
        figures |= {"ibnr": ultimate - reported} | (
            {} if incurred is lead else {"case_reserve": reported - lead.latest}
        )
    if projection.has_payments:
        figures["discounted"] = projection.schedule.amounts @ curve.discount(projection.schedule.times)
    return figures


def _errors_by_origin(projection: Projection, risk: Risk) -> dict[str, Floats]:
    if risk.mack is None:
        return {}
    process, parameter = risk.mack.process.sum(axis=1), risk.mack.parameter.sum(axis=1)
    variances = {"mack_se": process + parameter, "process_se": process, "parameter_se": parameter}
    return {name: projection.ultimates.aligned(risk.mack.ladder, np.sqrt(each)) for name, each in variances.items()}


def _origins(projection: Projection, figures: dict[str, Floats]) -> list[dict[str, object]]:
    triangle = projection.lead.triangle
    payments = projection.schedule.amounts.tolist() if projection.has_payments else [()] * len(triangle.origins)
    by_origin = zip(*(each.tolist() for each in figures.values()), strict=True)
    return [
        {name: None if isnan(figure) else figure for name, figure in zip(figures, its_figures, strict=True)}
        | {
            "origin": triangle.origins[row],
            "age": triangle.ages[column] if column >= 0 else None,
            "method": projection.ultimates.in_words(row),
            "payments": payments[row],
            "earned_from": projection.exposure.sources[row],
            "premium_kind": projection.exposure.premium_kinds[row],
        }
        for row, (column, its_figures) in enumerate(
            zip(projection.lead.latest_columns.tolist(), by_origin, strict=True)
        )
    ]


def _errors(risk: Risk) -> dict[str, object]:
    if risk.mack is None or risk.yearly_errors is None:
        return {}
    parameter = float(risk.mack.parameter_by_step.sum())
    return {
        "sigmas": np.sqrt(risk.mack.sigmas_squared).tolist(),
        "mack_se": risk.mack.variance**0.5,
        "process_se": float(risk.mack.process.sum()) ** 0.5,
        "parameter_se": parameter**0.5,
        "between_origins": parameter - float(risk.mack.parameter.sum()),
        "variation": risk.variation,
        "one_year_se": risk.yearly_errors[0],
        "run_off_se": risk.yearly_errors.tolist(),
    }
