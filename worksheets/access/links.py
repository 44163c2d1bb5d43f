"""One-time links that set a password: invitations and resets. An account has one at most, stored as a digest."""

import logging
import secrets
from datetime import timedelta
from threading import Thread

from axes.utils import reset as lift_lock_outs
from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from worksheets.access.accounts import check_password_strength
from worksheets.access.models import User
from worksheets.access.tokens import digest

INVITATION_LASTS = timedelta(days=7)
RESET_LASTS = timedelta(hours=24)
BETWEEN_MAILS = timedelta(minutes=10)
logger = logging.getLogger(__name__)


def issue_link(user: User) -> str:
    """Returns its path. An earlier link stops working; the password goes on working until the link is used."""
    key = secrets.token_urlsafe(32)
    user.link_digest = digest(key)
    user.link_expires_at = timezone.now() + (RESET_LASTS if user.has_usable_password() else INVITATION_LASTS)
    user.save(update_fields=["link_digest", "link_expires_at"])
    return reverse("password-link", args=[key])


def holder_of(key: str) -> User | None:
    return User.objects.filter(link_digest=digest(key), link_expires_at__gt=timezone.now(), is_active=True).first()


def use_link(user: User, password: str) -> bool:
    """Ends the account's sessions. False if the link was used or replaced since `holder_of` found the account."""
    check_password_strength(password, user)
    unused = User.objects.filter(pk=user.pk, link_digest=user.link_digest)
    user.set_password(password)
    if not unused.update(password=user.password, link_digest="", link_expires_at=None):
        return False
    lift_lock_outs(username=user.username)
    return True


def can_mail() -> bool:
    return bool(settings.EMAIL_HOST)


def mail_link(user: User, path: str) -> bool:
    """Whether the mail server took it."""
    if not (can_mail() and user.email):
        return False
    subject = "Set a new password for FMEA Workbench" if user.has_usable_password() else "Join FMEA Workbench"
    text = render_to_string("access/link_mail.txt", {"account": user, "url": settings.PUBLIC_URL + path})
    try:
        send_mail(subject, text, None, [user.email])
    except (OSError, ValueError) as error:
        logger.warning("The link for %s could not be mailed: %s", user.username, error)
        return False
    return True


def request_reset(name_or_address: str) -> None:
    """Anybody may ask, so neither the outcome nor a wait for the mail server tells whether the account exists."""
    named = Q(username__iexact=name_or_address) | Q(email__iexact=name_or_address)
    # A newer link, or an invitation with long to run, is left alone: nobody can flood an inbox.
    recent = Q(link_expires_at__gt=timezone.now() + RESET_LASTS - BETWEEN_MAILS)
    for user in User.objects.filter(named, is_active=True).exclude(email="").exclude(recent):
        Thread(target=mail_link, args=(user, issue_link(user)), name="mail").start()
