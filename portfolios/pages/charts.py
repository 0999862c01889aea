"""Charts as plain Plotly figures. `static/pages/charts.js` gives them the site's look and draws them."""

import math
from dataclasses import dataclass, field
from html import escape
from typing import Any

ACCENT = "#17607d"
NEUTRAL = "#8795a1"


@dataclass(frozen=True)
class Chart:
    """`summary` says in a sentence what the chart shows, for those who cannot see it."""

    title: str
    summary: str
    traces: list[dict[str, Any]]
    layout: dict[str, Any] = field(default_factory=dict)
    height: int = 300

    @property
    def figure(self) -> dict[str, Any]:
        return {"data": self.traces, "layout": self.layout}


def plain(text: str) -> str:
    """Plotly reads tags in its labels, so users' text goes through this. Never put it in a hover template."""
    return escape(text, quote=False)


def ramp(count: int) -> list[str]:
    """Shades of the accent, from light to dark."""
    return [f"hsl(197, 55%, {78 - 58 * place / max(count - 1, 1):.0f}%)" for place in range(count)]


def age_axis(oldest: float) -> dict[str, Any]:
    """Ticked at whole years, or at quarters where the ages span little."""
    return axis("Age in months", dtick=3 if oldest <= 24 else 12 * math.ceil(oldest / 72))


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {"title": {"text": plain(title)}, **options}
