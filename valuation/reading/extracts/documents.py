"""What the reader of extracts hands back."""

from datetime import date

from valuation.documents import Document
from valuation.reading.extracts.options import ExtractOptions, Origins
from valuation.reading.results import Inference
from valuation.reserving.triangle_set import TriangleSet


class ExtractLine(Document):
    """`key` finds the line again in another quarter's file. It is empty where the file does not name its one line.

    The triangles are cumulative. The notes and warnings do not repeat the line's name.
    """

    name: str
    key: str
    triangles: TriangleSet
    origins: Origins = "accident"
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class Extract(Document):
    """`as_at` is None where the origins are only numbered. `options` are the answers to keep for the next file.

    `inferences` and `warnings` are about the whole file; each line has its own besides.
    """

    lines: tuple[ExtractLine, ...]
    as_at: date | None
    options: ExtractOptions
    headings: tuple[str, ...] = ()
    inferences: tuple[Inference, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(inference.text for inference in self.inferences)

    @property
    def currencies(self) -> list[str]:
        return list(dict.fromkeys(line.triangles.currency for line in self.lines if line.triangles.currency))
