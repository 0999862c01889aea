"""Finding assumptions."""

from datetime import date

from django.db.models import Exists, OuterRef, QuerySet, TextField
from django.db.models.functions import Cast

from portfolios.assumptions.models import Assumption, AssumptionVersion


def versions_of(kind: str) -> QuerySet[AssumptionVersion]:
    """Every version of a kind, each saying whether it is `superseded`."""
    newer = AssumptionVersion.objects.filter(assumption=OuterRef("assumption"), number__gt=OuterRef("number"))
    return (
        AssumptionVersion.objects.filter(assumption__kind=kind)
        .annotate(superseded=Exists(newer))
        .select_related("assumption", "author")
        .order_by("assumption__name", "-number")
    )


def newest_versions(kind: str) -> QuerySet[AssumptionVersion]:
    return versions_of(kind).filter(superseded=False)  # type: ignore[misc]


def newer_than(version: AssumptionVersion) -> AssumptionVersion | None:
    """The newest version of the same assumption, unless that is `version` itself."""
    return version.assumption.versions.filter(number__gt=version.number).first()


def curves_at(day: date) -> list[tuple[AssumptionVersion, str]]:
    """With its currency, the newest version of each curve in use that says that it is at this date."""
    curves = versions_of(Assumption.Kind.CURVE).alias(text=Cast("document", TextField()))
    dated = curves.filter(assumption__retired=False, text__contains=day.isoformat()).order_by("number")
    newest = {each.assumption_id: each for each in dated if each.document.get("as_at") == day.isoformat()}
    return [(each, each.document.get("currency", "").upper()) for each in newest.values()]


def business_classes() -> list[str]:
    """Every class for which some reference company has a capital ratio."""
    companies = (version.company() for version in newest_versions(Assumption.Kind.COMPANY))
    return sorted({name for company in companies for name in company.capital_ratios}, key=str.casefold)
