from django.urls import URLResolver, get_resolver

UPLOADED = b"<script>alert('uploaded')</script>"


def routes(patterns=None, before=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = before + str(each.pattern)
        yield from routes(each.url_patterns, route) if isinstance(each, URLResolver) else [route]
