from functools import cache
from importlib.metadata import version

from django.contrib.staticfiles.storage import StaticFilesStorage

_version_of = cache(version)


class Storage(StaticFilesStorage):
    """Plotly's script is several megabytes, so browsers keep it for good, at an address that changes with it."""

    def url(self, name: str | None) -> str:
        address = super().url(name)
        return f"{address}?v={_version_of('plotly')}" if name and name.startswith("plotly/") else address
