"""`fmea rank`: ranks a spreadsheet, with no server or database."""

import argparse
import sys
from pathlib import Path

from analysis.documents import parse
from analysis.ranking.result import ranking_result
from analysis.ranking.scale import FACTORS
from analysis.ranking.warnings import ranking_warnings
from fmea_site.commands.files import print_json, print_warnings, read_file
from worksheets.importing.pairs import column_meanings, rating_words
from worksheets.importing.reading import MAX_FILE_BYTES, Choices
from worksheets.importing.reading.capped import read_capped
from worksheets.importing.reading.limits import FEW_WARNINGS, MAX_ROWS
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.reports.formats import FORMATS
from worksheets.reports.ranking_table import ranking_table
from worksheets.reports.terminal import as_text
from worksheets.reports.unstored import reading_report


def main(arguments: list[str]) -> int:
    options = vars(_parser().parse_args(arguments))
    path, output = options.pop("file"), options.pop("format")
    options |= {"columns": column_meanings(options["columns"]), "rating_words": rating_words(options["rating_words"])}
    shown = MAX_ROWS if options.pop("all_warnings") else FEW_WARNINGS
    reading = read_capped(read_file(path, MAX_FILE_BYTES), parse(Choices, options), shown=shown).required()
    report = reading_report(path.stem.encode(errors="replace").decode(), reading)

    warnings = [*reading.warnings, *ranking_warnings(report.ranking)]
    print_warnings(warnings)
    if output == "csv":
        sys.stdout.buffer.write(FORMATS["csv"].write(report))
        return 0
    labels = [
        {"line": row.line, "component": PATH_SEPARATOR.join(row.component), "failure_mode": row.failure_mode}
        for row in reading.rows
    ]
    result = ranking_result(report.ranking, labels)
    if output == "json":
        print_json({**result, "warnings": warnings})
    else:
        print(as_text([ranking_table(result, report.ranking.settings)]))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fmea rank", description="Rank the failure modes of a spreadsheet.")
    parser.add_argument("file", type=Path, metavar="FILE", help="XLSX, XLS, ODS or delimited text")
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table")
    parser.add_argument("--all-warnings", action="store_true", help=f"not only {FEW_WARNINGS} of each kind")
    choose = parser.add_argument_group("choices, each in place of a guess").add_argument
    choose("--sheet", metavar="NAME")
    choose("--header-row", type=int, metavar="N")
    choose("--encoding", metavar="NAME", help="of a text file, such as cp1251")
    choose("--scale-minimum", type=int, metavar="N")
    choose("--scale-maximum", type=int, metavar="N")
    choose("--reversed-scale", action=argparse.BooleanOptionalAction, help="whether 1 is worst")
    choose("--reversed-factors", action="append", default=[], choices=FACTORS, help="1 is worst for this factor")
    choose("--day-first", action=argparse.BooleanOptionalAction, help="whether 03/04/2027 is in April")
    choose("--columns", action="append", default=[], metavar="LETTER=MEANING", help="such as F=severity; repeatable")
    choose("--rating-words", action="append", default=[], metavar="WORD=RATING", help="such as high=8; repeatable")
    return parser
