"""Links between studies and failure modes or components, and what the studies' latest runs say of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import QuerySet

from analysis.documents import InvalidInput, invalid, parse, quoted
from worksheets.assets.models import Component
from worksheets.batches import check_each, create_one, parse_each
from worksheets.history.editing import Edit
from worksheets.jobs.models import Job
from worksheets.records import Values
from worksheets.rows.models import FailureMode
from worksheets.studies.kinds import parse_study
from worksheets.studies.models import Study, StudyLink, StudyLinkValues


@dataclass(frozen=True)
class Finding:
    """`job_id` is the run that `text` quotes, which a later failed or unfinished one does not replace."""

    link: StudyLink
    text: str
    job_id: int | None = None
    out_of_date: bool = False


def create_links(edit: Edit, items: Sequence[object], *, any_part: bool = False) -> list[StudyLink]:
    """`any_part` is for links that were made earlier, whose part may have left the study since."""
    return edit.create(_checked(edit, parse_each(StudyLinkValues, items), any_part))


def update_link(edit: Edit, link: StudyLink, values: Values) -> None:
    checked = parse(StudyLinkValues, values)
    if checked.model_dump() != link.values():
        create_one(lambda items: _checked(edit, items), checked)
    edit.update(link, checked.model_dump())


def delete_link(edit: Edit, link: StudyLink) -> None:
    edit.delete([link])


def linkable_parts(study: Study) -> Sequence[str]:
    links = study.study_kind.links
    if links is None:
        raise invalid(f"A study of kind {quoted(study.kind_name)} cannot be linked.", "study")
    if not links.part_noun:
        return [""]
    try:
        return links.parts(parse_study(study.document))
    except InvalidInput:
        raise invalid(f"Finish the study before linking its {links.part_noun}s.", "study") from None


def findings(links: QuerySet[StudyLink]) -> list[Finding]:
    """Each link with a sentence from its study's latest successful run."""

    @cache
    def latest(study_id: int) -> Any:
        runs = Job.with_staleness().filter(study=study_id, status=Job.Status.SUCCEEDED)
        return runs.values("id", "findings", "out_of_date").order_by("id").last()

    found = []
    for link in links.filter(study__deleted_at=None).select_related("study").defer("study__document").order_by("id"):
        run = latest(link.study_id)
        if not run:
            found.append(Finding(link, "Not run yet"))
            continue
        text, is_old = run["findings"].get(link.part, "Not in the latest run"), bool(run["out_of_date"])
        found.append(Finding(link, f"{text} (out of date)" if is_old else text, run["id"], is_old))
    return found


def findings_by_row(worksheet_id: int) -> dict[int, str]:
    """For each linked row of the worksheet, a line per link."""
    lines = defaultdict(list)
    for finding in findings(StudyLink.objects.filter(failure_mode__worksheet=worksheet_id)):
        lines[finding.link.failure_mode_id or 0].append(f"{finding.text} · {finding.link.study.name}")
    return {row_id: "\n".join(found) for row_id, found in lines.items()}


def _checked(edit: Edit, parsed: Sequence[StudyLinkValues], any_part: bool = False) -> list[StudyLink]:
    studies = edit.references(Study, [values.study for values in parsed])
    targets: dict[str, Any] = {
        "failure_mode": edit.references(FailureMode, [values.failure_mode for values in parsed]),
        "component": edit.references(Component, [values.component for values in parsed]),
    }
    parts_of = cache(lambda study: set(linkable_parts(study)))
    taken = set(StudyLink.objects.filter(study__in=studies).values_list(*StudyLinkValues.model_fields))

    def check(values: StudyLinkValues) -> StudyLink:
        study = studies.named(values.study, "study")
        links = study.study_kind.links
        parts = {values.part} if any_part and links and links.part_noun else parts_of(study)
        assert links
        if values.part not in parts:
            allowed = f"give the name of one of its {links.part_noun}s" if links.part_noun else "leave it empty"
            raise invalid(f"{quoted(values.part)} is no part of this study: {allowed}.", "part")
        if [name for name in targets if getattr(values, name)] != [links.target]:
            raise invalid(f"This kind of study links to a {links.target.replace('_', ' ')} alone.", links.target)
        targets[links.target].named(getattr(values, links.target), links.target)
        if (key := tuple(values.model_dump().values())) in taken:
            raise invalid("These two are linked already.", links.target)
        taken.add(key)
        return StudyLink.of(values.model_dump())

    return check_each(check, parsed)
