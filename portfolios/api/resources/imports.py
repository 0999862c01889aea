"""A file into a portfolio's lines, in the steps of the import page: upload, preview, answers and save."""

from datetime import date
from typing import Annotated, Any, Literal

from django.urls import path, reverse
from pydantic import Field, Json, WithJsonSchema
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, Note, cleaned, naming_faults, read, require_storable
from portfolios.api.errors import blaming, conflict, refusal
from portfolios.api.schema import FILE, operation
from portfolios.api.views import Resource
from portfolios.books.access import portfolio_for
from portfolios.books.forms.portfolios import LineForm
from portfolios.books.models import DataVersion
from portfolios.imports import services
from portfolios.imports.access import import_for
from portfolios.imports.comparison import Comparison, Update
from portfolios.imports.confirmations import Confirmation, confirmations
from portfolios.imports.findings import Choices
from portfolios.imports.models import Import
from portfolios.imports.saving import StaleImport, save_import
from portfolios.imports.tables import warnings_of
from portfolios.imports.targets import NET, Target, open_lines, targets_of, to_save
from portfolios.uploads.services import store
from valuation.documents import Document
from valuation.reading.results import Inference
from valuation.reserving.changes import ChangedCell

_MOST_CELLS = 100
_ANSWERS = "By the `option` of a question or an inference. An empty answer takes one back."


class ImportFile(Document):
    file: Annotated[Any, WithJsonSchema(FILE)]
    answers: Json[dict[str, str]] = Field(default={}, description=_ANSWERS)
    line: Id | None = Field(default=None, description="To import into this line alone.")


class TargetChange(Document):
    """`name` and `business_class` are those of a new line. `net`, given with `line`, takes the amounts as net ones."""

    line: Id | Literal["new", "out"] | None = None
    net: bool = False
    name: str | None = None
    business_class: str | None = None


class ImportChange(Document):
    answers: dict[str, str] = Field(default={}, description=_ANSWERS)
    key: str | None = Field(
        default=None, description="Of the one triangle that the answers are for. Not in an extract."
    )
    targets: dict[str, TargetChange] = Field(default={}, description="By each finding's `key`.")


class ImportSave(Document):
    """`reading` and `seen`, as the preview gave them, make sure that what is saved is what was checked."""

    reading: int | None = None
    seen: int | None = None
    note: Note = ""
    confirmed: dict[str, str] = Field(default={}, description="One of the `choices` of each confirmation, by `code`.")


class FoundTriangle(Document):
    """`restated` holds the first of the `restated_count` past cells that differ from the line's."""

    kind: DataVersion.Kind
    as_at: date | None
    latest_total: float
    unchanged: bool
    restated_count: int
    restated: list[ChangedCell]


class FindingRecord(Document):
    """A line of an extract, or one triangle of another file. One that is left out lists no triangles."""

    key: str
    label: str
    currency: str
    line: int | Literal["new", "out"]
    net: bool
    name: str
    business_class: str
    triangles: list[FoundTriangle]
    inferences: tuple[Inference, ...]
    warnings: tuple[str, ...]
    question: Inference | None
    error: str


class ImportRecord(Document):
    id: int
    url: str
    portfolio: int
    file: str
    state: Import.State = Field(description="While it is `reading`, a worker has the file: ask again.")
    reading: int
    seen: int
    is_extract: bool
    answers: Choices
    findings: list[FindingRecord]
    inferences: tuple[Inference, ...]
    warnings: list[str]
    missing_lines: list[int]
    confirmations: list[Confirmation]
    versions: list[int] = Field(description="The ids of the versions that saving it added.")


def _triangle_record(update: Update) -> FoundTriangle:
    return FoundTriangle(
        kind=update.kind,
        as_at=update.triangle.as_at if update.triangle.dated else None,
        latest_total=float(update.triangle.latest().sum()),
        unchanged=update.is_unchanged,
        restated_count=len(update.restated),
        restated=update.restated[:_MOST_CELLS],
    )


def _finding_record(target: Target, triangles: list[FoundTriangle]) -> FindingRecord:
    finding = target.finding
    return FindingRecord(
        **{name: getattr(finding, name) for name in ("key", "label", "inferences", "warnings", "question", "error")},
        currency=finding.triangles.currency,
        line="out" if target.left_out else target.line.pk if target.line else "new",
        net=target.net,
        name=str(target),
        business_class=(target.line or target).business_class,
        triangles=triangles,
    )


