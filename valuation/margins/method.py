"""The one interface behind which every margin method stands."""

import zlib
from abc import abstractmethod
from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import Field
from pydantic.fields import FieldInfo

from valuation.documents import Document, Floats
from valuation.formatting import Kind
from valuation.margins.liability import Liability
from valuation.workings import Workings

Family = Literal["Cost of capital", "Percentile", "Assumption"]

_OWN_COLOURS = ("#30343a", "#a3357f", "#00807a", "#9c3d1e", "#5b6f00", "#3b49c4")


def parameter(default: Any, title: str, kind: Kind, least: float, most: float, description: str = "") -> Any:
    """A method's field, with what a form needs to ask for it."""
    return Field(default, title=title, description=description, ge=least, le=most, json_schema_extra={"kind": kind})


def limits_of(field: FieldInfo) -> tuple[Kind, float, float]:
    """The kind, least and most that `parameter` was given."""
    extra: Any = field.json_schema_extra
    least, most = field.metadata
    return extra["kind"], least.ge, most.le


class Method(Document):
    """A margin method, whose fields are its parameters. With a `title`, it is a user's own version of the method.

    `lever` names the parameter that sets the margin's size, if one does. `order` places the method in lists, and
    `colour` is its own on every chart. A rule that `replaces` another does so from the day `in_force_from`.
    `capital_name` and `total_name` are its words for the capital, and for the best estimate plus the margin.
    """

    key: ClassVar[str]
    name: ClassVar[str]
    family: ClassVar[Family]
    summary: ClassVar[str]
    lever: ClassVar[str] = ""
    order: ClassVar[int]
    colour: ClassVar[str]
    by_default: ClassVar[bool] = True
    replaces: ClassVar[str] = ""
    in_force_from: ClassVar[date] = date.min
    capital_name: ClassVar[str] = "Capital"
    total_name: ClassVar[str] = "Fair value"

    title: str = Field(default="", max_length=60)

    @classmethod
    def parameters(cls) -> dict[str, FieldInfo]:
        """The lever first."""
        fields = sorted(cls.model_fields.items(), key=lambda field: field[0] != cls.lever)
        return {name: field for name, field in fields if name != "title"}

    @property
    def label(self) -> str:
        return self.title or self.name

    @property
    def hue(self) -> str:
        return _OWN_COLOURS[zlib.crc32(self.title.encode()) % len(_OWN_COLOURS)] if self.title else self.colour

    @abstractmethod
    def margin(self, liability: Liability) -> float:
        """The margin at the valuation date. Raises `NoValue` where there is none."""

    @abstractmethod
    def workings(self, liability: Liability) -> Workings: ...

    def run_off(self, liability: Liability) -> Floats:
        """The margin held at the start of each year: unless the method says otherwise, in step with the reserve."""
        if liability.best_estimate == 0:
            return np.append(self.margin(liability), np.zeros(len(liability.run_off) - 1))
        return self.margin(liability) * liability.run_off / liability.best_estimate

    def setting(self, liability: Liability) -> float | None:
        """The lever's value."""
        return getattr(self, self.lever) if self.lever else None

    def cautions(self, liability: Liability) -> Iterator[str]:
        """What a reader of this margin should know."""
        yield from ()
