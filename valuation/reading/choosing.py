"""The grids and long tables in a file, and which of them the options leave open."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading.assembling.meaning import stated_basis, stated_measures
from valuation.reading.files.opening import Source, split_up
from valuation.reading.grids.finding import Grid, find_grids
from valuation.reading.grids.titles import RESERVES, titles_among
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.records.tables import is_table
from valuation.reading.results import Remarks
from valuation.reading.vocabulary import plain


@dataclass(frozen=True)
class Candidate:
    """A grid, a whole sheet that is a long table, or a sheet with the `fault` that stopped it being opened."""

    source: Source
    grid: Grid | None = None
    fault: InputError | None = None
    not_claims: str = ""

    @property
    def fit(self) -> tuple[bool, ...]:
        """Of all the candidates, only those that fit best are offered."""
        grid = self.grid
        evident = not self.fault and (grid is None or grid.plain)
        return evident, not self.not_claims, not self.source.hidden, not grid or bool(grid.cell_range)

    @property
    def said(self) -> list[str]:
        return self.grid.said if self.grid else []

    @property
    def cell_range(self) -> str:
        return self.grid.cell_range if self.grid else ""

    @property
    def where(self) -> dict[str, str]:
        return self.grid.where if self.grid else {}

    @property
    def title(self) -> str:
        return next(iter(titles_among(self.grid.headings)), "")[:80] if self.grid else ""

    @property
    def described(self) -> str:
        return f"{self.title} ({self.cell_range})" if self.title else self.cell_range


def candidates(sources: Sequence[Source], options: ReadingOptions) -> list[Candidate]:
    if options.sheet is not None:
        sources = [_sheet_named(sources, options.sheet)]
    return [candidate for source in sources for candidate in _on_sheet(source, options)]


def _sheet_named(sources: Sequence[Source], name: str) -> Source:
    names = [source.name for source in sources]
    if names == [""]:
        raise InputError(f"The file is text, so it has no sheet “{name}”.")
    for spelt in (str, plain):
        if matches := [source for source in sources if spelt(source.name) == spelt(name)]:
            return matches[0]
    raise _which_sheet(f"The workbook has no sheet “{name}”.", names)


def _on_sheet(source: Source, options: ReadingOptions) -> Iterator[Candidate]:
    try:
        source = split_up(source)
        if not options.cell_range and is_table(source, options):
            yield Candidate(source)
            return
        for grid in find_grids(source.sheet(), options.cell_range):
            yield Candidate(source, grid, not_claims=grid.not_claims)
    except InputError as error:
        yield Candidate(source, fault=error)


def left_open(found: Sequence[Candidate], options: ReadingOptions) -> list[Candidate]:
    """Those that fit best, without any whose headings contradict the options while another's do not."""
    for column, value in options.where.items():
        found = _with_value(found, column, value)
    best = max(each.fit for each in found)
    kept = [each for each in found if each.fit == best]
    if options.measure:
        kept = _preferring(
            kept, lambda each: stated_measures(each.said) in ([], [options.measure], ["paid", "incurred"])
        )
    if options.basis:
        kept = _preferring(kept, lambda each: stated_basis(each.said) in (None, options.basis))
    return kept if best[0] or best[-1] else kept[:1]


def _preferring(found: list[Candidate], test: Callable[[Candidate], bool]) -> list[Candidate]:
    return [each for each in found if test(each)] or found


def _with_value(found: Sequence[Candidate], column: str, value: str) -> list[Candidate]:
    held = [{plain(name): text for name, text in each.where.items()}.get(plain(column)) for each in found]
    kept = [
        each
        for each, text in zip(found, held, strict=True)
        if each.grid is None or (text is not None and plain(text) == plain(value))
    ]
    if kept:
        return kept
    if values := list(dict.fromkeys(filter(None, held))):
        raise InputError(f"No row has “{value}” in the column {column}, which holds {listed(values)}.")
    raise InputError(f"The table is a grid, with no column “{column}” that tells several triangles apart.")