class _OfImport(Resource):
    def shown(self, pk: int, status: int = 200) -> Response:
        draft = import_for(self.user, pk)
        targets = targets_of(draft, open_lines(draft.portfolio)) if draft.state == Import.State.READ else []
        comparison = Comparison(draft, to_save(targets))
        triangles: dict[str, list[FoundTriangle]] = {target.finding.key: [] for target in targets}
        for update in comparison.updates:
            triangles[update.target.finding.key].append(_triangle_record(update))
        record = ImportRecord(
            id=pk,
            url=self.request.build_absolute_uri(reverse("api:import", args=[pk])),
            portfolio=draft.portfolio_id,
            file=draft.upload.name,
            state=Import.State(draft.state),
            reading=draft.reading,
            seen=comparison.newest_version,
            is_extract=draft.as_extract,
            answers=draft.choices,
            findings=[_finding_record(target, triangles[target.finding.key]) for target in targets],
            inferences=draft.whole.inferences,
            warnings=[*draft.whole.warnings, *warnings_of(comparison)],
            missing_lines=[line.pk for line in comparison.missing_lines],
            confirmations=confirmations(comparison),
            versions=list(DataVersion.objects.filter(upload=draft.upload).order_by("pk").values_list("pk", flat=True)),
        )
        return Response(
            record.model_dump(mode="json"), status, headers={"Location": record.url} if status == 201 else None
        )

    def open(self, pk: int) -> Import:
        draft = import_for(self.user, pk)
        if draft.state != Import.State.READ:
            done = draft.state == Import.State.SAVED
            raise conflict(None, "This import has been saved." if done else "The file is still being read.")
        return draft


class Imports(_OfImport):
    @operation("Upload an extract or triangles, and preview them", ImportRecord, form=ImportFile, status=201)
    def post(self, request: Request, pk: int) -> Response:
        portfolio = portfolio_for(self.user, pk, edit=True)
        if not request.content_type.startswith("multipart/") or "file" not in request.FILES:
            raise refusal("file", "Attach the file under this name, in a multipart form.")
        with naming_faults():
            body = ImportFile.model_validate(request.POST.dict() | request.FILES.dict())
        require_storable(body.answers, ("answers",))
        line = open_lines(portfolio).get(body.line or 0)
        if body.line and line is None:
            raise refusal("line", f"This portfolio has no open line of triangles with the id {body.line}.")
        with blaming("file"):
            draft = services.start_import(self.user, portfolio, store(self.user, body.file), line, body.answers)
        return self.shown(draft.pk, 201)


class OneImport(_OfImport):
    @operation("An import's preview", ImportRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.shown(pk)

    @operation("Answer the reader, or say where each finding goes", ImportRecord, body=ImportChange)
    def patch(self, request: Request, pk: int) -> Response:
        draft, body = self.open(pk), read(request, ImportChange)
        if body.key is not None and (draft.as_extract or body.key not in {each.key for each in draft.findings}):
            raise refusal("key", "No separate triangle of this import has that key.")
        services.keep_typed(draft, _typed(draft, body.targets), draft.note)
        if body.answers:
            services.answer(draft, body.answers, body.key)
        return self.shown(pk)


def _typed(draft: Import, changes: dict[str, TargetChange]) -> dict[str, dict[str, str]]:
    lines = open_lines(draft.portfolio)
    targets, typed = {target.finding.key: target for target in targets_of(draft, lines)}, {}
    for key, change in changes.items():
        if (target := targets.get(key)) is None:
            raise refusal(f"targets.{key}", "No finding of this import has that key.")
        if isinstance(change.line, int) and change.line not in lines:
            raise refusal(
                f"targets.{key}.line", f"This portfolio has no open line of triangles with the id {change.line}."
            )
        if change.net and (change.line in (None, "out") or target.finding.triangles.net):
            raise refusal(
                f"targets.{key}.net", "Give it with `line`, and only for a finding that has no net triangles."
            )
        typed[key] = draft.typed.get(key, {}) | {"of": target.finding.line} | _of_new_line(target, change)
        if change.line:
            typed[key]["line"] = f"{change.line}{NET if change.net else ''}"
    return typed


def _of_new_line(target: Target, change: TargetChange) -> dict[str, str]:
    given = change.model_dump(include={"name", "business_class"}, exclude_none=True)
    usual = {"name": target.name or "New line", "business_class": target.business_class, "source": "triangle"}
    settings = cleaned(LineForm(usual | given)) if given else {}
    return {name: settings[name] for name in given}


class Saving(_OfImport):
    @operation("Save an import: all of its triangles, or none", ImportRecord, body=ImportSave)
    def post(self, request: Request, pk: int) -> Response:
        draft, body = self.open(pk), read(request, ImportSave)
        if body.reading not in (None, draft.reading):
            raise conflict("reading", f"The file has been read again, and is at reading {draft.reading}.")
        targets = targets_of(draft, open_lines(draft.portfolio))
        services.require_read(draft)
        try:
            save_import(self.user, draft, targets, body.note, body.confirmed, body.seen)
        except StaleImport as error:
            raise conflict("seen", str(error)) from error
        return self.shown(pk)


urlpatterns = [
    path("portfolios/<int:pk>/imports/", Imports.as_view()),
    path("imports/<int:pk>/", OneImport.as_view(), name="import"),
    path("imports/<int:pk>/save/", Saving.as_view()),
]
