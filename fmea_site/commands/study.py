"""`fmea study`: runs a study document, with no server or database."""

import argparse
from pathlib import Path

from analysis.documents import decode_json, parse
from analysis.ranking.document import RankingDocument
from analysis.ranking.result import ranking_result
from analysis.ranking.warnings import ranking_warnings
from fmea_site.commands.files import print_json, print_warnings, read_file
from worksheets.ranking.terminal import ranking_table

MAX_DOCUMENT_BYTES = 64 * 2**20


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea study", description="Run a study document.")
    parser.add_argument("file", type=Path, metavar="FILE", help="a study document in JSON")
    parser.add_argument("--format", choices=["table", "json"], default="table")
    options = parser.parse_args(arguments)

    document = parse(RankingDocument, decode_json(read_file(options.file, MAX_DOCUMENT_BYTES)))
    ranking = document.rank()
    print_warnings(ranking_warnings(ranking))
    if options.format == "json":
        print_json(ranking_result(ranking, document.labels()))
    else:
        print(ranking_table(ranking, [row.failure_mode for row in document.rows]))
    return 0
