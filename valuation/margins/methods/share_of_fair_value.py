import numpy as np

from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.margins.cost_of_capital import OnConstantRatio
from valuation.margins.liability import Liability
from valuation.workings import Figure, Series, Workings


class ShareOfFairValue(OnConstantRatio):
    """M_t = (M_{t+1} + e·k(DBE_t + M_t))·d(t+1)/d(t) (GIRO 2006, 9.3, after Leigh)."""

    key = "share_of_fair_value"
    name = "Share of fair value"
    summary = "GIRO (2006), 9.3: capital is a fixed share of the fair value, so the margin needs capital too."
    order = 90
    colour = "#2f4b7c"

    def margin(self, liability: Liability) -> float:
        return float(self.run_off(liability)[0])

    def run_off(self, liability: Liability) -> Floats:
        """Backwards from the last year, solving each for M_t."""
        charge = self.setting(liability) * liability.capital_ratio * (liability.best_estimate > 0)
        forwards = (liability.discount[1:] / liability.discount[:-1]).tolist()
        margins = [0.0]
        for reserve, forward in reversed(list(zip(liability.run_off.tolist(), forwards, strict=False))):
            charged = charge if reserve >= 0 else 0.0
            if charged * forward >= 1:
                raise NoValue("a year's charge on the margin's own capital is more than the margin")
            margins.append((margins[-1] + charged * reserve) * forward / (1 - charged * forward))
        return np.array(margins[:0:-1])

    def workings(self, liability: Liability) -> Workings:
        margins, reserves = self.run_off(liability), liability.run_off
        return Workings(
            formula="M(t) = (M(t+1) + e × k × (DBE(t) + M(t))) × d(t+1) ÷ d(t), backwards from the last year",
            figures=(*self._basis(liability), Figure(label="Margin", value=margins[0])),
            table=(
                Series.of("Time", "t", range(len(margins)), "count"),
                Series.of("Discounted reserve", "DBE(t)", reserves),
                Series.of("Margin", "M(t)", margins),
                Series.of("Capital", "k × (DBE + M)", liability.capital_ratio * (reserves + margins) * (reserves > 0)),
            ),
        )
