"""A study document to and from a file. Nothing here imports Django."""

import json
import re
from typing import Any

from analysis.documents import decode_json, invalid, quoted
from analysis.study import MAX_DOCUMENT_BYTES
from worksheets.studies.kinds import KIND_OF_FILE_TYPE, kind_named, kind_of, parse_study

MEDIA_TYPES = {"json": "application/json", "xml": "application/xml"}
# After any byte order mark, in UTF-8 or UTF-16.
_XML_START = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<")
_JSON_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s\0]*[{\[]")


def read_document(content: bytes, top: str | None = None, mission_time: float | None = None) -> dict[str, Any]:
    """`top` chooses among the models of a file that holds several. Without it such a file raises `ChoiceNeeded`."""
    if len(content) > MAX_DOCUMENT_BYTES:
        raise invalid(f"A study document may have {MAX_DOCUMENT_BYTES >> 20} MB.")
    if _XML_START.match(content):
        return kind_named(KIND_OF_FILE_TYPE["xml"]).file_formats["xml"].read(content, top, mission_time)
    if top:
        raise invalid("Only an Open-PSA file takes this choice. A JSON document names its own top.", "top")
    if not _JSON_START.match(content):
        raise invalid(
            f"This file is {'no study document' if content.strip() else 'empty'}. Give JSON, as downloaded from a "
            "study's details, or Open-PSA XML. A spreadsheet is imported as a worksheet."
        )
    document: dict[str, Any] = decode_json(content)
    kind = kind_of(document)
    if mission_time is None:
        return document
    if "mission_time" not in kind.document.model_fields:
        raise invalid(f"A study of kind {document['kind']} has no mission time. Leave it out.", "mission_time")
    return document | {"mission_time": mission_time}


def write_document(document: dict[str, Any], file_type: str) -> bytes:
    """A draft can be written as JSON only."""
    if file_type == "json":
        return json.dumps(document, indent=1, ensure_ascii=False).encode(errors="backslashreplace")
    formats = kind_of(document).file_formats
    if file_type not in formats:
        raise invalid(f"{quoted(file_type)} is not allowed: give {' or '.join(['json', *formats])}.", "type")
    return formats[file_type].write(parse_study(document))
