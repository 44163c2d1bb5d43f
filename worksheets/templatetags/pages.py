from collections.abc import Iterable

from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def tab(context: template.RequestContext, label: str, route: str, record_id: int) -> str:
    """A link that is marked on its own page, and on pages whose view names it as their `tab`."""
    url = reverse(route, args=[record_id])
    if context.request.path == url or context.get("tab") == route:
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)


@register.filter
def paired(first: Iterable[object], second: Iterable[object]) -> Iterable[tuple[object, object]]:
    return zip(first, second, strict=True)
