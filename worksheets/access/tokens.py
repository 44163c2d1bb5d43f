"""API tokens. Only a digest is stored, so a copy of the database opens nothing."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import timedelta
from typing import Annotated

from django.utils import timezone
from pydantic import Field

from analysis.documents import Document, Flag, Integer, Name, invalid, parse
from worksheets.access.bookkeeping import if_convenient
from worksheets.access.models import ApiToken, User
from worksheets.errors import NotFound
from worksheets.projects.models import Project
from worksheets.records import Id

MAX_TOKENS = 100
MAX_PROJECTS = 500
USE_NOTED_EVERY = timedelta(minutes=1)


class TokenValues(Document):
    name: Name
    read_only: Flag
    projects: Annotated[list[Id], Field(min_length=1, max_length=MAX_PROJECTS)] | None
    days: Annotated[Integer, Field(ge=1, le=3660)] | None


def issue_token(
    *, user: User, name: str, read_only: bool = False, projects: Sequence[int] | None = None, days: int | None = None
) -> str:
    """Returns the secret, which cannot be read again. Without `projects` it reaches all; without `days` it lasts."""
    values = parse(TokenValues, {"name": name, "read_only": read_only, "projects": projects, "days": days})
    if user.tokens.count() >= MAX_TOKENS:
        raise invalid(f"An account may have {MAX_TOKENS} tokens. Revoke one that is no longer used.")
    chosen = set(values.projects or ())
    if unknown := chosen - set(Project.visible_to(user).filter(pk__in=chosen).values_list("id", flat=True)):
        raise invalid(f"There is no project {min(unknown)} that you can see.", "projects")
    secret = f"fmea_{secrets.token_urlsafe(32)}"
    expires_at = timezone.now() + timedelta(days=values.days) if values.days else None
    user.tokens.create(digest=digest(secret), expires_at=expires_at, **values.model_dump(exclude={"days"}))
    return secret


def revoke_token(*, user: User, token_id: int) -> None:
    if not user.tokens.filter(pk=token_id).delete()[0]:
        raise NotFound("You have no such token. It may have been revoked already.")


def find_token(secret: str) -> ApiToken | None:
    return ApiToken.objects.select_related("user").filter(digest=digest(secret), user__is_active=True).first()


def note_use(token: ApiToken) -> None:
    now = timezone.now()
    if not token.last_used_at or now - token.last_used_at >= USE_NOTED_EVERY:
        with if_convenient():
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)


def digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
