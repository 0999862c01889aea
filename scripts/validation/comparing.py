"""A printed figure is kept as its text, whose last digit sets the tolerance."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from valuation.formatting import number, percent


@dataclass(frozen=True)
class Printed:
    text: str

    @property
    def value(self) -> Decimal:
        digits = Decimal(self.text.replace(",", "").replace("−", "-").removesuffix("%"))
        return digits.scaleb(-2) if self.text.endswith("%") else digits

    @property
    def tolerance(self) -> float:
        return 0.5 * 10.0 ** int(self.value.as_tuple().exponent)

    def agrees_with(self, figure: float | None) -> bool:
        return figure is not None and abs(figure - float(self.value)) <= self.tolerance

    def one_digit_finer(self, figure: float | None) -> str:
        decimals = len(self.text.removesuffix("%").partition(".")[2]) + 1
        return (percent if self.text.endswith("%") else number)(figure, decimals)


@dataclass(frozen=True)
class Row:
    """One figure, or a run of them parted by spaces. Where the paper is wrong, ours must be `instead`, for `reason`."""

    label: str
    printed: str
    ours: float | Sequence[float | None] | None
    instead: str = ""
    reason: str = ""

    def beside(self, text: str) -> list[tuple[Printed, float | None]]:
        ours = self.ours if isinstance(self.ours, Sequence) else [self.ours]
        return list(zip(map(Printed, text.split()), ours, strict=True))

    @property
    def expected(self) -> str:
        return self.instead or self.printed

    @property
    def agreements(self) -> list[bool]:
        return [printed.agrees_with(ours) for printed, ours in self.beside(self.printed)]

    @property
    def holds(self) -> bool:
        return all(expected.agrees_with(ours) for expected, ours in self.beside(self.expected))

    @property
    def calculated(self) -> str:
        return " ".join(printed.one_digit_finer(ours) for printed, ours in self.beside(self.printed))

    @property
    def tolerance(self) -> str:
        first = Printed(self.printed.split()[0])
        return "±" + first.one_digit_finer(first.tolerance)


@dataclass(frozen=True)
class Example:
    title: str
    inputs: str
    rows: Sequence[Row]
