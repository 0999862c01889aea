"""The library writes its formulas as plain text, such as L_(t−1) and (1 + s)^τ. Pages and PDFs set them in type."""

import re

from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

# Only the papers' own symbols, so that a name such as GL_A stays as it was typed.
_SUBSCRIPT = re.compile(r"\b(?P<symbol>r|[CELM]|FVL|PVB)_(?:\((?P<long>t[−+]1)\)|(?P<short>[AELft])\b)")
_SUPERSCRIPT = re.compile(r"(?<=[)λ])\^(?:\((?P<long>1/ρ)\)|(?P<short>−?[tτ])\b)")


def runs_of(text: str) -> list[tuple[str, str]]:
    """The text in pieces, each with its level: "", "sub" or "sup"."""
    runs, done = [], 0
    for found in sorted((*_SUBSCRIPT.finditer(text), *_SUPERSCRIPT.finditer(text)), key=lambda each: each.start()):
        runs += [(text[done : found.start()] + (found.groupdict().get("symbol") or ""), "")]
        runs += [(found["long"] or found["short"], "sub" if found.re is _SUBSCRIPT else "sup")]
        done = found.end()
    return [*runs, (text[done:], "")]


def typeset(text: str) -> SafeString:
    runs = runs_of(conditional_escape(text))
    return mark_safe("".join(f"<{level}>{words}</{level}>" if level else words for words, level in runs))
