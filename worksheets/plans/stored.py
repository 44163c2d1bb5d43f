"""The maintenance plan of a stored worksheet or project."""

from worksheets.assets.tree import Tree
from worksheets.plans.plan import PlanLine, PlanSheet, maintenance_plan
from worksheets.plans.studies import studies_by_row
from worksheets.ranking.stored import rank_worksheet
from worksheets.reports.contents import ReportRow
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment


def worksheet_plan(worksheet_id: int) -> list[PlanLine]:
    with one_moment():
        return maintenance_plan([_sheet(worksheet_id)])


def project_plan(project_id: int) -> list[PlanLine]:
    with one_moment():
        ids = list(Worksheet.live().filter(project=project_id).order_by("id").values_list("id", flat=True))
        return maintenance_plan(map(_sheet, ids), unanalysed_components(project_id))


def unanalysed_components(project_id: int) -> list[tuple[int, str]]:
    """Those with neither rows nor parts. Left out of a plan, they would seem to need nothing."""
    tree = Tree(project_id)
    sheets = Worksheet.live().filter(project=project_id)
    used = set(sheets.values_list("failure_modes__component", flat=True).distinct())
    return [(key, tree.label(key)) for key, _ in tree.below() if key not in used and not tree.children.get(key)]


def _sheet(worksheet_id: int) -> PlanSheet:
    ranked, studies = rank_worksheet(worksheet_id, ["failure_mode", "cause", "component"]), studies_by_row(worksheet_id)
    rows = [
        ReportRow(
            id=row["id"],
            component=row["path"],
            component_id=row["component"],
            failure_mode=row["failure_mode"],
            cause=row["cause"],
            studies=studies.get(row["id"], ()),
        )
        for row in ranked.rows
    ]
    return PlanSheet(ranked.worksheet.name, rows, ranked.ranking, worksheet_id)
