"""The library writes its formulas as plain text, such as L_(t−1) and (1 + s)^τ. Pages set them as the papers do."""

import re

from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

# Only the papers' own symbols, so that a name such as GL_A stays as it was typed.
_SUBSCRIPT = re.compile(r"\b(r|[CELM]|FVL|PVB)_(?:\((t[−+]1)\)|([AELft])\b)")
_SUPERSCRIPT = re.compile(r"(?<=[)λ])\^(?:\((1/ρ)\)|(−?[tτ])\b)")


def typeset(text: str) -> SafeString:
    lowered = _SUBSCRIPT.sub(r"\1<sub>\2\3</sub>", conditional_escape(text))
    return mark_safe(_SUPERSCRIPT.sub(r"<sup>\1\2</sup>", lowered))
