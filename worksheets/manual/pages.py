"""The README and docs/ as HTML. A page keeps its file's path, so the same links work here and in the repository."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin

from fmea_site.paths import DOCS_DIR, ROOT

FRONT_PAGE = "README.md"
# HTML is let through for subscripts: the text is the product's own, never a user's.
_MARKDOWN = MarkdownIt("commonmark").enable("table").use(anchors_plugin, max_level=4)


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    html: SafeString
    sections: dict[str, str]  # Second-level headings, by anchor.


@cache
def files() -> dict[str, Path]:
    """All that may be served, so that no path from a request reaches the file system."""
    paths = [ROOT / FRONT_PAGE, *sorted(DOCS_DIR.rglob("*.md")), *DOCS_DIR.rglob("*.png")]
    return {path.relative_to(ROOT).as_posix(): path for path in paths}


def parse(name: str) -> list[Token]:
    return _MARKDOWN.parse(files()[name].read_text(encoding="utf-8"))


def target_of(link: str, name: str) -> str | None:
    """The file that a link on the page `name` leads to, or None if it leads to another site."""
    parts = urlsplit(link)
    if parts.scheme:
        return None
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), parts.path)) if parts.path else name


@cache
def page(name: str) -> Page:
    tokens = parse(name)
    for token in tokens:
        _unlink_source_files(token.children or [], name)
        if token.type in ("fence", "table_open"):
            token.attrSet("tabindex", 0)  # They scroll sideways when wide, which a keyboard must reach.
    html = mark_safe(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))
    _, title = next(_headings(tokens, "h1"), ("", name))
    return Page(name, title, html, dict(_headings(tokens, "h2")))


def _headings(tokens: list[Token], tag: str) -> Iterator[tuple[str, str]]:
    for index, token in enumerate(tokens):
        if token.type == "heading_open" and token.tag == tag:
            yield str(token.attrs["id"]), "".join(child.content for child in tokens[index + 1].children or [])


def _unlink_source_files(inline: list[Token], name: str) -> None:
    """An installed copy lacks the rest of the repository, so a link to it becomes plain text."""
    hidden = False
    for token in inline:
        if token.type == "link_open":
            target = target_of(str(token.attrs["href"]), name)
            hidden = target is not None and target not in files()
        if token.type in ("link_open", "link_close"):
            token.hidden = hidden
