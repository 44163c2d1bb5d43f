"""Django looks for models here; each is defined beside the rest of its subject."""

from worksheets.access.models import ApiToken, User
from worksheets.assets.models import Component
from worksheets.experts.models import Expert, ExpertRating
from worksheets.history.models import Change, ChangeSet
from worksheets.projects.models import Membership, Project
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

__all__ = [
    "ApiToken",
    "Change",
    "ChangeSet",
    "Component",
    "Expert",
    "ExpertRating",
    "FailureMode",
    "Membership",
    "Project",
    "User",
    "Worksheet",
]
