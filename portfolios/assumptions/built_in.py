"""The reference companies and payment patterns that every installation has."""

from typing import Any

import numpy as np
from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor

from portfolios.assumptions.models import Assumption, AssumptionVersion
from valuation import giro
from valuation.margins.capital import StandardFormula
from valuation.margins.standard_formula import SEGMENTS

DEFAULT_COMPANY = "Standard reference company"
COMPANY = "GIRO reference company"
LONG_TAIL = "GIRO long tail"
SHORT_TAIL = "GIRO short tail"

_SOURCE = "GIRO Risk Margin Working Party (2006), section 9.8"
_DEFAULT_SOURCE = (
    "Liability, Motor, the spread and tax: GIRO (2006), 9.3 and 9.8. Other classes: 3σ for reserve risk, plus "
    "operational risk, from Regulation (EU) 2015/35, articles 115, 146 and 204, annexes II and XIV"
)

# Each segment's capital under the standard formula, as a share of its discounted reserve when it stands alone.
STANDARD_RATIOS = {
    segment.name: round(float(StandardFormula(segment=key).held(np.ones(1), None)[0]), 6)
    for key, segment in SEGMENTS.items()
}
_DEFAULT = giro.REFERENCE_COMPANY.changed(capital_ratios=giro.REFERENCE_COMPANY.capital_ratios | STANDARD_RATIOS)

_BUILT_IN = (
    (Assumption.Kind.COMPANY, COMPANY, giro.REFERENCE_COMPANY, _SOURCE),
    (Assumption.Kind.PATTERN, LONG_TAIL, giro.LONG_TAIL, _SOURCE),
    (Assumption.Kind.PATTERN, SHORT_TAIL, giro.SHORT_TAIL, _SOURCE),
    (Assumption.Kind.COMPANY, DEFAULT_COMPANY, _DEFAULT, _DEFAULT_SOURCE),
)


def install(using: str, **signal: Any) -> None:
    """Runs after every `migrate` and `flush`, also one that stops short of these tables as they are now."""
    if not _is_migrated(using):
        return
    with transaction.atomic(using):
        for kind, name, document, source in _BUILT_IN:
            of_kind = Assumption.objects.using(using).filter(kind=kind)
            if not of_kind.filter(built_in=True, name__startswith=name).exists():
                # A user may have taken the name before this one was built in.
                free = f"{name} (built in)" if of_kind.filter(name=name).exists() else name
                assumption = of_kind.create(kind=kind, name=free, built_in=True)
                assumption.versions.create(number=1, document=document.model_dump(mode="json"), note=source)


def _is_migrated(using: str) -> bool:
    executor = MigrationExecutor(connections[using])
    return not executor.migration_plan(executor.loader.graph.leaf_nodes(Assumption._meta.app_label))


def default_company() -> AssumptionVersion:
    return _named(DEFAULT_COMPANY)


def giro_company() -> AssumptionVersion:
    return _named(COMPANY)


def giro_long_tail() -> AssumptionVersion:
    return _named(LONG_TAIL)


def giro_short_tail() -> AssumptionVersion:
    return _named(SHORT_TAIL)


def _named(name: str) -> AssumptionVersion:
    built_in = AssumptionVersion.objects.select_related("assumption").filter(assumption__built_in=True)
    return built_in.get(assumption__name__startswith=name, number=1)
