"""The original files behind a run's inputs."""

from collections.abc import Iterator

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion
from portfolios.books.versions import last_imported
from portfolios.runs.models import Run
from portfolios.uploads.models import Upload
from valuation.inputs import Reference
from valuation.review import pack


def originals(run: Run) -> dict[str, bytes]:
    """Each file once, by its name in the pack, and a list of what each was used for."""
    uses: dict[Upload, list[str]] = {}
    for line, reference in run.references:
        for upload, use in _upload_behind(reference):
            uses.setdefault(upload, []).append(f"{line}: {use}" if line else use)
    pack.require_within_limits(upload.size for upload in uses)
    named = {pack.upload_name(place, upload.name): upload for place, upload in enumerate(uses, 1)}
    listing = [{"file": name, "uploaded_as": each.name, "used_for": uses[each]} for name, each in named.items()]
    return {pack.SOURCES: pack.as_json(listing)} | {name: bytes(each.content) for name, each in named.items()}


def _upload_behind(reference: Reference) -> Iterator[tuple[Upload, str]]:
    if reference.id is None:
        return
    use = f"{reference.label}, {reference.name}"
    if reference.kind == "assumption" and (upload := AssumptionVersion.objects.get(pk=reference.id).upload):
        yield upload, use
    if reference.kind == "data":
        version = last_imported(DataVersion.objects.get(pk=reference.id))
        if version and version.upload:
            yield version.upload, use + f", edited since version {version.number}" * (version.pk != reference.id)
