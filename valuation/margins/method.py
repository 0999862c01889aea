"""The one interface behind which every margin method stands."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from pydantic import Field
from pydantic.fields import FieldInfo

from valuation.documents import Document, Floats
from valuation.formatting import Kind
from valuation.margins.liability import Liability
from valuation.workings import Workings


def parameter(default: Any, title: str, kind: Kind, least: float, most: float, description: str = "") -> Any:
    """A method's field, with what a form needs to ask for it."""
    return Field(default, title=title, description=description, ge=least, le=most, json_schema_extra={"kind": kind})


def limits_of(field: FieldInfo) -> tuple[Kind, float, float]:
    """The kind, least and most that `parameter` was given."""
    extra: Any = field.json_schema_extra
    least, most = field.metadata
    return extra["kind"], least.ge, most.le


class Method(Document):
    """A margin method, whose fields are its parameters.

    `lever` names the parameter that sets the margin's size. `order` places the method in lists, and `colour` is
    its own on every chart.
    """

    key: ClassVar[str]
    name: ClassVar[str]
    summary: ClassVar[str]
    lever: ClassVar[str]
    order: ClassVar[int]
    colour: ClassVar[str]

    @abstractmethod
    def margin(self, liability: Liability) -> float:
        """The margin at the valuation date. Raises `NoValue` where there is none."""

    @abstractmethod
    def run_off(self, liability: Liability) -> Floats:
        """The margin held at the start of each year."""

    @abstractmethod
    def workings(self, liability: Liability) -> Workings: ...

    def setting(self, liability: Liability) -> float:
        """The lever's value."""
        return getattr(self, self.lever)

    def cautions(self, liability: Liability) -> Iterator[str]:
        """What a reader of this margin should know."""
        yield from ()
