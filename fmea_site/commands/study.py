"""`fmea study`: runs a study document, with no server or database."""

import argparse
import math
from pathlib import Path
from typing import Any

from tqdm import tqdm

from analysis.documents import invalid, not_a_number
from analysis.study import MAX_DOCUMENT_BYTES, ChoiceNeeded, Result, StudyDocument
from fmea_site.commands.files import print_json, print_warnings, read_file
from worksheets.reports.terminal import as_text
from worksheets.studies.files import read_document
from worksheets.studies.kinds import kind_of, parse_study


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea study", description="Run a study document.")
    parser.add_argument("file", type=Path, metavar="FILE", help="a study document in JSON, or Open-PSA XML")
    parser.add_argument("--top", metavar="GATE", help="the top gate, where an Open-PSA file has several")
    parser.add_argument(
        "--mission-time",
        type=_time,
        metavar="TIME",
        help="the hours of <system-mission-time> in Open-PSA, or a time in place of a JSON document's own",
    )
    parser.add_argument(
        "--measurements", type=Path, metavar="TABLE", help="a CSV or XLSX file for an inference study to evaluate"
    )
    parser.add_argument("--format", choices=["table", "json"], default="table")
    options = parser.parse_args(arguments)

    try:
        data = read_document(read_file(options.file, MAX_DOCUMENT_BYTES), options.top, options.mission_time)
    except ChoiceNeeded as choice:
        raise invalid(choice.problems[0].message, "--top") from None
    document = _with_table(data, options.measurements) if options.measurements else parse_study(data)
    result = _run_with_progress(document)
    print_warnings(result["warnings"])
    if options.format == "json":
        print_json(result)
    else:
        print(as_text(kind_of(data).blocks(document, result)))
    return 0


def _time(text: str) -> float:
    try:
        time = float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(not_a_number(text)) from None
    if not 0 < time < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not allowed: give a number above 0.")
    return time


def _with_table(data: dict[str, Any], path: Path) -> StudyDocument:
    from worksheets.studies.kinds.inference.table import MAX_TABLE_BYTES, with_table  # The readers are slow to load.

    if data["kind"] != "inference":
        raise invalid("Only a study of kind inference takes measurements.", "--measurements")
    document, notes = with_table(data, read_file(path, MAX_TABLE_BYTES))
    print_warnings(notes)
    return document


def _run_with_progress(document: StudyDocument) -> Result:
    """The bar shows on a terminal only, and only once the run has taken a moment."""
    with tqdm(unit=" parts", delay=0.5, leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        return document.run(show)
