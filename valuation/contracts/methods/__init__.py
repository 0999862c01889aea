"""The ways of valuing a contract, one to a file. A file that is put here is found by the pages and the command."""

from functools import cache

from valuation.contracts.contract import Contract
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.plugins import subclasses_in


@cache
def all_contracts() -> dict[str, type[Contract]]:
    found = sorted(subclasses_in(__name__, Contract), key=lambda contract: contract.order)
    return {contract.key: contract for contract in found}


def contract_class(key: object) -> type[Contract]:
    if not isinstance(key, str) or key not in all_contracts():
        given = "No method is given" if key is None else f"There is no method “{key}”"
        raise InputError(f"{given}. The methods are {listed(list(all_contracts()), 20)}.")
    return all_contracts()[key]
