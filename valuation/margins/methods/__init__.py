"""The margin methods, one to a file. A file that is put here is found by the engine, the pages and the command."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from valuation.margins.method import Method


@cache
def all_methods() -> dict[str, type[Method]]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    found = [
        member
        for module in modules
        for member in vars(module).values()
        if isinstance(member, type) and issubclass(member, Method) and member.__module__ == module.__name__
    ]
    return {method.key: method for method in sorted(found, key=lambda method: method.order)}


def default_methods() -> dict[str, Method]:
    return {key: method() for key, method in all_methods().items()}
