"""Where things are, in a checkout and in an installed package."""

import os
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent
_IN_CHECKOUT = not (_PACKAGE / "templates").is_dir()
ASSETS = _PACKAGE.parent if _IN_CHECKOUT else _PACKAGE


def data_folder() -> Path:
    if chosen := os.environ.get("FAIRVALUE_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    return ASSETS / "data" if _IN_CHECKOUT else user_data_path("fairvalue", appauthor=False)


def plotly_folder() -> Path:
    """Found without importing plotly, of which only the script is used."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("plotly is not installed")
    return Path(spec.origin).parent / "package_data"
