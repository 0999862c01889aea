"""What stops a valuation from being calculated, and what should be looked at before it is."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from portfolios.runs.carrying import doubts_of
from portfolios.runs.freezing import freeze, freeze_line, on_basis
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import load_data, valued_lines
from portfolios.runs.requirements import Problem, basis_link, line_link, unmet_requirements
from valuation.engine import value_line
from valuation.errors import InputError


def problems(valuation: Valuation) -> list[Problem]:
    """Empty exactly when Calculate will work."""
    lines = valued_lines(valuation)
    load_data(lines)
    return list(unmet_requirements(valuation, lines))


def needs_a_look(valuation: Valuation) -> list[Problem]:
    return []
