"""A ranking document as a study. Worksheets are the place to edit one, so this kind has no editor."""

from collections.abc import Iterator
from typing import Any

from analysis.ranking.document import RankingDocument
from analysis.ranking.result import RankingResult
from analysis.ranking.settings import METHODS
from analysis.study import Result
from worksheets.reports.pdf.blocks import Block, Paragraph
from worksheets.reports.ranking_table import ranking_table
from worksheets.studies.kinds.kind import Sheet, StudyKind

_ROW_KEYS = ("failure_mode", "severity", "occurrence", "detection", "action_priority")
_SCORE_KEYS = ("score", "rank", "strategy")


def _blocks(document: RankingDocument, result: Any) -> list[Block]:
    warnings = [Paragraph(warning, "warning") for warning in result["warnings"]]
    return [*warnings, ranking_table(result, document.settings)]


def _sheet(document: RankingDocument, result: Result) -> Sheet:
    def rows() -> Iterator[list[Any]]:
        for row in result["rows"]:
            scores = [(row[method] or {}).get(key) for method in METHODS for key in _SCORE_KEYS]
            yield [*(row[key] for key in _ROW_KEYS), *scores]

    return [*_ROW_KEYS, *(f"{method}_{key}" for method in METHODS for key in _SCORE_KEYS)], rows()


KIND = StudyKind(
    title="Ranking",
    summary="Failure modes ranked by traditional, cloud-weight and neutrosophic RPN.",
    document=RankingDocument,
    result=RankingResult,
    blocks=_blocks,
    sheet=_sheet,
)
