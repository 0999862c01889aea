"""The check of a line's earned shares against those that its premium, or the calendar, gives."""

from portfolios.review.checks.common import Finding, worst
from valuation.formatting import percent
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.earning import SHARE_SOURCES, Earning
from valuation.reserving.exposure import Exposure, exposure_of
from valuation.reserving.projection import as_valued
from valuation.reserving.sources import Triangles
from valuation.results import LineResult

# How far a share may be from the one that is worked out, and how far if it was also signed at another date.
_TOLERANCE, _TOLERANCE_IF_CARRIED = 0.10, 0.01


def earned_shares(inputs: Inputs, line: LineInputs, earlier: LineResult | None) -> Finding | None:
    """None where every origin has ended and is taken whole. `earlier` was signed at another date."""
    data = line.best_estimate
    assert isinstance(data, Triangles), "Only triangles have origins."
    earning, lead = data.earning or Earning(), as_valued(data.triangle, inputs.valuation_date)
    exposure = exposure_of(data.changed(earning=earning), lead)
    typed = earning.shares
    if line.adjustments.earned_share is not None:
        typed = {lead.origins[-1]: line.adjustments.earned_share} | typed
    signed = earlier.reserve.origins if earlier and earlier.reserve else ()
    typed_before = {origin.earned_share for origin in signed if origin.earned_from == "typed"}
    findings = [
        _of_typed(exposure, row, typed[origin], typed[origin] in typed_before)
        if origin in typed
        else _of_worked_out(exposure, row, is_applied=bool(data.earning or typed))
        for row, origin in enumerate(lead.origins)
        if origin in typed or exposure.is_open[row]
    ]
    return worst(findings) if findings else None


def _of_worked_out(exposure: Exposure, row: int, is_applied: bool) -> Finding:
    origin, (share, source) = exposure.triangle.origins[row], exposure.worked_out(row)
    if not is_applied:
        return "failed", f"{origin} is valued whole, though it is only {percent(share)} earned. Calculate again."
    return "passed", f"{origin} is {percent(share)} earned, by {SHARE_SOURCES[source or 'time'].lower()}."


def _of_typed(exposure: Exposure, row: int, typed: float, is_carried: bool) -> Finding:
    origin, (share, source) = exposure.triangle.origins[row], exposure.worked_out(row)
    figures = (
        f"{origin} is typed as {percent(typed)} earned{', as at the last signed date' if is_carried else ''}. "
        f"{SHARE_SOURCES[source or 'time']} gives {percent(share)}."
    )
    within = abs(typed - share) <= (_TOLERANCE_IF_CARRIED if is_carried else _TOLERANCE)
    return "passed" if within else "failed", figures
