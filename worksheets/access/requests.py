from typing import cast

from django.http import HttpRequest

from worksheets.access.models import User


def person(request: HttpRequest) -> User:
    """Who is asking. Anonymous requests were turned away before any view that calls this."""
    return cast(User, request.user)
