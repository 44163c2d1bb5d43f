"""From a document's blocks to its PDF."""

import io
import json
import subprocess
import sys
from datetime import UTC
from pathlib import Path

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject

from fmea_site.paths import FONTS_DIR
from worksheets.charts.palette import LIGHT
from worksheets.charts.text import FONT_FAMILY, fit, shorten
from worksheets.reports.pdf.blocks import Document, Paragraph
from worksheets.reports.pdf.fonts import coverage, missing_glyph_notice
from worksheets.reports.pdf.parts import Json, encode, parts
from worksheets.reports.pdf.wrapping import PAGE_WIDTH

_SECONDS_PER_PART = 300
_FOOTER_NAME = "/PageFooter"


class TypesettingFailed(RuntimeError):
    """The cause lies in the machine or the template, never in a user's text."""


def render(document: Document) -> bytes:
    # Held as text, the parts of a long report take a fraction of the memory.
    texts = [_json(part) for part in parts(document.blocks)]
    footer = fit(document.footer, PAGE_WIDTH - 120, 7.5)
    fonts = coverage(set(footer).union(*texts))
    if fonts.missing:
        first = json.loads(texts[0])
        first.insert(1, encode(Paragraph(missing_glyph_notice(fonts.missing), "warning")))
        texts[0] = _json(first)
    writer = PdfWriter()
    for text in texts:
        writer.append(_typeset(text, fonts.families))
    # Only now is the number of pages known, so the footers are typeset apart and laid over them.
    footers = _typeset(_json([{"type": "footers", "text": footer, "pages": len(writer.pages)}]), fonts.families)
    for page, overlay in zip(writer.pages, footers.pages, strict=True):
        _lay_over(writer, page, overlay)
    writer.add_metadata(
        {
            "/Title": shorten(document.title, 500),
            "/Author": shorten(document.author, 500),
            "/CreationDate": f"D:{document.created.astimezone(UTC):%Y%m%d%H%M%S}Z",
        }
    )
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _json(value: list[Json] | list[str] | dict[str, str]) -> str:
    return json.dumps(value, ensure_ascii=False)


def _typeset(blocks: str, families: list[str]) -> PdfReader:
    colours = {str(name): value for name, value in LIGHT.items()}
    data = f'{{"fonts": {_json([FONT_FAMILY, *families])}, "colours": {_json(colours)}, "blocks": {blocks}}}'
    script = Path(__file__).with_name("typeset.py")
    command = [sys.executable, "-P", str(script), str(FONTS_DIR), "with-system-fonts" if families else "alone"]
    try:
        done = subprocess.run(command, input=data.encode(), capture_output=True, timeout=_SECONDS_PER_PART)
    except subprocess.TimeoutExpired as error:
        raise TypesettingFailed(f"A part of the PDF took more than {_SECONDS_PER_PART} s to typeset.") from error
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise TypesettingFailed(f"The PDF could not be typeset: {cause or 'its process was stopped'}.")
    return PdfReader(io.BytesIO(done.stdout))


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
