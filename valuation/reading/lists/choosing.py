"""One of the sheets, curves or series that a file holds."""

from collections.abc import Sequence

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading.files.opening import Source
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import is_number
from valuation.reading.vocabulary import plain

HEAD_ROWS = 40


def chosen(
    names: Sequence[str], given: str | None, option: str, noun: str, remarks: Remarks, usual: str | None = None
) -> str:
    """The name that is `given`, in any case; else the `usual` or only one; else a question."""
    choices = {name: name for name in names}
    wanted = given or usual
    matches = [name for name in names if name == wanted] or [
        name for name in names if not wanted or plain(name).casefold() == plain(wanted).casefold()
    ]
    if len(matches) != 1:
        lack = f"There is no {noun} called “{given[:60]}”." if given else f"There is more than one {noun}."
        raise Ambiguity(f"{lack} Which should be read?", option, choices, f"The file has {listed(names, 80)}.")
    if len(names) > 1:
        remarks.infer(f"The {noun} “{matches[0]}” was read.", option, matches[0], choices)
    return matches[0]


def chosen_source(
    sources: Sequence[Source], options: ReadingOptions, remarks: Remarks, usual: str | None = None
) -> Source:
    if len(sources) == 1 and not (options.sheet and sources[0].name):
        return sources[0]
    if not usual:
        sources = [source for source in sources if source.name == options.sheet or _has_figures(source)]
    if not sources:
        raise InputError("There are no figures to read.")
    by_name = {source.name: source for source in sources}
    return by_name[chosen(list(by_name), options.sheet, "sheet", "sheet", remarks, usual)]


def _has_figures(source: Source) -> bool:
    return any(is_number(cell) for row in source.head(HEAD_ROWS).rows for cell in row)
