"""An address that only takes posts still ends up in the address bar, in bookmarks and after a sign-in."""

from collections.abc import Callable
from pathlib import PurePosixPath

from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, HttpResponseRedirect
from django.urls import is_valid_path


def nearest_page(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. Opening `/submissions/3/decide/` leads to `/submissions/3/`. The API keeps its own 405."""

    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method != "GET" or not isinstance(response, HttpResponseNotAllowed):
            return response
        above = (f"{parent}/" for parent in PurePosixPath(request.path).parents)
        return HttpResponseRedirect(next(filter(is_valid_path, above), "/"), status=303)

    return respond
