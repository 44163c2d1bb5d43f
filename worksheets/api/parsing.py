import re
import sys
from collections.abc import Collection, Iterable, Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from analysis.documents import Place, decode_json, invalid, quoted

MAX_NESTING = 50
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        data = decode_json(_content(stream))
        # The pages' own routes refuse one cell and keep the rest of what was typed.
        if parser_context and parser_context["request"].resolver_match.namespace == "api":
            check_storable(data)
        return data


class FileParser(BaseParser):
    """The body as it came, under the key `content`, whatever type the caller gave it."""

    media_type = "*/*"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        return {"content": _content(stream)}


def check_storable(value: object, place: Place = ()) -> None:
    """Refuses what some database or library would choke on, even where no form looks, as in a draft."""
    if isinstance(value, str):
        if found := _UNSTORABLE.search(value):
            what = "the NUL character" if found[0] == "\0" else "a lone surrogate: give valid Unicode text"
            raise invalid(f"Text may not contain {what}.", *place)
    elif isinstance(value, int | float):
        if abs(value) > sys.float_info.max:  # NaN passes, to be refused in its own field's words.
            raise invalid(f"{quoted(value)} is not allowed: give a finite number.", *place)
    elif len(place) > MAX_NESTING:
        raise invalid(f"The JSON is nested too deeply: at most {MAX_NESTING} levels are allowed.", *place[:3])
    elif isinstance(value, dict):
        for key, inner in value.items():
            check_storable(key, place)
            check_storable(inner, (*place, key))
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            check_storable(inner, (*place, index))


def check_form(form: Any, known: Collection[str]) -> None:
    """A misspelt `dry_run` must not be a real run, nor one of two files be dropped."""
    for name, values in form.lists():
        if name not in known:
            raise invalid(f"The form has no such field. It takes {', '.join(known)}.", name)
        if len(values) > 1:
            raise invalid("This stands twice in the form. Give one.", name)


def _content(stream: IO[bytes]) -> bytes:
    content = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
    if len(content) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        raise RequestDataTooBig
    return content


class FirstRenderer(DefaultContentNegotiation):
    """Each route has one form of reply, so `Accept: text/csv` on an export is no reason to refuse."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
