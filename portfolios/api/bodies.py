"""Reading a request's body into a document, and holding it to the rules of the pages' forms."""

from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

from django import forms
from pydantic import Field, StringConstraints, ValidationError, create_model
from pydantic_core import from_json
from rest_framework.exceptions import UnsupportedMediaType

from portfolios.api.errors import Fault, Refusal, blaming, refusal
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.selectors import versions_of
from valuation.documents import LARGEST_AMOUNT, Document

LARGEST_ID = 2**63 - 1
_LONGEST_TEXT = 10_000
_MOST_FAULTS = 20

Body = TypeVar("Body", bound=Document)
Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Note = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)]


class Versioned(Document):
    based_on: int = Field(default=0, ge=0, description="The number of the newest version, or 0 if there is none.")
    note: Note = ""


def partial(name: str, whole: type[Document]) -> Any:
    """A body in which any field may be left out. Read it with `given`."""
    fields: dict[str, Any] = {
        key: (about.rebuild_annotation(), Field(default_factory=lambda: None, description=about.description))
        for key, about in whole.model_fields.items()
    }
    return create_model(name, __base__=Document, __doc__="What is left out stays as it is.", **fields)


def given(body: Document) -> dict[str, Any]:
    return {name: value for name, value in body if name in body.model_fields_set}


def read(request: Any, kind: type[Body]) -> Body:
    """Strictly, so that neither `true` nor "1,234" is ever taken for an amount."""
    read_json(request)
    with naming_faults():
        return kind.model_validate_json(request.body, strict=True)


def read_json(request: Any) -> dict[str, Any]:
    if request.body and request.content_type.partition(";")[0].strip().lower() != "application/json":
        raise UnsupportedMediaType(request.content_type)
    try:
        data = from_json(request.body, allow_inf_nan=False)
    except ValueError as error:
        raise refusal(None, f"The body is not JSON: {error}.", "parse_error") from error
    if not isinstance(data, dict):
        raise refusal(None, "The body must be a JSON object.", "parse_error")
    require_storable(data)
    return data


def require_storable(value: Any, place: tuple[Any, ...] = ()) -> None:
    if isinstance(value, dict):
        for key, item in value.items():
            require_storable(key, place)
            require_storable(item, (*place, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            require_storable(item, (*place, index))
    elif isinstance(value, str) and ("\0" in value or len(value) > _LONGEST_TEXT):
        raise refusal(_path(place), f"Text can have at most {_LONGEST_TEXT:,} characters, and no NUL.")
    elif isinstance(value, int) and abs(value) > LARGEST_AMOUNT:
        raise refusal(_path(place), f"This number is too large: the limit is {LARGEST_AMOUNT:g}.")


@contextmanager
def naming_faults(*within: str) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise Refusal(*(_fault(found, within) for found in error.errors()[:_MOST_FAULTS])) from error


def _fault(found: Any, within: tuple[str, ...]) -> Fault:
    message = str(found["ctx"]["error"]) if found["type"] == "value_error" else f"{found['msg']}."
    return Fault(field=_path((*within, *found["loc"])), code="invalid", message=message)


def _path(place: tuple[Any, ...]) -> str | None:
    return ".".join(map(str, place)) or None


def cleaned(form: forms.Form) -> dict[str, Any]:
    if form.is_valid():
        return form.cleaned_data
    faults = [(name if name in form.fields else None, said) for name, errors in form.errors.items() for said in errors]
    raise Refusal(*(Fault(field=name, code="invalid", message=str(said)) for name, said in faults))


def require_within(form: type[forms.Form], values: Mapping[str, Any], within: str = "") -> None:
    """The limits of the form's fields, on values that need no reading: a rate is already a decimal."""
    for name, value in values.items():
        if (field := form.base_fields.get(name)) and value is not None:
            with blaming(within + name):
                # As text, since a choice field would let 0 pass for no choice.
                field.validate(str(value) if isinstance(field, forms.ChoiceField) else value)
                field.run_validators(value)


def assumption_in(field: str, kind: Assumption.Kind, pk: int, chosen: Container[int | None] = ()) -> AssumptionVersion:
    """A retired one is taken only where it is already `chosen`, as on the pages."""
    if (version := versions_of(kind).filter(pk=pk).first()) is None:
        raise refusal(field, f"No {kind.label.lower()} has the id {pk}.")
    if version.assumption.retired and pk not in chosen:
        raise refusal(field, f"“{version.assumption}” is retired. Choose another, or restore it.")
    return version
