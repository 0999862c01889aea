"""What a version's original file says about one of its amounts."""

from portfolios.books.models import DataVersion
from portfolios.imports.rereading import read_again
from portfolios.uploads.models import Upload
from valuation.documents import Document
from valuation.errors import InputError
from valuation.reading.results import Progress
from valuation.reading.tracing.trace import Trace, trace
from valuation.reserving.places import Place


class Answer(Document):
    """A `trace` or an `error`. With neither, the file is still being read."""

    trace: Trace | None = None
    error: str = ""
    progress: float = 0


def look_up(version: DataVersion, place: Place, page: int, progress: Progress | None = None) -> Answer:
    content = bytes(Upload.objects.values_list("content", flat=True).get(pk=version.upload_id or 0))
    try:
        reading = read_again(version, content, progress)
    except InputError as error:
        return Answer(error=f"The file can no longer be read as it was, so no cell is named. {error}")
    try:
        return Answer(trace=trace(content, reading, version.triangle(), place, page))
    except InputError as error:
        return Answer(error=str(error))
