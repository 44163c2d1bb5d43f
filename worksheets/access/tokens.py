"""API tokens. Only a digest is stored, so a copy of the database opens nothing."""

import hashlib
import secrets

from analysis.documents import Document, Name, invalid, parse
from worksheets.access.models import ApiToken, User

MAX_TOKENS = 100


class TokenValues(Document):
    name: Name


def issue_token(*, user: User, name: str) -> str:
    """Returns the secret, which cannot be read again."""
    values = parse(TokenValues, {"name": name})
    if user.tokens.count() >= MAX_TOKENS:
        raise invalid(f"An account may have {MAX_TOKENS} tokens. Revoke one that is no longer used.")
    secret = f"fmea_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=values.name, digest=_digest(secret))
    return secret


def revoke_token(*, user: User, token_id: int) -> None:
    user.tokens.filter(pk=token_id).delete()


def find_token(secret: str) -> ApiToken | None:
    return ApiToken.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
