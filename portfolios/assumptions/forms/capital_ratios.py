"""A reference company's classes of business with a percentage each, one to a row."""

import re
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import ListField
from portfolios.assumptions.forms.versioned import in_full
from portfolios.pages.forms import PercentField
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.typed import typed_percentage

MOST_CLASSES = 500
LONGEST_NAME = 120

# A whole number may be part of a name, as in “Class 2”.
_FIGURE_IN_A_NAME = re.compile(r"[-+−]?(?:\d[\d.]* ?%|\d*\.\d+$)")


class ByClassField(ListField):
    def __init__(self, label: str, help_text: str, *, least: float, most: float, required: bool = True) -> None:
        self.each = PercentField(least=least, most=most)
        super().__init__(label=label, rows=6 if required else 3, help_text=help_text, required=required)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return "\n".join(f"{name}\t{in_full(ratio, 100)}%" for name, ratio in value.items())

    def clean(self, value: Any) -> dict[str, float]:
        ratios: dict[str, float] = {}
        for number, row in enumerate(super().clean(value).splitlines(), start=1):
            try:
                if row.strip():
                    name, ratio = _class_and_ratio(row)
                    self.each.validate(ratio)
                    _add(ratios, name, ratio)
            except InputError as error:
                raise forms.ValidationError(f"Row {number}: {error}") from error
            except forms.ValidationError as error:
                raise forms.ValidationError(f"Row {number}: {error.message}") from error
        return ratios


def _class_and_ratio(row: str) -> tuple[str, float]:
    """The percent sign is needed, since a bare 0.25 could mean 25% or a quarter of one."""
    cells = [cell.strip() for cell in row.split("\t") if cell.strip()]
    if len(cells) > 2:
        raise _too_many(cells)
    words = row.strip().removesuffix("%").split()
    if len(words) < 2:
        raise InputError("Give a class, a space and its ratio, such as Motor 15%.")
    ratio = typed_percentage(words[-1])
    if not row.strip().endswith("%"):
        raise InputError(f"Write “{words[-1][:40]}” as a percentage with its sign, such as 15%.")
    name = " ".join(words[:-1]).rstrip(" ,;:")
    # Only a tab shows that a figure belongs to the name, as in “Quota share 50%”.
    unmarked = " ".join(name.split()[len(cells[0].split()) :]) if len(cells) == 2 else name
    if figure := _FIGURE_IN_A_NAME.search(unmarked):
        raise _too_many([name[: name.rindex(figure[0])].rstrip(" ,;:"), figure[0], f"{words[-1]}%"])
    return name, ratio


def _too_many(cells: list[str]) -> InputError:
    return InputError(
        f"It holds {listed([f'“{cell[:40]}”' for cell in cells if cell])}. Give a class and one percentage: "
        "capital ratios and fair value factors each have their own box."
    )


def _add(ratios: dict[str, float], name: str, ratio: float) -> None:
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"A class needs a name of at most {LONGEST_NAME} characters.")
    if name.casefold() in map(str.casefold, ratios):
        raise InputError(f"“{name}” is listed twice.")
    if len(ratios) == MOST_CLASSES:
        raise InputError(f"A reference company can have at most {MOST_CLASSES} classes.")
    ratios[name] = ratio
