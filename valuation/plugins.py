from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def subclasses_in(package: str, base: type) -> list[Any]:
    """Those that the package's own modules define."""
    modules = [import_module(f"{package}.{each.name}") for each in iter_modules(import_module(package).__path__)]
    return [
        member
        for module in modules
        for member in vars(module).values()
        if isinstance(member, type) and issubclass(member, base) and member.__module__ == module.__name__
    ]
