"""Output in an encoding that lacks some characters, as code page 1252 does when Windows redirects it."""

import codecs
import io
import sys

_PLAIN = {"−": "-", "–": "-", "—": "-", "×": "x", "÷": "/", "“": '"', "”": '"', "‘": "'", "’": "'", "…": "..."}
_PLAIN |= {"σ": "sigma", "Σ": "Sum", "√": "sqrt", "≤": "<=", "≥": ">=", "→": "->", "\u202f": " "}


def allow_any_text(*, exactly: bool) -> None:
    """Signs get plain stand-ins, unless the output is data to be kept `exactly`. Other characters are escaped."""
    codecs.register_error("plain", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace" if exactly else "plain")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    return _PLAIN.get(character) or character.encode("ascii", "backslashreplace").decode(), error.start + 1
