"""Output in an encoding that lacks some characters, as code page 1252 does when Windows redirects it."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {"−": "-", "–": "-", "—": "-", "×": "x", "÷": "/", "“": '"', "”": '"', "‘": "'", "’": "'", "…": "..."}
_PLAIN |= {"√": "sqrt", "∫": "integral", "′": "'", "≤": "<=", "≥": ">=", "→": "->"}


def allow_any_text(*, exactly: bool) -> None:
    """Signs get plain stand-ins, unless the output is data to be kept `exactly`. Other characters are escaped."""
    codecs.register_error("plain", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace" if exactly else "plain")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    symbol = sum(map(str.isalpha, lacking)) == 1
    return "".join(_plain(character, symbol) for character in lacking), error.end


def _plain(character: str, symbol: bool) -> str:
    """A Greek letter that is a `symbol`, and no part of a word, is spelt out."""
    name = unicodedata.name(character, "").split()
    if symbol and name[:1] == ["GREEK"] and len(name) == 4:
        return name[3].title() if character.isupper() else name[3].lower()
    if name[:1] == ["SUBSCRIPT"] or character.isspace():
        character = unicodedata.normalize("NFKC", character)
    return _PLAIN.get(character) or character.encode("ascii", "backslashreplace").decode()