def the_one(found: Sequence[Candidate], options: ReadingOptions) -> Candidate:
    kept = left_open(found, options)
    if options.measure:
        kept = _preferring(kept, lambda each: stated_measures(each.said) == [options.measure])
    names = list(dict.fromkeys(each.source.name for each in kept))
    if len(names) > 1:
        raise _which_sheet("Several sheets hold figures that could be the triangle.", names)
    for column in kept[0].where:
        values = list(dict.fromkeys(each.where[column] for each in kept if column in each.where))
        if len(values) > 1:
            raise Ambiguity(
                f"The column {column} tells several triangles apart: {listed(values)}. Which is wanted?",
                WHERE + column,
                {value: value for value in values},
                f"Give --where {column}=VALUE for one, or --by {column} for each.",
            )
    if len(kept) > 1:
        raise Ambiguity(
            f"There are several blocks of amounts: {listed([each.described for each in kept], 20)}. Which is wanted?",
            "cell_range",
            _blocks(kept),
            f"Give --range, such as --range {kept[0].cell_range}.",
        )
    return kept[0]


def _blocks(found: Sequence[Candidate]) -> dict[str, str]:
    return {each.cell_range: each.described for each in found if each.cell_range}


def _which_sheet(why: str, names: Sequence[str]) -> Ambiguity:
    question = f"{why} Which is wanted, of {listed([f'“{name}”' for name in names], 30)}?"
    return Ambiguity(question, "sheet", {name: name for name in names}, "Give --sheet NAME.")


def account_for(chosen: Candidate, found: Sequence[Candidate], options: ReadingOptions, remarks: Remarks) -> None:
    """Say what was taken, and what was passed over."""
    source = chosen.source
    sheets = {each.source.name: each.source for each in found}
    if len(sheets) > 1:
        choices = {name: f"{name} (hidden)" if each.hidden else name for name, each in sheets.items()}
        remarks.infer(f"The sheet “{source.name}” was read.", "sheet", source.name, choices)
    if hidden := [f"“{name}”" for name, each in sheets.items() if each.hidden and each is not source]:
        remarks.notes.append(f"Hidden sheets were passed over: {listed(hidden)}.")
    if source.hidden:
        remarks.warnings.append(f"The sheet “{source.name}” is hidden in the workbook.")
    if not options.cell_range:
        unread = (each for each in found if each.fault)
        remarks.warnings += [f"The sheet “{each.source.name}” was passed over. {each.fault}" for each in unread]
    beside = [each for each in found if each.source is source and each.cell_range]
    if chosen.grid and not options.cell_range and not chosen.where:
        remarks.infer(
            f"The amounts were read from {chosen.cell_range}.", "cell_range", chosen.cell_range, _blocks(beside)
        )
        for each in beside:
            if each is not chosen and each.not_claims:
                remarks.notes.append(f"The block at {each.cell_range} was left out: it holds {each.not_claims}.")
            elif each is not chosen and each.fit != chosen.fit:
                remarks.warnings.append(
                    f"The figures at {each.cell_range} were left out. Check that they do not belong."
                )
    _doubt_other_figures(chosen, options, remarks)


def _doubt_other_figures(chosen: Candidate, options: ReadingOptions, remarks: Remarks) -> None:
    if not chosen.not_claims or not chosen.cell_range:
        return
    doubt = f"The block at {chosen.cell_range} seems to hold {chosen.not_claims}, and not paid or incurred amounts."
    if not (options.cell_range or options.where or chosen.not_claims == RESERVES):
        raise Ambiguity(
            f"{doubt} Is it to be read all the same?",
            "cell_range",
            {chosen.cell_range: f"Yes: read {chosen.cell_range} as claims"},
            f"If so, give --range {chosen.cell_range}.",
        )
    remarks.warnings.append(doubt)
