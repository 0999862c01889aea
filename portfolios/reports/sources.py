"""What an audit pack holds beside the run's documents: the original files, the opening position and the scenarios."""

from collections.abc import Iterator, Sequence

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion
from portfolios.books.versions import last_imported
from portfolios.reports.contents import Standing
from portfolios.review.models import Submission
from portfolios.runs.models import Run
from portfolios.uploads.models import Upload
from valuation.inputs import Reference
from valuation.review import pack
from valuation.scenarios import BASE


def signed_documents(submission: Submission) -> dict[str, bytes]:
    decisions = [decision.document.model_dump(mode="json") for decision in submission.decisions.all()]
    return {
        pack.INPUT: submission.run.input_json.encode(),
        pack.RESULT: submission.run.result_json.encode(),
        pack.SUBMISSION: submission.document_json.encode(),
        pack.DECISIONS: pack.as_json(decisions),
    }


def opening_documents(submission: Submission) -> dict[str, bytes]:
    """Those of the signed submission from which the analysis of change opens."""
    earlier, movement = submission.opens_from, submission.document.movement
    if earlier is None or movement is None or movement.since != earlier.hash:
        return {}
    return {pack.OPENING + name: content for name, content in signed_documents(earlier).items()}


def superseded_notice(standing: Standing) -> dict[str, bytes]:
    return {pack.NOTICE: f"{standing.superseded}\n".encode()} if standing.superseded else {}


def scenario_inputs(beside: Sequence[Run]) -> dict[str, bytes]:
    named = enumerate(beside, 1)
    return {pack.scenario_name(place, run.scenario or BASE): run.input_json.encode() for place, run in named}


def originals(run: Run) -> dict[str, bytes]:
    """Each file once, by its name in the pack, and a list of what each was used for."""
    uses: dict[int, list[str]] = {}
    for upload_id, use in _uploads_behind(_references(run)):
        uses.setdefault(upload_id, []).append(use)
    uploads = Upload.objects.in_bulk(uses)
    pack.require_within_limits(upload.size for upload in uploads.values())
    named = {pack.upload_name(place, uploads[pk].name): uploads[pk] for place, pk in enumerate(uses, 1)}
    listing = [{"file": name, "uploaded_as": each.name, "used_for": uses[each.pk]} for name, each in named.items()]
    return {pack.SOURCES: pack.as_json(listing)} | {name: bytes(each.content) for name, each in named.items()}


def _references(run: Run) -> list[tuple[str, Reference]]:
    bases = () if run.contract_id else run.inputs.bases
    return [*run.references, *((basis.name, reference) for basis in bases for reference in basis.references)]


def _uploads_behind(references: Sequence[tuple[str, Reference]]) -> Iterator[tuple[int, str]]:
    ids = {kind: [each.id for _, each in references if each.kind == kind] for kind in ("assumption", "data")}
    assumptions = AssumptionVersion.objects.defer("document").in_bulk(ids["assumption"])
    data = DataVersion.objects.defer("document").in_bulk(ids["data"])
    for whose, reference in references:
        use = f"{whose}: {reference.label}, {reference.name}" if whose else f"{reference.label}, {reference.name}"
        if reference.kind == "assumption" and (upload_id := assumptions[reference.id].upload_id):
            yield upload_id, use
        if reference.kind == "data" and (version := last_imported(data[reference.id])) and version.upload_id:
            edited = "" if version.pk == reference.id else f", edited since version {version.number}"
            yield version.upload_id, use + edited
