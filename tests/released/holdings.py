"""What an installation holds, as its actuary gets it from the pages. Run inside that installation."""

import hashlib

from django.test import Client

from portfolios.accounts.models import User
from portfolios.books.models import DataVersion
from portfolios.review.models import Submission
from portfolios.runs.models import Run

RESERVE_PAGES = ("", "reserve/", "uncertainty/", "workings/", "equivalents/", "sensitivities/", "inputs/")


def holdings():
    """The hash of each document and signed pack. On the way, every page that shows them must open."""
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.get(username="actuary"), backend="django.contrib.auth.backends.ModelBackend")

    def opened(path):
        response = client.get(path, follow=True)
        assert response.status_code == 200, path
        return response.getvalue()

    pages, files = ["/", "/factors/"], []
    for run in Run.objects.light().order_by("pk"):
        files += [f"/runs/{run.pk}/input.json", f"/runs/{run.pk}/result.json"]
        pages += [f"/runs/{run.pk}/{page}" for page in ([""] if run.contract_id else RESERVE_PAGES)]
        pages.append(f"/contracts/{run.contract_id}/" if run.contract_id else f"/valuations/{run.valuation_id}/")
        if run.valuation_id:
            pages.append(f"/valuations/{run.valuation_id}/close/")
    for submission in Submission.objects.order_by("pk"):
        pages.append(f"/submissions/{submission.pk}/")
        if submission.decisions.exists():
            files.append(f"/submissions/{submission.pk}/report.zip")
    for version in DataVersion.objects.filter(upload__isnull=False).order_by("pk"):
        files.append(f"/data/{version.pk}/file/")
        triangle = version.triangle()
        first_cell = f"origin={triangle.origins[0]}&age={triangle.ages[0]}"
        assert b", which holds" in opened(f"/triangles/{version.pk}/source/?{first_cell}")
    for path in pages:
        opened(path)
    return {path: hashlib.sha256(opened(path)).hexdigest() for path in files}
