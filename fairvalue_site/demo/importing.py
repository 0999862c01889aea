"""The demo's triangles come in as a user's would, so that each amount can be traced to its file."""

from importlib.resources import files

from django.core.files.uploadedfile import SimpleUploadedFile

from portfolios.accounts.models import User
from portfolios.books.models import Line
from portfolios.imports.services import Target, answer, save_import, start_import
from portfolios.uploads.services import store


def import_triangles(
    actuary: User, lines: list[Line], file: str, credit: str, based_on: int = 0, **answers: str
) -> None:
    """Each goes to the line that the file names, or else to the only one."""
    upload = store(actuary, SimpleUploadedFile(file, files(__package__).joinpath(file).read_bytes()))
    draft = start_import(actuary, lines[0].portfolio, upload)
    answer(draft, answers, None)
    draft.refresh_from_db()
    named = {line.name: line for line in lines}
    targets = [
        Target(found, found.triangle, named[found.line] if len(lines) > 1 else lines[0], based_on)
        for found in draft.findings
        if found.triangle
    ]
    save_import(actuary, draft, targets, credit)
