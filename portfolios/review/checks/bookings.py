"""The checks of what is booked on each reporting basis."""

from collections.abc import Iterator, Sequence

from portfolios.review.checks.common import Finding, check
from portfolios.review.models import Rules, Submission
from portfolios.runs.models import Run
from valuation.formatting import listed, number, percent
from valuation.review.movement import steps
from valuation.review.movement.analysis import predecessor
from valuation.review.movement.report import Movement
from valuation.review.submission import BookedBasis, Booking, Check

# As a share of the closing best estimate.
_ROUNDING = 1e-9


def booking_checks(run: Run, bases: Sequence[BookedBasis], last: Submission | None, rules: Rules) -> Iterator[Check]:
    signed = last.of_reserves.bases if last and last.of_reserves else ()
    for place, basis in enumerate(bases, 1):
        before = predecessor(basis, bases, signed) if signed else None
        for key, name, finding in _of_basis(basis, before.booking if before else None, rules, run.decimals):
            name = f"{basis.name}: {name}" if basis.name else name[0].upper() + name[1:]
            yield check(key if place == 1 else f"{key}-{place}", name, *finding)
    if any(basis.booking.net for basis in bases):
        yield check("net", "Net of reinsurance", *_of_reinsurance(run, last))
    if last and any(basis.name for basis in (*bases, *signed)):
        yield check("bases", "The reporting bases", *_of_bases(bases, signed, superseding=last.date == run.date))


def _of_basis(
    basis: BookedBasis, before: Booking | None, rules: Rules, decimals: int
) -> Iterator[tuple[str, str, Finding]]:
    now, margin = basis.booking, basis.words.margin.lower()
    share, level = (before.share_of_reserve, before.implied_percentile) if before else (None, None)
    yield (
        "share",
        f"the {margin}'s share of the reserve",
        _within(now.share_of_reserve, share, rules.share_tolerance, 2),
    )
    yield "percentile", "the implied percentile", _within(now.implied_percentile, level, rules.percentile_tolerance, 1)
    amount = f"The {margin} is {number(now.amount, decimals)}{', by an override' if now.override else ''}."
    yield "sign", f"the {margin} is not negative", ("failed" if now.amount < 0 else "passed", amount)
    if movements := [each for each in (basis.movement, basis.other_side) if each and each.since]:
        yield "explained", "the analysis of change", _of_movements(movements, decimals)


def _within(now: float | None, before: float | None, tolerance: float, decimals: int) -> Finding:
    if now is None:
        return "warned", "It has no value."
    if before is None:
        return "warned", f"It is {percent(now, decimals)}. There is no signed figure to compare it with."
    moved = f"It is {percent(now, decimals)}, against {percent(before, decimals)} last time"
    within = abs(now - before) <= tolerance
    return "passed" if within else "failed", f"{moved}. The tolerance is {percent(tolerance, 2)}."


def _of_movements(movements: Sequence[Movement], decimals: int) -> Finding:
    """The steps are worked by origin from the inputs, while the ends are the two runs' stored results."""
    gaps = [
        abs(amount or 0.0)
        for movement in movements
        if (step := movement.step(steps.UNEXPLAINED))
        for amount in (step.undiscounted, step.best_estimate)
    ]
    if max(gaps) <= _ROUNDING * max(abs(movements[0].closing.best_estimate), 1.0):
        return "passed", "Its steps lead from the signed reserve to this one."
    return "failed", f"Its steps leave {number(max(gaps), decimals)} of the change in the reserve unexplained."


def _of_reinsurance(run: Run, last: Submission | None) -> Finding:
    bare = [line for line in run.inputs.lines if line.reinsurance is None]
    reinsured = {line.id for line in last.run.inputs.lines if line.reinsurance} if last else set()
    if lost := [line.name for line in bare if line.id in reinsured]:
        return "failed", f"There was reinsurance for {listed(lost)} last time, and there is none now."
    if bare:
        return "warned", f"There is no reinsurance for {listed([line.name for line in bare])}, where net is gross."
    return "passed", "Every line has its reinsurance."


def _of_bases(bases: Sequence[BookedBasis], signed: Sequence[BookedBasis], superseding: bool) -> Finding:
    """A submission supersedes the whole of the one at its date, so a basis that it lacks would stand no longer."""
    continued = [predecessor(basis, bases, signed) for basis in bases]
    dropped = [each.title for each in signed if each not in continued or (each.name and not bases[0].name)]
    if dropped and superseding:
        return "failed", f"What is signed at this date for {listed(dropped)} would stand no longer."
    if dropped:
        return "warned", f"This submission leaves out {listed(dropped)}, signed last time."
    added = [basis.title for basis, before in zip(bases, continued, strict=True) if before is None]
    return "passed", f"It adds {listed(added)} to those of last time." if added else "They are those of last time."
