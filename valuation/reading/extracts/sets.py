"""A line's blocks into its set of triangles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import cast

import numpy as np

from valuation.errors import InputError
from valuation.formatting import listed, number
from valuation.periods import Grain, first_day, in_words, last_day
from valuation.reading.assembling.oddities import oddities
from valuation.reading.extracts.blocks import Block, zero_before_first
from valuation.reading.extracts.documents import ExtractLine
from valuation.reading.extracts.options import SIDES
from valuation.reading.records.columns import folded
from valuation.reading.results import Remarks
from valuation.reserving.grain import partial_periods, regrained
from valuation.reserving.triangle import QUANTITIES, Quantity, Triangle, as_cells
from valuation.reserving.triangle_set import TriangleSet

# Keyed by basis and measure.
Blocks = dict[tuple[str, str], Block]

_MONEY = ("paid", "incurred", "premium", "outstanding")
# Rounding in the warehouse can leave net a shade above gross.
_ROUNDING = 1e-3


def extract_line(name: str, found: Sequence[Block], latest: int, grain: Grain | None) -> ExtractLine:
    remarks = Remarks()
    blocks = completed(found, latest, remarks)
    remarks.warnings += [*_net_above_gross(blocks), *_origins_without_net(blocks)]
    _refuse_off_cycle(next(iter(blocks.values())), latest)
    sides: dict[str, dict[Quantity, Triangle]] = {"gross": {}, "net": {}}
    odd = defaultdict(list)
    for block in blocks.values():
        triangle = triangle_of(block, latest)
        for warning in oddities(triangle) if block.measure != "premium" else ():
            odd[warning].append(block.described)
        if grain:
            remarks.warnings += partial_periods(triangle, grain) if triangle.grain != grain else ()
            triangle = regrained(triangle, grain)
        sides[block.side][triangle.measure] = triangle
    checked = sum(block.measure != "premium" for block in blocks.values())
    for warning, names in odd.items():
        remarks.warnings.append(warning if len(names) == checked else f"{listed(names).capitalize()}: {warning}")
    return ExtractLine.checked(
        name=name,
        key=folded(found[0].line),
        triangles=TriangleSet(currency=_currency(found), gross=sides["gross"], net=sides["net"]),
        origins=found[0].origins,
        notes=tuple(dict.fromkeys(remarks.notes)),
        warnings=tuple(dict.fromkeys(remarks.warnings)),
    )


def completed(found: Sequence[Block], latest: int, remarks: Remarks) -> Blocks:
    """Gross and net on the same origins and ages, with what can be worked out from ceded amounts and case reserves."""
    claims = [block for block in found if block.measure in ("paid", "incurred")]
    if not claims:
        raise InputError(f"There are no paid or incurred amounts, only {found[0].described} ({found[0].where()}).")
    starts = reduce(np.union1d, (block.starts for block in found))
    ages = reduce(np.union1d, (block.ages for block in found))
    blocks: Blocks = {}
    for block in found:
        key, block = (block.side, block.measure), _filled(block.on(starts, ages), remarks)
        blocks[key] = blocks[key].plus(block) if key in blocks else block
    _add_incurred(blocks, remarks)
    for measure in _MONEY:
        _use_ceded(blocks, measure, remarks)
    _add_incurred(blocks, remarks)
    # Premium and counts keep to the origins and ages of the claims.
    known = np.any([~np.isnan(block.on(starts, ages).amounts) for block in claims], axis=0)
    wanted = known.any(axis=1)[:, None] & known.any(axis=0) & (starts[:, None] + ages <= latest)
    kept = (blocks.get((side, measure)) for side in ("gross", "net") for measure in QUANTITIES)
    trimmed = (_trimmed(block, wanted) for block in kept if block)
    return {(block.side, block.measure): block for block in trimmed if block.amounts.size}


def _refuse_off_cycle(block: Block, latest: int) -> None:
    """Year-ends and then one quarter-end give no factor from the ages that the origins have now."""
    known, dates = ~np.isnan(block.amounts), block.starts[:, None] + block.ages
    now, before = (known & (dates == latest)).any(axis=0), (known & (dates < latest)).any(axis=0)
    if block.dated and min(now.sum(), before.sum()) > 2 and not (now & before).any():
        day, last = (in_words(last_day(each)) for each in (latest, int(dates[known & (dates < latest)].max())))
        raise InputError(
            f"The amounts at {day} ({block.where()}) are at ages that no earlier date has, so nothing shows how they "
            f"will develop. Add the same day of the earlier years, or cut the file off at {last}."
        )


def _filled(block: Block, remarks: Remarks) -> Block:
    """A warehouse leaves out the case reserves of a closed origin, and ceded amounts until there are any."""
    if block.measure == "outstanding":
        block = replace(block, amounts=np.nan_to_num(block.amounts))
    if block.side != "ceded":
        return block
    if np.nansum(block.amounts) < 0:
        remarks.notes.append("The file shows ceded amounts below zero, so their sign was changed.")
        block = block.times(-1)
    return replace(block, amounts=zero_before_first(block.amounts))


def _add_incurred(blocks: Blocks, remarks: Remarks) -> None:
    for side in SIDES:
        paid, incurred, outstanding = (blocks.get((side, each)) for each in ("paid", "incurred", "outstanding"))
        if outstanding and paid and not incurred:
            blocks[side, "incurred"] = replace(paid.plus(outstanding), measure="incurred")
            remarks.notes.append("Incurred is paid plus case reserves.")
        elif outstanding and incurred and not paid:
            blocks[side, "paid"] = replace(incurred.plus(outstanding.times(-1)), measure="paid")
            remarks.notes.append("Paid is incurred less case reserves.")


def _use_ceded(blocks: Blocks, measure: str, remarks: Remarks) -> None:
    gross, net, ceded = (blocks.get((side, measure)) for side in SIDES)
    if ceded and gross and net:
        apart = np.abs(gross.amounts - ceded.amounts - net.amounts) > _ROUNDING * np.abs(gross.amounts) + 1
        if apart.any():
            remarks.warnings.append(
                f"Gross less ceded is not the {net.described} for {_origins(net, apart)}, "
                f"first in {_first(net, apart)}. The net amounts were used."
            )
    elif ceded and gross:
        blocks["net", measure] = replace(gross.plus(ceded.times(-1)), side="net")
        remarks.notes.append("Net is gross less ceded.")
    elif ceded and net:
        blocks["gross", measure] = replace(net.plus(ceded), side="gross")
        remarks.notes.append("Gross is net plus ceded.")
    elif ceded and measure == "paid":
        raise InputError(f"There are ceded payments ({ceded.where()}), but no gross ones to take them from.")


def _trimmed(block: Block, wanted: np.ndarray) -> Block:
    amounts = np.where(wanted, block.amounts, np.nan)
    rows, columns = (~np.isnan(amounts)).any(axis=1), (~np.isnan(amounts)).any(axis=0)
    if block.measure == "premium" and rows.any():
        rows, columns = wanted.any(axis=1), wanted.any(axis=0)
    return replace(block, starts=block.starts[rows], ages=block.ages[columns], amounts=amounts[np.ix_(rows, columns)])


def triangle_of(block: Block, latest: int) -> Triangle:
    starts = block.starts.tolist()
    return Triangle.checked(
        origins=tuple(block.names[start] for start in starts),
        starts=tuple(map(first_day, starts)),
        grain=block.grain,
        dated=block.dated,
        ages=tuple(block.ages.tolist()),
        amounts=as_cells(block.amounts),
        as_at=last_day(latest),
        measure=cast("Quantity", block.measure),
    )


def _currency(found: Sequence[Block]) -> str:
    named = {block.currency: block for block in found if block.currency and block.measure in _MONEY}
    if len(named) > 1:
        places = [f"the {block.described} ({block.where()}) is in {code}" for code, block in named.items()]
        raise InputError(f"The line is in two currencies: {listed(places)}. They cannot be used together.")
    return next(iter(named), "")


def _net_above_gross(blocks: Blocks) -> Iterator[str]:
    """One warning for the claims and one for the premium, however many cells are at fault."""
    for measures in (("paid", "incurred"), ("premium",)):
        faults = []
        for measure in measures:
            gross, net = blocks.get(("gross", measure)), blocks.get(("net", measure))
            if gross and net:
                axes = np.union1d(gross.starts, net.starts), np.union1d(gross.ages, net.ages)
                gross, net = gross.on(*axes), net.on(*axes)
                above = net.amounts - np.maximum(gross.amounts, 0) > _ROUNDING * np.abs(gross.amounts)
                if above.any():
                    faults.append(
                        f"{QUANTITIES[measure].lower()} for {_origins(net, above)}, first in "
                        f"{_first(net, above)} ({number(net.amounts[above][0])} against "
                        f"{number(gross.amounts[above][0])})"
                    )
        if faults:
            yield f"Net is above gross: {'; '.join(faults)}."


def _origins_without_net(blocks: Blocks) -> Iterator[str]:
    gross, net = (blocks.get((side, "paid")) or blocks.get((side, "incurred")) for side in ("gross", "net"))
    if gross and net and len(missing := np.setdiff1d(gross.starts, net.starts)):
        names = listed([gross.names[start] for start in missing.tolist()])
        yield f"There are gross amounts but no net ones for origin {names}, so the net cannot be projected."


def _origins(block: Block, cells: np.ndarray) -> str:
    names = [block.names[start] for start in block.starts[cells.any(axis=1)].tolist()]
    return f"{'origins' if len(names) > 1 else 'origin'} {listed(names, most=12)}"


def _first(block: Block, cells: np.ndarray) -> str:
    row, column = np.argwhere(cells)[0]
    return block.where(block.starts[row], block.ages[column])
