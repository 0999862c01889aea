"""Several figures typed or pasted into one field."""

import re

from valuation.errors import InputError
from valuation.formatting import listed

# What would otherwise be read as other figures, or as other years' figures.
_MISLEADING = {
    r"\t *\t|\n\s*\n|[;,]\s*[;,]": "There is an empty cell among these figures. Enter 0 for it, or take it out.",
    r"\d[\u00a0\u2009\u202f]\d|\d 0\d\d\b|(?s:\A(?=.*\t).*\d \d{3}\b)": (
        "Write the figures without spaces inside them, like 1234.5 or 1,234.5."
    ),
}
_MAY_GROUP_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")
_MAY_BE_A_DECIMAL_COMMA = re.compile(r"[^,.]*,[^,.]*|[^,]*\.\d{3},\d+")


def split_figures(text: str) -> list[str]:
    """At spaces, lines or semicolons; at commas too, where they can be neither thousands nor a decimal mark."""
    text = text.strip().rstrip(",;")
    for pattern, advice in _MISLEADING.items():
        if re.search(pattern, text):
            raise InputError(advice)
    words = [word for word in re.split(r",?\s+|;|(?<=%),", re.sub(r" +%", "%", text)) if word]
    if len(words) != 1 or "," not in text:
        return words
    parts = words[0].split(",")
    if _MAY_GROUP_THOUSANDS.search(text) or _MAY_BE_A_DECIMAL_COMMA.fullmatch(text):
        raise InputError(
            f"Is “{text[:40]}” one figure, or {len(parts)}: {listed([part[:20] for part in parts])}? "
            "Part the figures by spaces. Write a single one without commas, like 1234.5."
        )
    return parts
