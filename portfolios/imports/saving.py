"""Saving an import: all of its triangles, or none."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line
from portfolios.books.services import change_line, create_line
from portfolios.books.versions import save_data
from portfolios.imports.comparison import Comparison, Update
from portfolios.imports.confirmations import OLDER, REPLACE, require_confirmed
from portfolios.imports.memory import in_words
from portfolios.imports.models import Import
from portfolios.imports.rereading import label_notes
from portfolios.imports.targets import Target, require_sound, to_save, unused_first_line
from valuation.errors import InputError
from valuation.formatting import listed


class StaleImport(InputError):
    """What would be saved, or what it would replace, is no longer what the user saw."""


@trail.writing()
def save_import(
    user: User,
    draft: Import,
    targets: Sequence[Target],
    note: str = "",
    confirmed: Mapping[str, str] | None = None,
    seen: int | None = None,
) -> list[DataVersion]:
    """The versions that it adds, which are none for what a line already holds. `seen` is a `newest_version`."""
    targets, confirmed = to_save(targets), confirmed or {}
    _close(draft)
    require_sound(targets)
    comparison = Comparison(draft, targets)
    if seen is not None and (changed := comparison.changed_since(seen)):
        names = listed([f"“{line}”" for line in changed])
        raise StaleImport(f"The data of {names} has changed since this page was shown. Check the figures, then save.")
    require_confirmed(comparison, confirmed)
    lines = _lines(user, comparison)
    replacing = confirmed.get(OLDER) == REPLACE
    corrected = {update.target.line for update in comparison.changes}
    versions = [
        _save(user, comparison, update, lines[update.target.finding.key], note, update.is_older and not replacing)
        for update in comparison.updates
        if not update.is_unchanged
        or (update.is_older and replacing)
        or (update.target.line in corrected and _has_outdated_warnings(draft, update))
    ]
    Import.objects.filter(pk=draft.pk).update(
        targets={key: line.pk for key, line in lines.items()},
        as_net=[target.finding.key for target in targets if target.net],
        left_out=sorted({finding.key for finding in draft.findings} - lines.keys()),
    )
    return versions


def _has_outdated_warnings(draft: Import, update: Update) -> bool:
    """Correcting one triangle of an extract settles a warning that the line's others also hold."""
    return draft.as_extract and bool(update.before and set(update.before.warnings) - set(_warnings(draft, update)))


def _warnings(draft: Import, update: Update) -> list[str]:
    return [*draft.whole.warnings, *update.target.finding.warnings]


def _close(draft: Import) -> None:
    as_seen = Import.objects.filter(pk=draft.pk, reading=draft.reading, state=Import.State.READ)
    if not as_seen.update(state=Import.State.SAVED, saved_at=timezone.now(), findings_json=""):
        raise StaleImport("This import has been saved or read again since the page was shown, so nothing was saved.")


def _lines(user: User, comparison: Comparison) -> dict[str, Line]:
    """By each finding's key: its line, with the settings that the file gives it."""
    made: dict[str, Line] = {}
    lines = {}
    for target in comparison.targets:
        if target.line is None and target.name.casefold() not in made:
            made[target.name.casefold()] = _new_line(user, comparison, target)
        lines[target.finding.key] = line = target.line or made[target.name.casefold()]
        if settings := _settings(comparison, target, line):
            change_line(user, line, name=line.name, **settings)
    return lines


def _new_line(user: User, comparison: Comparison, target: Target) -> Line:
    portfolio, currency = comparison.draft.portfolio, target.finding.triangles.currency
    settings = {
        "name": target.name,
        "business_class": target.business_class,
        "source": "triangle",
        "currency": currency,
    }
    unused = unused_first_line(portfolio)
    if unused is None or any(each.line == unused for each in comparison.targets) or target.name == unused.name:
        return create_line(user, portfolio, **settings)
    change_line(user, unused, **settings)
    return unused


def _settings(comparison: Comparison, target: Target, line: Line) -> dict[str, Any]:
    """Those that differ."""
    settings: dict[str, Any] = {}
    if (currency := target.finding.triangles.currency) not in ("", line.money_currency):
        settings |= {"currency": currency, "left_out": [*line.left_out, *comparison.missing_kinds.get(line, ())]}
    if target.finding.origins not in (None, line.origins):
        settings["origins"] = target.finding.origins
    return settings


def _save(user: User, comparison: Comparison, update: Update, line: Line, note: str, restatement: bool) -> DataVersion:
    draft, finding = comparison.draft, update.target.finding
    notes = [*label_notes(finding.label), *(each.text for each in (*draft.whole.inferences, *finding.inferences))]
    return save_data(
        user,
        line,
        update.triangle,
        based_on=comparison.last_number(line, update.kind),
        net=update.kind.is_net,
        restatement=restatement,
        note=note or f"Imported from {draft.upload}"[:200],
        upload=draft.upload,
        notes=[*notes, *(f"Chosen: {words}." for words in in_words(draft.choices, finding.key))],
        warnings=_warnings(draft, update),
    )
