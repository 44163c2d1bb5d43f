"""A stored worksheet as a report."""

from collections import defaultdict

from django.utils import timezone

from analysis.ranking.scale import FACTORS
from worksheets.access.models import User
from worksheets.actions.models import Action
from worksheets.actions.scoring import after_actions, score_actions
from worksheets.comments.models import Comment
from worksheets.importing.reading.own_export import Origin
from worksheets.plans.studies import studies_by_row
from worksheets.ranking.stored import rank_worksheet
from worksheets.reports.contents import ReportAction, ReportComment, ReportRow, WorksheetReport
from worksheets.rounds.summaries import rounds_held
from worksheets.rows.models import MIL_FIELDS, TEXT_FIELDS
from worksheets.snapshots import one_moment

_COPIED = ("external_id", "reference", *TEXT_FIELDS, *MIL_FIELDS, "custom")
_ACTION_FIELDS = ("id", "external_id", "description", "owner", "due", "status", "action_taken", "completed", *FACTORS)


def worksheet_report(user: User, worksheet_id: int) -> WorksheetReport:
    with one_moment():
        ranked = rank_worksheet(worksheet_id, ["component", *_COPIED])
        rounds = rounds_held(worksheet_id)
        experts = list(ranked.worksheet.experts.values_list("name", "weight"))
        studies = studies_by_row(worksheet_id)
        actions = list(Action.objects.filter(worksheet=worksheet_id))
        comments = _comments_by_row(worksheet_id)
    worksheet = ranked.worksheet
    scored, action_ranking = score_actions(ranked, actions) if actions else ([], None)
    after = after_actions(ranked, actions) if scored else None
    actions_of = _actions_by_row(actions, scored)
    return WorksheetReport(
        project=worksheet.project.name,
        name=worksheet.name,
        description=worksheet.description,
        header_fields={field["name"]: field["value"] for field in worksheet.header_fields},
        custom_columns=worksheet.custom_columns,
        experts=experts,
        rounds=rounds,
        prepared_by=user.username,
        prepared_at=timezone.now(),
        rows=[
            ReportRow(
                id=row["id"],
                component=row["path"],
                component_id=row["component"],
                studies=studies.get(row["id"], ()),
                actions=tuple(actions_of.get(row["id"], ())),
                comments=tuple(comments.get(row["id"], ())),
                **{name: row[name] for name in _COPIED},
            )
            for row in ranked.rows
        ],
        ranking=ranked.ranking,
        ratings=ranked.ratings,
        opinions=ranked.opinions,
        action_ranking=action_ranking,
        after=after.ranking if after else None,
        revised_rows=after.revised_rows if after else frozenset(),
        origin=Origin(
            worksheet=worksheet.pk, created=worksheet.created_at.isoformat(), change=worksheet.project.last_change
        ),
    )


def _actions_by_row(actions: list[Action], scored: list[Action]) -> dict[int, list[ReportAction]]:
    today, places = timezone.localdate(), {action.pk: place for place, action in enumerate(scored)}
    found = defaultdict(list)
    for action in actions:
        values = {name: getattr(action, name) for name in _ACTION_FIELDS}
        reported = ReportAction(**values, overdue=action.is_overdue_on(today), scored=places.get(action.pk))
        found[action.failure_mode_id].append(reported)
    return found


def _comments_by_row(worksheet_id: int) -> dict[int, list[ReportComment]]:
    found = defaultdict(list)
    for each in Comment.objects.filter(failure_mode__worksheet=worksheet_id):
        found[each.failure_mode_id].append(ReportComment(each.author, each.written_at, each.text))
    return found
