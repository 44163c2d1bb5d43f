"""Posts that can be sent again without being done again."""

import json
import re
import zlib
from collections.abc import Callable
from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.datastructures import MultiValueDict
from rest_framework.exceptions import APIException
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.documents import invalid
from worksheets.access.models import User
from worksheets.access.requests import person
from worksheets.api.models import MAX_KEY_LENGTH, IdempotencyKey
from worksheets.projects.models import Project

HEADER = "Idempotency-Key"
KEY_PATTERN = f"^[!-~][ -~]{{0,{MAX_KEY_LENGTH - 1}}}$"
KEPT_FOR = timedelta(hours=48)


class KeyReused(APIException):
    status_code = 422


def once(handler: Callable[..., Response], request: Request, *args: Any, **kwargs: Any) -> Response:
    """A refusal stores nothing, so its key stays free for the corrected request."""
    if not re.fullmatch(KEY_PATTERN, key := request.headers[HEADER]):
        raise invalid(f"Give 1 to {MAX_KEY_LENGTH} ASCII characters, such as a UUID.", HEADER)
    user, fingerprint = person(request), _fingerprint(request)
    IdempotencyKey.objects.filter(made_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        try:
            # A simultaneous retry waits here, on the unique index or on SQLite's lock, until the first one ends.
            with transaction.atomic():
                claim = IdempotencyKey.objects.create(user=user, key=key, fingerprint=fingerprint)
        except IntegrityError:
            return _replay(IdempotencyKey.objects.get(user=user, key=key), user, fingerprint)
        reply = handler(request, *args, **kwargs)
        if reply.status_code >= 400:
            transaction.set_rollback(True)
            return reply
        claim.status, claim.projects = reply.status_code, _projects(user)
        claim.headers = {name: value for name, value in reply.items() if name != "Content-Type"}
        claim.reply = zlib.compress(JSONRenderer().render(reply.data), 1)
        claim.save()
    return reply


def _replay(first: IdempotencyKey, user: User, fingerprint: str) -> Response:
    if first.fingerprint != fingerprint:
        raise KeyReused(f"This {HEADER} was used for another request. Give each request a key of its own.")
    if not set(first.projects) <= set(_projects(user)):
        raise KeyReused("This request was carried out, but with access to projects that you now lack.")
    data = json.loads(zlib.decompress(first.reply) or "null")
    return Response(data, first.status, headers=first.headers | {"Idempotent-Replayed": "true"})


def _projects(user: User) -> list[int]:
    return list(Project.visible_to(user, with_deleted=True).values_list("id", flat=True))


def _fingerprint(request: Request) -> str:
    """Of the body as it was read, since a client picks a new boundary each time it sends a form."""
    body = dict(request.data.lists()) if isinstance(request.data, MultiValueDict) else request.data
    sent = [request.path, sorted(request.query_params.lists()), body]
    return sha256(json.dumps(sent, sort_keys=True, default=_digest).encode()).hexdigest()


def _digest(content: "bytes | UploadedFile[bytes]") -> str:
    if isinstance(content, bytes):
        return sha256(content).hexdigest()
    digest = sha256(content.read()).hexdigest()
    content.seek(0)
    return f"{content.name} {digest}"
