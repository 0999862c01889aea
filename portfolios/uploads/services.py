import hashlib
from datetime import timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db.models import PROTECT, Exists, ManyToOneRel, OuterRef
from django.http import HttpResponse
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.pages.downloads import file_download
from portfolios.uploads.models import Upload
from valuation.errors import InputError
from valuation.reading.files.decoding import MOST_BYTES

PASTED = "Pasted text.txt"
KEPT_UNUSED = timedelta(days=7)


def store(user: User, given: UploadedFile | str) -> Upload:
    if isinstance(given, str):
        name, content = PASTED, given.encode(errors="replace")
    elif (given.size or 0) > MOST_BYTES:
        raise InputError(f"The file is too large: the limit is {MOST_BYTES // 2**20} MB.")
    else:
        name, content = given.name or "File", given.read()
    _discard_unused()
    digest = hashlib.sha256(content).hexdigest()
    return Upload.objects.create(name=name[-200:], size=len(content), sha256=digest, uploaded_by=user, content=content)


def attachment(upload: Upload) -> HttpResponse:
    return file_download(upload.name, bytes(upload.content))


def _discard_unused() -> None:
    """Files that were looked at and never saved. Whatever keeps an upload says so with a protected key."""
    unused = Upload.objects.filter(uploaded_at__lt=timezone.now() - KEPT_UNUSED)
    for relation in Upload._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel) and relation.on_delete is PROTECT:
            keepers = relation.field.model._base_manager.filter(**{relation.field.name: OuterRef("pk")})
            unused = unused.exclude(Exists(keepers))
    unused.delete()
