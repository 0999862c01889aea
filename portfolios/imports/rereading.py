"""A saved version's file, read again as it was read then, and the notes from which that is known."""

import ast
from collections.abc import Sequence

from portfolios.books.models import DataVersion
from portfolios.imports.findings import UNNAMED, answered, label_of, with_answers
from portfolios.imports.models import Import
from valuation.errors import InputError
from valuation.reading.extracts.options import NO_ANSWERS
from valuation.reading.extracts.reader import reading_in
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Progress, Reading
from valuation.reading.triangles import read_all, read_triangle

_TAKEN = "Taken from the file: "


def label_notes(label: str) -> list[str]:
    """Which of the file's triangles a version is."""
    return [f"{_TAKEN}{label}."] if label else []


def option_notes(options: ReadingOptions) -> list[str]:
    """The only record of the options of a file that came through the API."""
    chosen = options.model_dump(mode="json", exclude_defaults=True)
    return [f"{_opening(name)}{value}." for name, value in chosen.items()]


def read_again(version: DataVersion, content: bytes, progress: Progress | None = None) -> Reading:
    saved = Import.objects.filter(upload=version.upload, state=Import.State.SAVED).first()
    if saved is None:
        return read_triangle(content, _options_in(version.notes))
    if saved.as_extract:
        return _of_extract(saved, version, content)
    named = [note for note in version.notes if note.startswith(_TAKEN)]
    for segment in read_all(content, with_answers(NO_ANSWERS, saved.choices.for_all), progress):
        if label_notes(label_of(segment)) == named:
            if isinstance(outcome := answered(content, segment, saved.choices).outcome, InputError):
                raise outcome
            return outcome
    raise InputError("The triangle that was taken from it is no longer found.")


def _of_extract(saved: Import, version: DataVersion, content: bytes) -> Reading:
    """Several of a file's lines may have gone to one, as its gross and its net."""
    options, faults = with_answers(NO_ANSWERS, saved.choices.for_all), []
    keys = [key for key, line in saved.targets.items() if line == version.line_id]
    for key in sorted(keys, key=lambda key: (key in saved.as_net) != version.is_net):
        net = version.is_net and key not in saved.as_net
        try:
            return reading_in(content, options, "" if key.startswith(UNNAMED) else key, net, version.quantity)
        except InputError as fault:
            faults.append(fault)
    raise faults[0]


def _opening(option: str) -> str:
    return f"Chosen: {option.replace('_', ' ')} "


def _options_in(notes: Sequence[str]) -> ReadingOptions:
    chosen = {
        name: note.removeprefix(_opening(name)).removesuffix(".")
        for name in ReadingOptions.model_fields
        for note in notes
        if note.startswith(_opening(name))
    }
    return ReadingOptions.checked(where=ast.literal_eval(chosen.pop("where", "{}")), **chosen)
