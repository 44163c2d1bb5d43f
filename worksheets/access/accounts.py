"""Making accounts, and the one-time link that makes the first."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from analysis.documents import InvalidInput, Problem, invalid, quoted
from worksheets.access.models import User


def create_account(*, name: str, password: str | None) -> User:
    """Without a password the account can only use tokens. The first with a password is the administrator."""
    user = User(username=User.normalize_username(name.strip()))
    try:
        User._meta.get_field("username").clean(user.username, user)
    except ValidationError:
        allowed = "give up to 150 letters, digits and @ . + - _, with no spaces"
        raise invalid(f"{quoted(name)} cannot be an account name: {allowed}.", "name") from None
    if password is not None:
        check_password_strength(password, user)
    user.set_password(password)
    try:
        with transaction.atomic():
            user.is_staff = password is not None and not User.objects.filter(is_staff=True).exists()
            user.save()
    except IntegrityError:
        raise invalid(f"An account named {quoted(user.username)} exists. Choose another name.", "name") from None
    return user


def check_password_strength(password: str, user: User) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InvalidInput(Problem(("password",), message) for message in error.messages) from None


def find_account(name: str) -> User | None:
    accounts = User.objects.filter(is_active=True)
    return accounts.filter(username=name).first() or accounts.filter(username__iexact=name).first()


def first_account_path() -> str | None:
    """Where the first account is made, or None once there is one."""
    if User.objects.exists():
        return None
    return reverse("first-account", args=[_first_account_key()])


def opens_first_account(key: str) -> bool:
    return constant_time_compare(key, _first_account_key()) and not User.objects.exists()


def _first_account_key() -> str:
    return salted_hmac("first-account", "", algorithm="sha256").hexdigest()[:32]
