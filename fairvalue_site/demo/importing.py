"""The demo's triangles come in as a user's would, so that each amount can be traced to its file."""

from importlib.resources import files

from portfolios.accounts.models import User
from portfolios.books.models import Line
from portfolios.imports.services import import_file


def import_triangles(actuary: User, lines: list[Line], file: str, credit: str, **answers: str) -> None:
    """Each goes to the line that the file names, or else to the only one."""
    content, line = files(__package__).joinpath(file).read_bytes(), lines[0] if len(lines) == 1 else None
    import_file(actuary, lines[0].portfolio, file, content, line=line, answers=answers, note=credit)
