"""The inspection intervals of the maintenance studies that are linked to a worksheet's rows."""

from collections import defaultdict
from functools import cache

from worksheets.jobs.models import Job
from worksheets.reports.contents import StudyInterval
from worksheets.studies.links import findings
from worksheets.studies.models import StudyLink


def studies_by_row(worksheet_id: int) -> dict[int, tuple[StudyInterval, ...]]:
    @cache
    def interval_of(job_id: int | None) -> tuple[float | None, str]:
        result = Job.objects.filter(pk=job_id or 0).values_list("result", flat=True).first()
        return (result["recommendation"]["interval"], result["time_unit"]) if result else (None, "")

    found: dict[int, tuple[StudyInterval, ...]] = defaultdict(tuple)
    for each in findings(StudyLink.objects.filter(failure_mode__worksheet=worksheet_id, study__kind_name="cbm")):
        study = each.link.study
        reported = StudyInterval(
            study.pk, study.name, each.text, each.job_id, each.out_of_date, *interval_of(each.job_id)
        )
        found[each.link.failure_mode_id or 0] += (reported,)
    return dict(found)
