"""Which models a project's file carries, and the service that checks and stores each."""

from collections.abc import Callable, Sequence
from functools import partial

from worksheets import models
from worksheets.actions.services import create_actions
from worksheets.assets.services import create_components
from worksheets.experts.services import create_experts, create_ratings
from worksheets.history.editing import Edit
from worksheets.records import Record
from worksheets.rows.services import create_rows
from worksheets.scales.services import create_scales
from worksheets.sheets.services import create_worksheets
from worksheets.studies.links import create_links
from worksheets.studies.services import create_studies
from worksheets.transfer.comments import carry_comments

Create = Callable[[Edit, Sequence[object]], Sequence[Record]]

# Each comes after those that it names. What goes out of a record, and what may come in, is its `form`.
CARRIED: dict[type[Record], Create] = {
    models.RatingScale: create_scales,
    models.Component: create_components,
    models.Worksheet: create_worksheets,
    models.FailureMode: create_rows,
    models.Expert: create_experts,
    models.ExpertRating: create_ratings,
    models.Action: create_actions,
    models.Comment: carry_comments,
    models.Study: create_studies,
    # A link outlives the renaming of its event, and a study's spell as a draft.
    models.StudyLink: partial(create_links, any_part=True),
}
AT_THE_TOP = (models.Project, models.Logo)

_OF_THE_SERVER = "It belongs to the server, not to a project."
_EVIDENCE = "It is evidence of who did what, which an editable file cannot prove."
_REPEATABLE = "A study gives the same result when it is run again."
LEFT_OUT = {
    models.User: _OF_THE_SERVER,
    models.ApiToken: _OF_THE_SERVER,
    models.Worker: _OF_THE_SERVER,
    models.IdempotencyKey: _OF_THE_SERVER,
    models.Membership: "A file must not let anybody in.",
    models.ChangeSet: _EVIDENCE,
    models.Change: _EVIDENCE,
    models.Revision: _EVIDENCE,
    models.RevisionContent: _EVIDENCE,
    models.Job: _REPEATABLE,
    models.Chunk: _REPEATABLE,
    models.StoredFile: "It is kept for a week only.",
    models.GridPreference: "It belongs to one person.",
    **dict.fromkeys(
        (models.Round, models.Seat, models.BallotRating, models.BallotJudgement),
        "A blind ballot must not leave. A closed round has given its ratings to the worksheet's experts.",
    ),
    models.RowKey: "It only keeps a browser from saving a row twice.",
}
