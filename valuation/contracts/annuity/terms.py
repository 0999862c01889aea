"""What the actuary says about the block, the market and the measures."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from valuation.contracts.annuity.strategy import LONGEST_BOND, Strategy
from valuation.contracts.contract import Contract, TermsFault, term
from valuation.contracts.terms import named
from valuation.documents import LARGEST_AMOUNT
from valuation.errors import InputError

MOST_PATHS = 20_000
MOST_YEARS = 50
MOST_STRATEGIES = 10

_BLOCK = "Crediting and charges"
_LAPSES = "Lapses and deaths"
_COMPANY = "Expenses, tax and surplus"
_PATHS = "Rate paths"
_MEASURES = "Measures"


class AnnuityTerms(Contract):
    premium: float = term("Single premiums", about="For the whole block, paid today.", gt=0, le=LARGEST_AMOUNT)
    rate: float | None = term("Risk-free rate", "rate", None, "Flat. Used where no curve is chosen.", ge=-0.1, le=0.5)
    margin: float = term("Interest margin", "rate", 0.0175, "What is kept back from the credited rate.", ge=0, le=0.2)
    guarantee: float = term("Guaranteed minimum rate", "rate", 0.0, "The least that is ever credited.", ge=-0.1, le=0.3)
    discount_at: Literal["yield", "spread"] = term(
        "Discount at", "text", "yield", "A level yield, or a spread over each path's one-year rates."
    )
    hurdle: float = term(
        "Yield or spread", "rate", 0.12, "What the shareholders require: their cost of capital.", ge=-0.1, le=1
    )
    strategies: tuple[Strategy, ...] = term(
        "Strategies",
        "text",
        (Strategy(name="Ladder"),),
        f"Up to {MOST_STRATEGIES}, compared on the same paths. The first gives the answer.",
    )

    crediting: Literal["portfolio", "market"] = term(
        "Crediting rule", "text", "portfolio", "The bonds' book yield or the market's yield, less the margin.", _BLOCK
    )
    catch_up: float = term(
        "Catch-up",
        "percent",
        0.5,
        "The market rule follows a fall at once, and this share of a rise each year.",
        _BLOCK,
        ge=0,
        le=1,
    )
    surrender_charges: tuple[Annotated[float, Field(ge=0, le=0.5)], ...] = term(
        "Surrender charges",
        "percent",
        (0.07, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01),
        "As a share of the account, by policy year. None after the last.",
        _BLOCK,
        max_length=MOST_YEARS,
    )

    lapse_rate: float = term(
        "Lapse rate in the charge period",
        "percent",
        0.04,
        "A year, while there is a surrender charge.",
        _LAPSES,
        ge=0,
        le=1,
    )
    later_lapse_rate: float = term(
        "Lapse rate afterwards", "percent", 0.12, "A year, once there is no charge.", _LAPSES, ge=0, le=1
    )
    lapse_sensitivity: float = term(
        "Lapse sensitivity",
        "factor",
        10.0,
        "Points of extra lapse for each point that a policyholder would gain a year by moving.",
        _LAPSES,
        ge=0,
        le=100,
    )
    market_term: int = term(
        "Term of the market's yield",
        "count",
        5,
        "Competitors credit this par yield less a margin.",
        _LAPSES,
        ge=1,
        le=LONGEST_BOND,
    )
    competitor_margin: float = term(
        "Competitors' margin", "rate", 0.0175, "What they keep back from the market's yield.", _LAPSES, ge=-0.1, le=0.2
    )
    payback_years: float = term(
        "Payback years", "years", 3.0, "A policyholder sets the charge against this many years' gain.", _LAPSES, ge=0.1
    )
    bail_out_lapse: float = term(
        "Extra lapses on a bail-out", "percent", 0.25, "A year, while the charge is waived.", _LAPSES, ge=0, le=1
    )
    highest_lapse: float = term(
        "Highest lapse rate", "percent", 0.6, "A year, however far rates rise.", _LAPSES, ge=0, le=1
    )
    death_rate: float = term("Death rate", "rate", 0.01, "A death pays the whole account.", _LAPSES, ge=0, le=1)

    acquisition_cost: float = term(
        "Acquisition cost", "percent", 0.07, "As a share of the premium.", _COMPANY, ge=0, le=0.5
    )
    expense_rate: float = term("Yearly expenses", "rate", 0.003, "As a share of the account.", _COMPANY, ge=0, le=0.2)
    tax_rate: float = term("Tax rate", "percent", 0.35, "On income. A loss earns relief at once.", _COMPANY, ge=0, lt=1)
    required_surplus: float = term("Required surplus", "percent", 0.05, "As a share of reserves.", _COMPANY, ge=0, le=1)

    volatility: float = term(
        "Volatility", "rate", 0.01, "Of the short rate, in points a year: Hull-White's σ.", _PATHS, ge=0, le=0.05
    )
    mean_reversion: float = term(
        "Mean reversion",
        "factor",
        0.1,
        "How fast the short rate returns to the curve: Hull-White's a.",
        _PATHS,
        ge=0,
        le=2,
    )
    paths: int = term(
        "Paths", "count", 2000, f"An even number, up to {MOST_PATHS:,}.", _PATHS, ge=200, le=MOST_PATHS, multiple_of=2
    )
    years: int = term(
        "Years", "count", 30, f"Up to {MOST_YEARS}. All who remain then surrender.", _PATHS, ge=2, le=MOST_YEARS
    )
    seed: int = term("Seed", "count", 1, "The same seed gives the same paths.", _PATHS, ge=0, lt=2**32)

    price: float | None = term(
        "Price",
        "amount",
        None,
        "Paid for the block under the first strategy. If empty, what the shareholders put in at issue.",
        _MEASURES,
        gt=0,
        le=LARGEST_AMOUNT,
    )
    generalised: bool = term(
        "Generalised present value",
        "text",
        True,
        "Discount a negative balance at the risk-free rate after tax, not at the hurdle.",
        _MEASURES,
    )
    liability_spread: float = term(
        "Liability spread",
        "rate",
        0.0,
        "For the market value of liabilities: the assets' spread, or the insurer's default spread.",
        _MEASURES,
        ge=-0.1,
        le=0.5,
    )
    duration_shift: float = term(
        "Shift for duration",
        "rate",
        0.0025,
        "How far the curve moves each way to measure it.",
        _MEASURES,
        ge=0.0001,
        le=0.02,
    )
    comfort_level: float = term(
        "Comfort level",
        "percent",
        0.95,
        "The share of the paths on which the capital is to be enough.",
        _MEASURES,
        ge=0.5,
        lt=1,
    )
    risk_tolerance: float = term(
        "Risk tolerance",
        "percent",
        0.02,
        "Of the exponential utility, as a share of the premium. Lower is more averse.",
        _MEASURES,
        ge=0.0001,
        le=100,
    )
    rate_change: float = term(
        "Change in rates over the first year",
        "rate",
        0.0,
        "For value added: the curve in a year is today's plus this.",
        _MEASURES,
        ge=-0.1,
        le=0.1,
    )

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if not 1 <= len(self.strategies) <= MOST_STRATEGIES:
            raise TermsFault(
                f"There are {len(self.strategies)} strategies: give from 1 to {MOST_STRATEGIES}.", "strategies"
            )
        if self.highest_lapse < max(self.lapse_rate, self.later_lapse_rate):
            raise InputError(f"{named(self, 'highest_lapse')} is below a base lapse rate.")
        for strategy in self.strategies:
            self._check(strategy)
        return self

    def _check(self, strategy: Strategy) -> None:
        if sum(other.name == strategy.name for other in self.strategies) > 1:
            raise TermsFault(f"Two strategies are named “{strategy.name}”: give each its own name.", "strategies")
        if strategy.cap_strike is not None and strategy.cap_years > self.years:
            raise TermsFault(
                f"In “{strategy.name}”, the cap runs for {strategy.cap_years} years, past the {self.years} projected.",
                "strategies",
            )
        if strategy.higher_guarantee is not None and strategy.higher_guarantee < self.guarantee:
            raise TermsFault(
                f"In “{strategy.name}”, the higher guarantee is below the guaranteed minimum rate.", "strategies"
            )
