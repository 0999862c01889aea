from valuation.documents import Floats
from valuation.margins.liability import Liability
from valuation.margins.method import Method
from valuation.workings import Figure, Workings


class Undiscounted(Method):
    """UBE − DBE (GIRO 2006, 11.2)."""

    key = "undiscounted"
    name = "No discounting"
    family = "Assumption"
    summary = "The reserve is held undiscounted, so the margin is whatever discounting would have taken off."
    order = 220
    colour = "#7c7c6a"

    def margin(self, liability: Liability) -> float:
        return liability.flows.total - liability.best_estimate

    def run_off(self, liability: Liability) -> Floats:
        return liability.flows.by_year()[::-1].cumsum()[::-1] - liability.run_off

    def workings(self, liability: Liability) -> Workings:
        return Workings(
            formula="margin = UBE − DBE",
            figures=(
                Figure(label="Undiscounted best estimate, UBE", value=liability.flows.total),
                Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
                Figure(label="Margin", value=self.margin(liability)),
            ),
        )
