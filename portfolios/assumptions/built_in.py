"""The GIRO paper's reference company and payment patterns, which every installation has."""

from typing import Any

from django.db import connections, transaction

from portfolios.assumptions.models import Assumption, AssumptionVersion
from valuation import giro

COMPANY = "GIRO reference company"
LONG_TAIL = "GIRO long tail"
SHORT_TAIL = "GIRO short tail"

_SOURCE = "GIRO Risk Margin Working Party (2006), section 9.8"
_BUILT_IN = (
    (Assumption.Kind.COMPANY, COMPANY, giro.REFERENCE_COMPANY),
    (Assumption.Kind.PATTERN, LONG_TAIL, giro.LONG_TAIL),
    (Assumption.Kind.PATTERN, SHORT_TAIL, giro.SHORT_TAIL),
)


def install(using: str, **signal: Any) -> None:
    """Runs after every `migrate` and `flush`, also one that stops short of these tables."""
    if AssumptionVersion._meta.db_table not in connections[using].introspection.table_names():
        return
    with transaction.atomic(using):
        for kind, name, document in _BUILT_IN:
            assumption, _ = Assumption.objects.using(using).get_or_create(kind=kind, name=name, built_in=True)
            first = {"document": document.model_dump(mode="json"), "note": _SOURCE}
            assumption.versions.get_or_create(number=1, defaults=first)


def giro_company() -> AssumptionVersion:
    return _named(COMPANY)


def giro_long_tail() -> AssumptionVersion:
    return _named(LONG_TAIL)


def giro_short_tail() -> AssumptionVersion:
    return _named(SHORT_TAIL)


def _named(name: str) -> AssumptionVersion:
    built_in = AssumptionVersion.objects.select_related("assumption").filter(assumption__built_in=True)
    return built_in.get(assumption__name=name, number=1)
