"""The reporting bases that a valuation chooses."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Self

from pydantic import Field, StringConstraints

from valuation.documents import Document
from valuation.errors import InputError
from valuation.formatting import figure
from valuation.inputs import Regime
from valuation.margins.method import Method, limits_of
from valuation.margins.methods import all_methods

MOST_BASES, LONGEST_NAME = 8, 40


class BasisChoice(Document):
    """A reporting basis. One that is `net` is reported gross while no line has reinsurance."""

    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NAME)]
    regime: Regime = "management"
    method: str = Field(description="The key of one of the valuation's margin methods.")
    parameters: dict[str, float | None] = Field(default={}, description="Those that differ from the valuation's.")
    net: bool = False
    curves: dict[str, Annotated[int, Field(ge=1, lt=2**63)]] = Field(
        default={}, description="By currency, the curves that replace the valuation's."
    )

    def margin_method(self, methods: Mapping[str, Method]) -> Method:
        if (method := methods.get(self.method)) is None:
            raise InputError(
                f"The reporting basis “{self.name}” needs the margin method “{self.method}”. Give it another first."
            )
        if unknown := sorted(self.parameters.keys() - method.parameters().keys()):
            raise InputError(f"The method “{method.label}” has no parameter “{unknown[0]}”.")
        return method.changed(**self.parameters)

    def in_words(self, methods: Mapping[str, Method]) -> str:
        method = self.margin_method(methods)
        words = [] if method.label == self.name else [method.label]
        if method.lever and (setting := getattr(method, method.lever)) is not None:
            about = method.parameters()[method.lever]
            lever = "" if about.title == method.label else str(about.title).lower()
            words.append(f"{lever} {figure(setting, limits_of(about)[0])}".strip())
        return ", ".join([*words, "net of any reinsurance" if self.net else "gross"])

    def on(self, day: date) -> Self:
        """A Solvency II basis takes the rule that is in force on the day."""
        for rule in all_methods().values():
            if self.regime == "solvency2" and rule.replaces and self.method in (rule.key, rule.replaces):
                key = rule.key if day >= rule.in_force_from else rule.replaces
                return self if key == self.method else self.changed(method=key, parameters={})
        return self


def usual_bases(day: date) -> dict[str, BasisChoice]:
    """By regime. IFRS 17 sets no confidence level, and the percentile method's own is 75% until it is changed."""
    return {
        "solvency2": BasisChoice(name="Solvency II", regime="solvency2", method="solvency2", net=True).on(day),
        "ifrs17": BasisChoice(name="IFRS 17", regime="ifrs17", method="percentile"),
    }
