"""Reading a study document from a file. Nothing here imports Django."""

from typing import Any

from analysis.documents import decode_json, invalid
from analysis.study import MAX_DOCUMENT_BYTES
from worksheets.studies.kinds import kind_of


def read_document(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_DOCUMENT_BYTES:
        raise invalid(f"A study document may have {MAX_DOCUMENT_BYTES >> 20} MB.")
    document: dict[str, Any] = decode_json(content)
    kind_of(document)
    return document
