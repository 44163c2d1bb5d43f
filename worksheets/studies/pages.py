"""What the pages of a study share."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django.http import HttpRequest

from worksheets.charts.diagram import Diagram
from worksheets.charts.plotly import panel
from worksheets.pages import project_context
from worksheets.reports.pdf.blocks import Block, Charts
from worksheets.studies.models import Study


def study_context(request: HttpRequest, study: Study) -> dict[str, Any]:
    return project_context(request, study.project) | {"study": study, "kind": study.study_kind}


def page_blocks(blocks: Iterable[Block]) -> list[tuple[str, Any]]:
    """Each block with the template that shows it."""
    return [(f"blocks/{type(block).__name__.lower()}.html", _entry(block)) for block in blocks]


def _entry(block: Block) -> Any:
    if isinstance(block, Charts):
        return list(map(panel, block.charts))
    return asdict(block) if isinstance(block, Diagram) else block
