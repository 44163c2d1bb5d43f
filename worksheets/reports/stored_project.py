"""A stored project as a report."""

from collections import defaultdict
from dataclasses import replace

from django.db.models import QuerySet
from django.utils import timezone

from worksheets.access.models import User
from worksheets.jobs.models import Job
from worksheets.plans.stored import unanalysed_components
from worksheets.projects.models import Project
from worksheets.reports.facts import Facts
from worksheets.reports.logos import logo_of
from worksheets.reports.pdf.blocks import Paragraph
from worksheets.reports.project_pdf import ProjectReport, ReportStudy
from worksheets.reports.stored import worksheet_report
from worksheets.sheets.models import Worksheet
from worksheets.snapshots import one_moment
from worksheets.studies.exports import run_blocks, run_facts
from worksheets.studies.links import findings
from worksheets.studies.models import Study, StudyLink


def project_report(user: User, project_id: int) -> ProjectReport:
    with one_moment():
        project, logo = Project.objects.get(pk=project_id), logo_of(project_id)
        sheets = Worksheet.live().filter(project=project).order_by("name", "id").values_list("id", flat=True)
        links = _links_by_study(project_id)
        studies = list(Study.live().filter(project=project).defer("document").order_by("name", "id"))
        return ProjectReport(
            name=project.name,
            description=project.description,
            prepared_by=user.username,
            prepared_at=timezone.now(),
            logo=logo,
            worksheets=[replace(worksheet_report(user, key), logo=logo) for key in sheets],
            studies=[_study(study, links[study.pk]) for study in studies if study.pk in links],
            unlinked_studies=[study.name for study in studies if study.pk not in links],
            unanalysed_components=unanalysed_components(project_id),
        )


def live_links(project_id: int) -> QuerySet[StudyLink]:
    return StudyLink.live().filter(study__project=project_id, failure_mode__worksheet__deleted_at=None)


def _links_by_study(project_id: int) -> dict[int, Facts]:
    found: dict[int, Facts] = defaultdict(list)
    for finding in findings(live_links(project_id).select_related("failure_mode__worksheet", "component")):
        link = finding.link
        target = f"{row} ({row.worksheet})" if (row := link.failure_mode) else str(link.component)
        found[link.study_id].append((f"{link.part} → {target}" if link.part else target, finding.text))
    return found


def _study(study: Study, links: Facts) -> ReportStudy:
    runs = Job.with_staleness().filter(study=study, status=Job.Status.SUCCEEDED)
    if not (job := runs.order_by("id").last()):
        notice = Paragraph("This study has no successful run, so it has no results to show.", "warning")
        return ReportStudy(study.name, study.study_kind.title, links, [("Run", "None yet")], [notice])
    return ReportStudy(study.name, study.study_kind.title, links, run_facts(job), run_blocks(job))
