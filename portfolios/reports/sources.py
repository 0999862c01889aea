"""The original files behind a run's inputs."""

from collections.abc import Iterator

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion
from portfolios.runs.models import Run
from portfolios.uploads.models import Upload
from valuation.inputs import Reference
from valuation.review import pack


def originals(run: Run) -> dict[str, bytes]:
    """Each file once, by its name in the pack, and a list of what each was used for."""
    uses: dict[Upload, list[str]] = {}
    inputs, lines = (run.contract_inputs, ()) if run.contract_id else (run.inputs, run.inputs.lines)
    for whose, references in (("", inputs.references), *((f"{each.name}: ", each.references) for each in lines)):
        for reference in references:
            for upload, use in _upload_behind(reference):
                uses.setdefault(upload, []).append(whose + use)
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
        version: DataVersion | None = DataVersion.objects.get(pk=reference.id)
        while version and not version.upload and version.kind in DataVersion.TRIANGLES:
            version = _parent(version)
        if version and version.upload:
            yield version.upload, use + f", edited since version {version.number}" * (version.pk != reference.id)


def _parent(version: DataVersion) -> DataVersion | None:
    """The version that was restored to make this one, or else the one that was edited."""
    earlier = version.line.versions.filter(kind=version.kind, number__lt=version.number)
    number = version.note.removeprefix("Restored from version ")
    restored = earlier.filter(number=number).first() if number.isdecimal() and len(number) < 9 else None
    return restored if restored and restored.document == version.document else earlier.first()
