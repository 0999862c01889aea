import hashlib
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin
from django.utils.safestring import SafeData, mark_safe

from portfolios.receipts import services, tokens
from portfolios.receipts.models import Receipt

DOUBLE_CLICK = timedelta(seconds=10)


class AnswerRepeats(MiddlewareMixin):
    """A view that saves answers with a redirect or with JSON, which is kept. A page is a refusal or a preview, so it
    is not kept, and its repeat goes to the view again."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *address: Any) -> HttpResponse | None:
        if request.method != "POST" or getattr(view, "csrf_exempt", False) or not request.user.is_authenticated:
            return None
        if not tokens.token_of(request):
            return None
        if not tokens.is_own(request):
            raise PermissionDenied(f"That page was opened by another user, and {request.user} is now signed in.")
        try:
            send = _receipt_for(request)
        except RequestDataTooBig:
            return None  # The view refuses it in its own words.
        if (first := services.claim(send)) is not send:
            return _repeat(request, first)
        request.__dict__["receipt"] = send
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if (receipt := request.__dict__.get("receipt")) is None:
            return response
        if "Location" in response or (isinstance(response, JsonResponse) and response.status_code < 300):
            services.keep(receipt, _answer(request, response))
        else:
            receipt.delete()
        return response


def _receipt_for(request: HttpRequest) -> Receipt:
    """The token goes into each hash and is never stored, so not even the secret key lets a password be guessed."""

    def digest(value: object) -> str:
        return salted_hmac("receipts", repr((tokens.token_of(request), value)), algorithm="sha256").hexdigest()

    content: list[object] = [
        *(pair for pair in sorted(request.POST.lists()) if pair[0] not in (tokens.FIELD, "csrfmiddlewaretoken")),
        *((name, file.name, _file_hash(file)) for name, files in request.FILES.lists() for file in files),
        *([request.body] if request.content_type == "application/json" else []),
    ]
    return Receipt(
        user_id=request.user.pk,
        form=digest(""),
        address=digest(request.get_full_path()),
        content=digest(content) if content else "",
    )


def _file_hash(file: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()


def _answer(request: HttpRequest, response: HttpResponse) -> dict[str, Any]:
    return {
        "status": response.status_code,
        "location": response.get("Location"),
        "json": response.content.decode(),
        "messages": _waiting_messages(request),
    }


def _waiting_messages(request: HttpRequest) -> list[list[Any]]:
    storage: Any = messages.get_messages(request)
    waiting = [[each.level, str(each), isinstance(each.message, SafeData)] for each in storage]
    storage.used = False
    return waiting


def _repeat(request: HttpRequest, first: Receipt) -> HttpResponse:
    if (answer := first.answer) is None:
        return render(request, "receipts/unanswered.html", status=409)
    if answer["location"] is None:
        return HttpResponse(answer["json"], status=answer["status"], content_type="application/json")
    # The browser may or may not have taken the first answer's messages before it dropped that answer.
    waiting = _waiting_messages(request)
    for level, text, is_markup in (each for each in answer["messages"] if each not in waiting):
        messages.add_message(request, level, mark_safe(text) if is_markup else text)
    if timezone.now() - first.sent_at > DOUBLE_CLICK:
        messages.info(request, "You had already sent that form, so it was not acted on again.")
    return HttpResponseRedirect(answer["location"], status=answer["status"])
