from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag
def manual(words: str, place: str) -> str:
    """Links `words` to a place under docs/, such as "methods/ranking.md#criticality"."""
    name, mark, anchor = place.partition("#")
    url = reverse("manual-page", args=[f"docs/{name}"]) + mark + anchor
    return format_html('<a href="{}" title="In the manual">{}</a>', url, words)
