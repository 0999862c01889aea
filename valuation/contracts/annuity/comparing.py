"""Columns and plots that have a row or a trace for each strategy."""

from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter

import numpy as np

from valuation.contracts.annuity.appraisal import Appraisal
from valuation.contracts.annuity.measures import distribution
from valuation.contracts.outcome import Exhibit, Plot, Trace
from valuation.documents import Floats
from valuation.formatting import Kind
from valuation.workings import Series, Workings

Appraisals = Sequence[Appraisal]

_LEVELS = np.linspace(0.01, 0.99, 41)


def compared(title: str, appraisals: Appraisals, workings: Workings, plots: Iterable[Plot] = ()) -> Exhibit:
    names = tuple(each.name for each in appraisals)
    return Exhibit(title=title, workings=workings, rows=names, plots=tuple(plot for plot in plots if plot.traces))


def column(appraisals: Appraisals, label: str, attribute: str, kind: Kind = "amount", formula: str = "") -> Series:
    return Series.of(label, formula, map(attrgetter(attribute), appraisals), kind)


def statistics(samples: Mapping[str, Floats], kind: Kind) -> tuple[Series, ...]:
    summaries = [distribution(sample) for sample in samples.values()]
    return (
        Series.of("Lowest", "", (each.lowest for each in summaries), kind),
        Series.of("Mean", "", (each.mean for each in summaries), kind),
        Series.of("Highest", "", (each.highest for each in summaries), kind),
        Series.of("Standard deviation", "", (each.deviation for each in summaries), kind),
        Series.of("Skewness", "", (each.skewness for each in summaries), "factor"),
        Series.of("Excess kurtosis", "", (each.kurtosis for each in summaries), "factor"),
    )


def cumulative(measure: str, kind: Kind, samples: Mapping[str, Floats]) -> Plot:
    return Plot(
        title=f"{measure}: cumulative distribution, from 1% to 99%",
        across=measure,
        up="Share of paths at or below",
        across_kind=kind,
        up_kind="percent",
        traces=tuple(
            Trace(name=name, x=tuple(np.quantile(sample, _LEVELS)), y=tuple(_LEVELS))
            for name, sample in samples.items()
            if len(sample)
        ),
    )


def risk_and_return(measure: str, kind: Kind, points: Iterable[tuple[str, float | None, float | None]]) -> Plot:
    return Plot(
        title=f"{measure}: mean against deviation",
        shape="points",
        across="Standard deviation",
        up="Mean",
        across_kind=kind,
        up_kind=kind,
        traces=tuple(Trace(name=name, x=(x,), y=(y,)) for name, x, y in points if x is not None and y is not None),
    )


def against_shift(title: str, appraisals: Appraisals, attribute: str) -> Plot:
    traces = tuple(
        Trace(name=each.name, x=tuple(each.by_shift), y=tuple(map(attrgetter(attribute), each.by_shift.values())))
        for each in appraisals
        if getattr(each.today, attribute) is not None
    )
    return Plot(
        title=f"{title} as rates move", across="Shift of the curve", up="Value", across_kind="rate", traces=traces
    )
