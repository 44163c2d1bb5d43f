"""Django looks for models here; each is defined beside the rest of its subject."""

from worksheets.access.models import ApiToken, User
from worksheets.actions.models import Action
from worksheets.api.models import IdempotencyKey
from worksheets.assets.models import Component
from worksheets.comments.models import Comment
from worksheets.experts.models import Expert, ExpertRating
from worksheets.grid.models import GridPreference, RowKey
from worksheets.history.models import Change, ChangeSet
from worksheets.jobs.files import StoredFile
from worksheets.jobs.models import Chunk, Job, Worker
from worksheets.projects.models import Membership, Project
from worksheets.reports.models import Logo
from worksheets.revisions.models import Revision, RevisionContent
from worksheets.rounds.models import BallotJudgement, BallotRating, Round, Seat
from worksheets.rows.models import FailureMode
from worksheets.scales.models import RatingScale
from worksheets.sheets.models import Worksheet
from worksheets.studies.models import Study, StudyLink

__all__ = [
    "Action",
    "ApiToken",
    "BallotJudgement",
    "BallotRating",
    "Change",
    "ChangeSet",
    "Chunk",
    "Comment",
    "Component",
    "Expert",
    "ExpertRating",
    "FailureMode",
    "GridPreference",
    "IdempotencyKey",
    "Job",
    "Logo",
    "Membership",
    "Project",
    "RatingScale",
    "Revision",
    "RevisionContent",
    "Round",
    "RowKey",
    "Seat",
    "StoredFile",
    "Study",
    "StudyLink",
    "User",
    "Worker",
    "Worksheet",
]
