"""Downloads, opened as their reader would."""

import io
import zipfile

from django.urls import reverse
from pypdf import PdfReader

HOSTILE = '=1+1 #import "x" <script> 财产保险 *a* $b$ \\ ]'


def address(submission, kind):
    return reverse("reports:download", args=[submission.pk, kind])


def pages_of(response):
    """Each page's text, with one space between words."""
    assert response["Content-Type"] == "application/pdf"
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(response.content)).pages]


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
