"""What a valuation chooses for one line."""

from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, assumption_in, given, read
from portfolios.api.errors import Fault, Refusal, blaming, refusal
from portfolios.api.schema import operation
from portfolios.api.views import Resource
from portfolios.assumptions.models import Assumption
from portfolios.audit import trail
from portfolios.books.forms.guarded import shown_in
from portfolios.runs.access import valuation_for
from portfolios.runs.choices import Ceding, Choices
from portfolios.runs.forms.capital import CapitalForm
from portfolios.runs.models import LineChoices
from portfolios.runs.named_data import choices_of, line_choices
from portfolios.runs.newer_data import name_versions
from portfolios.runs.selecting.adjustments_form import AdjustmentsForm
from portfolios.runs.selecting.choices_form import ChoicesForm
from portfolios.runs.selecting.previews import with_parts
from portfolios.runs.selecting.selections_form import SelectionsForm
from portfolios.runs.valuations import save_choices
from valuation.documents import Document
from valuation.reserving.selections import Selections
from valuation.reserving.triangle import Triangle


class ChoicesChange(Choices):
    """Each part that is given is replaced whole. `pattern` times the payments in place of the paid development."""

    revision: int = Field(ge=0, description="The revision that was read: 0 in a new valuation.")
    pattern: Id | None = None
    included: bool = Field(default=True, description="False leaves the line out of this valuation.")
    versions: dict[str, Id] = Field(default={}, description="By kind, the data that it takes. Others stay as they are.")


class LineChoicesRecord(ChoicesChange):
    unreviewed: list[str] = Field(description="Parts with amounts from another date, until they are saved again.")


class LineInValuation(LineChoicesRecord):
    line: int
    valued: bool = Field(description="False for a line that is left out, is archived or has no data.")
    currency: str
    reinsurance: Ceding | None = Field(description="What applies, whether `ceding` or the default chose it.")


def _record(stored: LineChoices) -> dict[str, Any]:
    state = {"revision": stored.revision, "unreviewed": stored.unreviewed, "included": stored.included}
    named = {"pattern": stored.pattern_id, "versions": {kind: stored.versions[kind] for kind in stored.kinds}}
    return stored.choices.model_dump(mode="json") | state | named


def _listed(stored: LineChoices) -> dict[str, Any]:
    reinsurance = stored.ceding and stored.ceding.model_dump(mode="json")
    about = {"line": stored.line_id, "valued": stored.is_valued, "currency": stored.currency}
    return _record(stored) | about | {"reinsurance": reinsurance}


class ValuationLines(Document):
    lines: list[LineInValuation]


class OfLines(Resource):
    @operation("Every line's data and choices in a valuation", ValuationLines, operation_id="valuations_lines_list")
    def get(self, request: Request, pk: int) -> Response:
        return Response({"lines": [_listed(stored) for stored in line_choices(valuation_for(self.user, pk))]})


class OfLine(Resource):
    @operation("A line's choices in a valuation", LineChoicesRecord)
    def get(self, request: Request, pk: int, line: int) -> Response:
        return Response(_record(self._found(pk, line, edit=False)))

    @operation("Change a line's selections, adjustments, reinsurance or capital", LineChoicesRecord, body=ChoicesChange)
    @trail.writing()
    def patch(self, request: Request, pk: int, line: int) -> Response:
        stored, parts = self._found(pk, line, edit=True), given(read(request, ChoicesChange))
        revision, included = parts.pop("revision"), parts.pop("included", stored.included)
        if versions := dict(parts.pop("versions", {}).items() - stored.versions.items()):
            with blaming("versions"):
                name_versions(self.user, stored.valuation, stored.line, versions)
            stored = choices_of(stored.valuation, stored.line)
        if parts.get("pattern"):
            parts["pattern"] = assumption_in("pattern", Assumption.Kind.PATTERN, parts["pattern"], [stored.pattern_id])
        trial = with_parts(stored, parts)
        for part in parts.keys() - {"pattern"}:
            with blaming(part):
                _require_as_on_the_pages(trial, part)
        save_choices(self.user, stored.valuation, stored.line, revision, included=included, **parts)
        return self.get(request, pk, line)

    def _found(self, pk: int, line: int, edit: bool) -> LineChoices:
        valuation = valuation_for(self.user, pk, edit=edit)
        return choices_of(valuation, get_object_or_404(valuation.portfolio.lines, pk=line))


def _require_as_on_the_pages(trial: LineChoices, part: str) -> None:
    if part == "earning" and trial.choices.earning.shares:
        for origin in trial.choices.earning.shares.keys() - set(trial.triangles(net=False)[0].origins):
            raise refusal(f"earning.shares.{origin}", "The triangle has no such origin.")
    if part in ("adjustments", "ceding", "earning"):
        _require_saveable(part, lambda data: AdjustmentsForm(data, trial))
    elif part in ("capital", "segment", "variation"):
        _require_saveable(part, lambda data: CapitalForm(data, trial))
        _require_offered_capital(trial)
    elif (selections := getattr(trial.choices, part)) != Selections():
        triangles = trial.triangles(net=part == "net_selections")
        _require_known_places(part, selections, triangles)
        _require_saveable(part, lambda data: SelectionsForm(data, trial, triangles, part))


def _require_offered_capital(trial: LineChoices) -> None:
    """What the page has no field for, its next save would drop."""
    if (capital := trial.choices.capital) is None:
        return
    for name in capital.model_dump(exclude_defaults=True).keys() - CapitalForm.base_fields.keys():
        raise refusal(f"capital.{name}", "This is not set for one line. Leave it out.")
    if getattr(capital, "segment", trial.choices.segment) != trial.choices.segment:
        raise refusal("segment", "Give the line the same segment as its standard formula capital.")
    if capital.basis == "own_risk" and not trial.has_triangles:
        raise refusal("capital", "Only a line with a triangle has a one-year risk of its own.")


def _require_known_places(part: str, selections: Selections, triangles: list[Triangle]) -> None:
    """The page has fields only for the origins and steps that exist."""
    for origin in selections.origins.keys() - set(triangles[0].origins):
        raise refusal(f"{part}.origins.{origin}", "The triangle has no such origin.")
    for triangle in triangles:
        chosen, place = selections.of(triangle.measure), f"{part}.{triangle.measure}"
        origins = {*chosen.origins_left_out, *(origin for origin, _ in chosen.ratios_left_out)}
        for origin in origins - set(triangle.origins):
            raise refusal(place, f"The triangle has no origin “{origin}”.")
        for age in {*chosen.by_step, *(age for _, age in chosen.ratios_left_out)} - set(triangle.ages[:-1]):
            raise refusal(place, f"The triangle has no step from age {age}.")


def _require_saveable(part: str, form_of: Callable[[Any], Any]) -> None:
    """Open the page's form on these choices, and send it back as it stands."""
    opened = form_of(None)
    form = form_of(shown_in(opened, *getattr(opened, "parts", ())))
    if isinstance(form, ChoicesForm):
        faults = [] if form.ready_to_save() else form.faults()
    else:
        faults = [f"{form[name].label}: {' '.join(said)}" for name, said in form.errors.items()]
    if faults:
        raise Refusal(*(Fault(field=part, code="invalid", message=fault) for fault in faults))
