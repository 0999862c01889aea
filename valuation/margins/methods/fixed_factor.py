from valuation.errors import NoValue
from valuation.margins.liability import Liability
from valuation.margins.method import Method, parameter
from valuation.workings import Figure, Workings


class FixedFactor(Method):
    """UBE(1 + FVF) − DBE (GIRO 2006, 11.2)."""

    key = "fixed_factor"
    name = "Fixed factor"
    family = "Assumption"
    summary = "The fair value is the undiscounted best estimate, moved by a fair value factor that is fixed by class."
    lever = "factor"
    order = 230
    colour = "#6b5327"
    by_default = False

    factor: float | None = parameter(
        None, "Fair value factor", "percent", -1, 10, "Blank takes the reference company's."
    )

    def setting(self, liability: Liability) -> float:
        factor = liability.fixed_factor if self.factor is None else self.factor
        if factor is None:
            raise NoValue("no fair value factor is fixed for this class of business")
        return factor

    def margin(self, liability: Liability) -> float:
        return liability.flows.total * (1 + self.setting(liability)) - liability.best_estimate

    def workings(self, liability: Liability) -> Workings:
        return Workings(
            formula="margin = UBE × (1 + FVF) − DBE",
            figures=(
                Figure(label="Fair value factor, FVF", value=self.setting(liability), kind="percent"),
                Figure(label="Undiscounted best estimate, UBE", value=liability.flows.total),
                Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
                Figure(label="Margin", value=self.margin(liability)),
            ),
        )
