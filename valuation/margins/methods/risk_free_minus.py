from valuation.documents import Floats
from valuation.margins.liability import Liability
from valuation.margins.method import Method, parameter
from valuation.workings import Figure, Workings


class RiskFreeMinus(Method):
    """Σ P(1 + s_τ − δ)^−τ − DBE (GIRO 2006, 11.2)."""

    key = "risk_free_minus"
    name = "Risk-free less a spread"
    family = "Assumption"
    summary = "The payments are discounted at less than the risk-free rate."
    lever = "spread"
    order = 210
    colour = "#a38b1c"

    spread: float = parameter(0.02, "Spread, δ", "rate", -0.9, 0.9)

    def margin(self, liability: Liability) -> float:
        return liability.value_at(-self.spread) - liability.value_at(0)

    def run_off(self, liability: Liability) -> Floats:
        return liability.flows.run_off(liability.curve.shifted(-self.spread)) - liability.run_off

    def workings(self, liability: Liability) -> Workings:
        return Workings(
            formula="margin = Σ P ÷ (1 + s − δ)^τ − DBE",
            figures=(
                Figure(label="Spread, δ", value=self.spread, kind="rate"),
                Figure(label="At risk-free less δ", value=liability.value_at(-self.spread)),
                Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
                Figure(label="Margin", value=self.margin(liability)),
            ),
        )
