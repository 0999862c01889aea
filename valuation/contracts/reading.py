"""A contract's terms from a TOML file. Nothing is coerced, and a refusal names the key as the file spells it."""

import math
import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from valuation.contracts.contract import Contract
from valuation.contracts.fields import Term, terms_of
from valuation.contracts.methods import all_contracts, contract_class
from valuation.documents import LARGEST_AMOUNT, Document
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.typed import typed_percentage

MOST_BYTES = 200_000

# Above these, a number with no percent sign is taken to be a slip: 4 for 4%.
_LARGEST_BARE = {"rate": 1, "percent": 5}
_BOUNDS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}


def read_contract(content: bytes) -> Contract:
    table = _parsed(content)
    method = table.pop("method", None)
    if isinstance(method, str) and method not in all_contracts() and (hint := _nearest(method, all_contracts())):
        raise InputError(f"There is no method “{method}”.{hint}")
    kind = contract_class(method)
    try:
        return kind(**_terms(table, kind, ""))
    except ValidationError as error:
        raise InputError(_explained(error, kind)) from error


def _parsed(content: bytes) -> dict[str, Any]:
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is too large for a contract: the limit is {MOST_BYTES:,} bytes.")
    try:
        text = content.decode("utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as UTF-8.") from error
    try:
        return tomllib.loads(text)
    except ValueError as error:
        last_line = f"line {len(text.splitlines())}, the end of the file"
        hint = ' A percentage needs quotes: "4%".' if "%" in text else ""
        raise InputError(
            f"This is not valid TOML: {str(error).replace('end of document', last_line)}.{hint}"
        ) from error
    except RecursionError as error:
        raise InputError("The file's lists are nested too deeply.") from error


def _nearest(word: str, known: Iterable[str]) -> str:
    return "".join(f" Did you mean “{near}”?" for near in get_close_matches(word[:60].lower(), list(known), 1))


def _terms(table: dict[str, Any], document: type[Document], within: str) -> dict[str, Any]:
    terms = {term.name: term for term in terms_of(document)}
    for key in table:
        if key not in terms:
            hint = _nearest(key, terms) or f" The keys are {listed(list(terms), len(terms))}."
            raise InputError(f"There is no key “{within}{key[:60]}”.{hint}")
    return {key: _value(given, terms[key], within + key) for key, given in table.items()}


def _value(given: Any, term: Term, place: str) -> Any:
    if not term.many:
        return _single(given, term, place)
    _require(isinstance(given, list), place, "a list in square brackets", given)
    return [_single(each, term, f"{place}, item {at}") for at, each in enumerate(given, 1)]


def _single(given: Any, term: Term, place: str) -> Any:
    if term.each in (int, float):
        return _number(given, term.kind, place)
    if term.has_rows:
        _require(isinstance(given, dict), place, "a table of keys", given)
        return _terms(given, term.each, f"{place}, ")
    _require(term.each is not bool or isinstance(given, bool), place, "true or false", given)
    return given


def _number(given: Any, kind: str, place: str) -> float:
    is_a_rate = kind in _LARGEST_BARE
    if is_a_rate and isinstance(given, str) and given.strip().endswith("%"):
        try:
            return typed_percentage(given)
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
    _require(type(given) in (int, float), place, 'a rate, such as 0.04 or "4%"' if is_a_rate else "a number", given)
    _require(isinstance(given, int) or math.isfinite(given), place, "a finite number", given)
    if abs(given) > LARGEST_AMOUNT:
        raise InputError(f"{place} is too large: the limit is {LARGEST_AMOUNT:g}.")
    if is_a_rate and given > _LARGEST_BARE[kind]:
        raise InputError(
            f'{place}: {given} would be {given:.0%}. Write "{given}%" or {given / 100:g}, '
            f'or "{given:.0%}" if you mean it.'
        )
    return given


def _require(holds: bool, place: str, wanted: str, given: Any) -> None:
    if not holds:
        words: dict[type, str] = {list: "a list", dict: "a table", str: f"the text “{given!s:.40}”"}
        raise InputError(f"{place} must be {wanted}, and is {words.get(type(given), str(given).lower())}.")


def _explained(error: ValidationError, contract: type[Contract]) -> str:
    fault = error.errors()[0]
    place = ", ".join(f"item {step + 1}" if isinstance(step, int) else step for step in fault["loc"])
    if fault["type"] == "value_error":
        return f"{place}: {fault['ctx']['error']}" if place else str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return f"The key “{place}” is missing."
    if fault["type"] == "too_long":
        return f"{place} has {len(fault['input']):,} items: the limit is {fault['ctx']['max_length']:,}."
    if fault["type"] == "too_short":
        return f"{place} has {len(fault['input'])} items, and needs at least {fault['ctx']['min_length']}."
    if fault["type"] in _BOUNDS:
        is_a_rate = any(term.name == place and term.is_rate for term in terms_of(contract))
        given, bound = (f"{100 * x:g}%" if is_a_rate else f"{x:g}" for x in (fault["input"], *fault["ctx"].values()))
        return f"{place} is {given}: it must be {_BOUNDS[fault['type']]} {bound}."
    return f"{place}: {fault['msg'][0].lower()}{fault['msg'][1:]}."
