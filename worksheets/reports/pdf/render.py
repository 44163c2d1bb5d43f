"""From a document's blocks to its PDF."""

import io
import json
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC
from functools import partial
from pathlib import Path
from typing import TypedDict

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, Destination, DictionaryObject, Fit, NameObject, StreamObject

from fmea_site.paths import FONTS_DIR
from worksheets.charts.palette import LIGHT
from worksheets.charts.text import FONT_FAMILY, fit, shorten
from worksheets.reports.pdf.blocks import Document, Paragraph
from worksheets.reports.pdf.fonts import coverage, missing_glyph_notice
from worksheets.reports.pdf.parts import Json, encode, parts

_SECONDS_PER_PART = 300
_TYPESETTERS = 2  # At a time. Each takes up to about 200 MB.
_FOOTER_NAME = "/PageFooter"


class TypesettingFailed(RuntimeError):
    """The cause lies in the machine or the template, never in a user's text."""


class Layout(TypedDict):
    """A document ready to typeset, as JSON data, so that the workers of a job can share its parts."""

    # Held as text, the parts of a long report take a fraction of the memory.
    parts: list[str]
    # For each part, the title of the chapter that it starts, or None.
    chapters: list[str | None]
    families: list[str]
    page: list[float]
    footer: str
    metadata: dict[str, str]


def render(document: Document) -> bytes:
    layout = lay_out(document)
    return join(layout, typeset_parts(layout, slice(None)))


def lay_out(document: Document) -> Layout:
    width = document.paper.text_width
    texts: list[str] = []
    chapters: list[str | None] = []
    for title, blocks in [(None, document.blocks), *document.chapters]:
        for index, part in enumerate(parts(blocks, width)):
            texts.append(_json(part))
            chapters.append(None if index or title is None else shorten(title, 200))
    footer = fit(document.footer, width - 120, 7.5)
    fonts = coverage(set(footer).union(*texts))
    if fonts.missing:
        first = json.loads(texts[0])
        first.insert(1, encode(Paragraph(missing_glyph_notice(fonts.missing), "warning"), width))
        texts[0] = _json(first)
    metadata = {
        "/Title": shorten(document.title, 500),
        "/Author": shorten(document.author, 500),
        "/CreationDate": f"D:{document.created.astimezone(UTC):%Y%m%d%H%M%S}Z",
    }
    page = [document.paper.width, document.paper.height]
    return Layout(parts=texts, chapters=chapters, families=fonts.families, page=page, footer=footer, metadata=metadata)


def typeset_parts(layout: Layout, which: slice) -> Iterator[bytes]:
    with ThreadPoolExecutor(_TYPESETTERS) as pool:
        yield from pool.map(partial(_typeset, layout=layout), layout["parts"][which])


def join(layout: Layout, contents: Iterable[bytes]) -> bytes:
    writer, chapter = PdfWriter(), None
    for title, content in zip(layout["chapters"], contents, strict=True):
        part, start = PdfReader(io.BytesIO(content)), len(writer.pages)
        writer.append(part, import_outline=False)
        if title is not None:
            chapter = writer.add_outline_item(title=title, page_number=start)
        for mark in part.outline:
            assert isinstance(mark, Destination)
            number = start + (part.get_destination_page_number(mark) or 0)
            writer.add_outline_item(
                title=str(mark.title), page_number=number, parent=chapter, fit=Fit.xyz(top=mark.top)
            )
    # Only now is the number of pages known, so the footers are typeset apart and laid over them.
    block = {"type": "footers", "text": layout["footer"], "pages": len(writer.pages)}
    footers = PdfReader(io.BytesIO(_typeset(_json([block]), layout)))
    for page, overlay in zip(writer.pages, footers.pages, strict=True):
        _lay_over(writer, page, overlay)
    writer.add_metadata(layout["metadata"])
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _json(value: list[Json] | Json) -> str:
    return json.dumps(value, ensure_ascii=False)


def _typeset(blocks: str, layout: Layout) -> bytes:
    families = layout["families"]
    colours = {str(name): value for name, value in LIGHT.items()}
    style = {"fonts": [FONT_FAMILY, *families], "colours": colours, "page": layout["page"]}
    data = f'{{"style": {_json(style)}, "blocks": {blocks}}}'
    script = Path(__file__).with_name("typeset.py")
    command = [sys.executable, "-P", str(script), str(FONTS_DIR), "with-system-fonts" if families else "alone"]
    try:
        done = subprocess.run(command, input=data.encode(), capture_output=True, timeout=_SECONDS_PER_PART)
    except subprocess.TimeoutExpired as error:
        raise TypesettingFailed(f"A part of the PDF took more than {_SECONDS_PER_PART} s to typeset.") from error
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise TypesettingFailed(f"The PDF could not be typeset: {cause or 'its process was stopped'}.")
    return done.stdout


def _lay_over(writer: PdfWriter, page: PageObject, overlay: PageObject) -> None:
    """As a form that is drawn first. pypdf's `merge_page` would unpack and parse every page."""
    form = overlay["/Contents"].clone(writer)
    assert isinstance(form, StreamObject)
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = overlay.mediabox
    form[NameObject("/Resources")] = overlay.raw_get("/Resources").clone(writer)
    # Pages may share their resources, and each needs its own footer there.
    resources = DictionaryObject(page["/Resources"])  # type: ignore[call-overload]
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    forms[NameObject(_FOOTER_NAME)] = form.indirect_reference
    resources[NameObject("/XObject")] = forms
    page[NameObject("/Resources")] = resources
    call = StreamObject()
    call.set_data(f"{_FOOTER_NAME} Do\n".encode())
    page[NameObject("/Contents")] = ArrayObject([writer._add_object(call), page.raw_get("/Contents")])
