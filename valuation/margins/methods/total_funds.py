from valuation.documents import Floats
from valuation.margins.cost_of_capital import OnConstantRatio
from valuation.margins.liability import Liability
from valuation.margins.method import parameter
from valuation.workings import Figure, Workings


class TotalFunds(OnConstantRatio):
    """f(DBE − DBE^x), where the funds are (1 + f)·DBE_t (GIRO 2006, appendix C, first form)."""

    key = "total_funds"
    name = "Total funds"
    summary = "GIRO (2006), appendix C: margin and capital together are a fixed share of the discounted reserve."
    order = 70
    colour = "#4d8fa8"

    funds: float | None = parameter(
        None, "Funds over the reserve, f", "percent", 0, 100, "Blank takes the capital ratio."
    )

    def margin(self, liability: Liability) -> float:
        return self._share(liability) * (liability.best_estimate - liability.value_at(self.setting(liability)))

    def run_off(self, liability: Liability) -> Floats:
        at_target_return = liability.flows.run_off(liability.curve.shifted(self.setting(liability)))
        return self._share(liability) * (liability.run_off - at_target_return)

    def workings(self, liability: Liability) -> Workings:
        return Workings(
            formula="margin = f × (DBE − DBEˣ), where DBEˣ is discounted at risk-free plus e",
            figures=(
                *self._basis(liability),
                Figure(label="Funds over the reserve, f", value=self._share(liability), kind="percent"),
                Figure(label="At the target return, DBEˣ", value=liability.value_at(self.setting(liability))),
                Figure(label="Margin", value=self.margin(liability)),
            ),
        )

    def _share(self, liability: Liability) -> float:
        ratio = liability.capital_ratio
        return 0.0 if liability.best_estimate <= 0 else ratio if self.funds is None else self.funds
