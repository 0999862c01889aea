"""A result's warnings, each said once, with the lines and the basis that it concerns."""

from collections.abc import Iterator, Sequence

from valuation.formatting import listed
from valuation.results import LineResult, Result


def run_warnings(result: Result, net: bool, methods: Sequence[str], place: int | None = None) -> list[str]:
    """Of the line at `place`, or of every line and the total, with the cautions of these methods.

    Exhibits set gross beside net, so the warnings are of both sides. The cautions are of the side that is asked for.
    """
    lines = result.lines if place is None else [result.lines[place]]
    names: dict[tuple[str, str], list[str]] = {}
    for line in lines:
        for text, basis in _of_line(line, net, methods):
            names.setdefault((text, basis), []).append(line.name)
    located = [_located(text, basis, whose, len(lines)) for (text, basis), whose in names.items()]
    if len(lines) == 1:
        return located
    total = result.total_on(net)
    of_lines = {text for text, _ in names}
    return [*(text for text in total.warnings_for(methods) if text not in of_lines), *located]


def _of_line(line: LineResult, net: bool, methods: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each warning with its basis: gross, net or both, and any reporting basis that alone has it."""
    own = _by_side(line, net, methods)
    yield from own.items()
    for name, on_basis in line.on_bases.items():
        for text, side in _by_side(on_basis, net, ()).items():
            if text not in own:
                yield text, f"{side}, {name}" if side else name


def _by_side(line: LineResult, net: bool, methods: Sequence[str]) -> dict[str, str]:
    if line.net is None:
        return dict.fromkeys((line.as_net() if net else line).warnings_for(methods), "")
    sides = dict.fromkeys(line.warnings_for(() if net else methods), "gross")
    of_net = line.net.warnings_for(methods if net else ())
    return sides | {text: "gross and net" if text in sides else "net" for text in of_net}


def _located(text: str, basis: str, names: Sequence[str], count: int) -> str:
    if count == 1:
        return f"{basis[0].upper()}{basis[1:]}: {text}" if basis else text
    lines = "Every line" if len(names) == count else listed(names, most=len(names))
    return f"{lines} ({basis}): {text}" if basis else f"{lines}: {text}"
