"""What a contract's fields say of themselves, for its file, its form and the pages that repeat them."""

from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from valuation.documents import Document
from valuation.formatting import Kind


@dataclass(frozen=True)
class Term:
    """`each` is the type of its value, or where it takes `many`, of each of them."""

    name: str
    field: FieldInfo
    each: Any
    many: bool
    optional: bool

    @property
    def title(self) -> str:
        return self.field.title or spoken(self.name)

    @property
    def kind(self) -> Kind:
        return self._extra.get("kind", "amount")

    @property
    def is_rate(self) -> bool:
        return self.kind in ("rate", "percent")

    @property
    def group(self) -> str:
        return self._extra.get("group", "")

    @property
    def choices(self) -> tuple[Any, ...]:
        return get_args(self.each) if get_origin(self.each) is Literal else ()

    @property
    def has_rows(self) -> bool:
        return isinstance(self.each, type) and issubclass(self.each, Document)

    @property
    def _extra(self) -> dict[str, Any]:
        return self.field.json_schema_extra if isinstance(self.field.json_schema_extra, dict) else {}


def terms_of(document: type[Document]) -> list[Term]:
    return [_term(name, field) for name, field in document.model_fields.items()]


def spoken(key: object) -> str:
    words = str(key).replace("_", " ")
    return words[:1].upper() + words[1:]


def _term(name: str, field: FieldInfo) -> Term:
    types = _alternatives(field.annotation)
    lists = [get_args(each)[0] for each in types if get_origin(each) is tuple]
    each = next(each for each in (_alternatives(lists[0]) if lists else types) if each is not NoneType)
    return Term(name, field, each, many=bool(lists), optional=NoneType in types)


def _alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [each for part in get_args(annotation) for each in _alternatives(part)]
    return [annotation]
