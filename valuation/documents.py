"""The base of every input and result: frozen, validated, finite, and written as canonical JSON."""

import hashlib
import json
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from valuation.errors import InputError, explain

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

LARGEST_AMOUNT = 1e18


def _within_reach(amount: float) -> float:
    if abs(amount) > LARGEST_AMOUNT:
        raise InputError(f"The amount {amount:g} is too large: the limit is {LARGEST_AMOUNT:g}.")
    return amount


Amount = Annotated[float, AfterValidator(_within_reach)]


class Document(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def checked(cls, **fields: Any) -> Self:
        """Build from what a user gave, raising `InputError` where the constructor raises pydantic's error."""
        try:
            return cls(**fields)
        except ValidationError as error:
            raise InputError(explain(error)) from error

    def changed(self, **fields: Any) -> Self:
        return self.checked(**{name: getattr(self, name) for name in type(self).model_fields} | fields)

    def canonical_json(self) -> str:
        return canonical(self.model_dump(mode="json"))


def canonical(fields: Any) -> str:
    return json.dumps(fields, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
