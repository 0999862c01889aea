"""Tags and filters that every template has without loading them."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django import forms, template
from django.http import HttpRequest
from django.template.defaulttags import querystring
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from portfolios.pages.downloads import tables_on
from portfolios.pages.forms import NumberField
from portfolios.pages.glossary import marked, own_terms_of, terms_on
from portfolios.pages.links import Link
from portfolios.pages.notation import typeset
from valuation import formatting
from valuation.exhibits.tables import Cell, Row, Table

_LONGEST_UNBROKEN = 20  # Characters: enough for any date.
_MOST_IN_A_SWITCH, _LONGEST_SWITCH = 3, 20

register = template.Library()
register.filter("number", formatting.number)
register.filter("percent", formatting.percent)
register.filter("typeset", typeset)


@register.inclusion_tag("pages/table.html", takes_context=True)
def table(context: template.RequestContext, table: Table) -> dict[str, Any]:
    request = context.request
    tables_on(request)[table.name] = table
    query = request.GET.copy()
    query["csv"] = table.name
    groups = [(group, len(list(columns))) for group, columns in groupby(table.columns, lambda column: column.group)]
    return {
        "table": table,
        "groups": [(marked(request, group), span) for group, span in groups] if any(dict(groups)) else [],
        "columns": [(column, marked(request, column.label, column.term)) for column in table.columns],
        "body": [_row(request, table, row) for row in table.rows],
        "foot": [_row(request, table, row) for row in table.totals],
        "download": f"{request.path}?{query.urlencode()}" if request.method == "GET" else "",
    }


def _row(request: HttpRequest, table: Table, row: Row) -> SafeString:
    """Built here since a template takes seconds over a large triangle."""
    cells = (_cell(request, table, cell, kind, place == 0) for place, (cell, kind) in enumerate(table.cells(row)))
    return format_html_join("", "{}", ((cell,) for cell in cells))


def _cell(request: HttpRequest, table: Table, cell: Cell, kind: formatting.Kind, heads_row: bool) -> SafeString:
    text = formatting.figure(cell.value, kind, table.decimals if cell.decimals is None else cell.decimals)
    content = marked(request, text) if heads_row and table.terms_in_rows else text
    content = format_html('<a href="{}">{}</a>', cell.link, content) if cell.link else content
    look = "figure" if kind != "text" else "text brief" if len(text) <= _LONGEST_UNBROKEN else "text"
    classes = f"{look} {cell.style}".strip()
    if heads_row:
        return format_html('<th scope="row" class="{}">{}</th>', classes, content)
    if cell.shade is None:
        return format_html('<td class="{}">{}</td>', classes, content)
    side, depth = "above" if cell.shade >= 0 else "below", f"{abs(cell.shade):.2f}"
    return format_html('<td class="{} {}" style="--shade:{}">{}</td>', classes, side, depth, content)


@register.simple_tag(takes_context=True)
def term(context: template.RequestContext, term: str, text: str = "", meaning: str = "") -> str:
    return marked(context.request, text or term, term, meaning)


@register.simple_tag(takes_context=True)
def own_terms(context: template.RequestContext, meanings: dict[str, str]) -> str:
    own_terms_of(context.request).update(meanings)
    return ""


@register.inclusion_tag("pages/glossary.html", takes_context=True)
def glossary(context: template.Context) -> dict[str, Any]:
    """The terms marked since the last list. The page for a server error is drawn without a request."""
    terms = terms_on(context.request) if isinstance(context, template.RequestContext) else {}
    listed = sorted(terms.items(), key=lambda pair: pair[0].casefold())
    terms.clear()
    return {"terms": listed}


@register.simple_tag
def bare(field: forms.BoundField) -> SafeString:
    """A text field or a list for a table's cell, with its error. Django's widgets are too slow by the thousand."""
    name, value, choices = field.html_name, field.value(), getattr(field.field, "choices", None)
    error = format_html(
        '<span id="fault-{}" class="errorlist" data-live>{}</span>', name, " ".join(map(str, field.errors))
    )
    shared = format_html('name="{0}" aria-label="{1}" aria-describedby="fault-{0}"', name, field.label)
    if choices is None:
        kind = "figure" if isinstance(field.field, NumberField) else "words"
        text = "" if value is None else value
        return format_html(
            '<input type="text" class="{}" value="{}" autocomplete="off" {}>{}', kind, text, shared, error
        )
    options = ((key, " selected" * (str(key) == str(value or "")), label) for key, label in choices)
    return format_html(
        "<select {}>{}</select>{}", shared, format_html_join("", '<option value="{}"{}>{}</option>', options), error
    )


@register.simple_tag(takes_context=True)
def page_link(context: template.RequestContext, key: str, number: int) -> str:
    """`key` tells apart the lists on one page."""
    return querystring(context, None, **{key or "page": number})


@register.inclusion_tag("pages/chooser.html")
def chooser(label: str, links: Sequence[Link]) -> dict[str, Any]:
    """A compact choice for a page's heading: a switch where the names are few and short, and otherwise a menu."""
    names = [name for name, _, _ in links]
    return {
        "label": label,
        "links": links,
        "chosen": next((name for name, _, current in links if current), ""),
        "as_switch": len(names) <= _MOST_IN_A_SWITCH and len("".join(names)) <= _LONGEST_SWITCH,
    }


@register.inclusion_tag("pages/chart.html")
def chart(chart: object) -> dict[str, Any]:
    return {"chart": chart}


@register.simple_tag
def figure(value: float | None, kind: formatting.Kind, decimals: int = 0) -> str:
    return formatting.figure(value, kind, decimals)


@register.simple_tag
def change(now: float, before: float, decimals: int = 0) -> str:
    return "+" * (round(now - before, decimals) > 0) + formatting.number(now - before, decimals)
