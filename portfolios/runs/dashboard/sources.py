"""The pages that trace the amounts of the triangles that a run used."""

from django.urls import reverse

from portfolios.books.models import DataVersion
from valuation.inputs import LineInputs


def pages_of(line: LineInputs) -> dict[str, str]:
    """By the triangle's name. The first is the one from which the gross reserve is projected."""
    names = [kind.label for kind in DataVersion.TRIANGLES]
    triangles = (each for each in line.references if each.kind == "data" and each.label in names)
    return {each.label: reverse("tracing:source", args=[each.id]) for each in triangles}


def lead_source(line: LineInputs, net: bool) -> str:
    pages = pages_of(line)
    return (net and pages.get(DataVersion.Kind.NET.label)) or next(iter(pages.values()), "")
