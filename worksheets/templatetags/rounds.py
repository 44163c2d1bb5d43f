from typing import Any

from django import template

from worksheets.access.models import User
from worksheets.rounds.ballots import count_rows_done, seats_waiting_for

register = template.Library()


@register.inclusion_tag("rounds/waiting.html")
def waiting_rounds(user: User) -> dict[str, Any]:
    return {"waiting": [(seat, count_rows_done(seat)) for seat in seats_waiting_for(user)]}
