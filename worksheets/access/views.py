from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from worksheets.access.accounts import create_account, opens_first_account
from worksheets.access.models import User
from worksheets.access.requests import person
from worksheets.access.tokens import issue_token, revoke_token
from worksheets.errors import Forbidden
from worksheets.pages import ServiceForm, name_field, posted


class AccountForm(ServiceForm):
    name = forms.CharField(label="Username", max_length=150, widget=forms.TextInput({"autocomplete": "username"}))
    password = forms.CharField(
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 8 characters, and not a common one.",
    )
    repeated = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_repeated(self) -> None:
        if self.cleaned_data["repeated"] != self.cleaned_data.get("password"):
            raise forms.ValidationError("The two passwords differ.")

    def create(self) -> User | None:
        if self.is_valid():
            with self.showing_refusals():
                return create_account(name=self.cleaned_data["name"], password=self.cleaned_data["password"])
        return None


class TokenForm(ServiceForm):
    name = name_field("Name of a new token", help_text="What will use it, such as “asset register”.")


class SignIn(LoginView):
    template_name = "access/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, no_accounts=not User.objects.exists())


@login_not_required
def first_account(request: HttpRequest, key: str) -> HttpResponse:
    if not opens_first_account(key):
        raise Http404
    form = AccountForm(posted(request))
    if user := form.create():
        login(request, user)
        return redirect("projects")
    return render(request, "access/first_account.html", {"form": form})


def people(request: HttpRequest) -> HttpResponse:
    if not person(request).is_staff:
        raise Forbidden("Only an administrator may add accounts.")
    form = AccountForm(posted(request))
    if user := form.create():
        messages.success(request, f"Added the account {user.username}.")
        return redirect("people")
    return render(request, "access/people.html", {"form": form, "accounts": User.objects.order_by("username")})


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user = person(request)
    password_form = PasswordChangeForm(user, posted(request, "change_password"))
    password_form.fields["old_password"].widget.attrs.pop("autofocus")
    if password_form.is_valid():
        update_session_auth_hash(request, password_form.save())
        messages.success(request, "Your password is changed.")
        return redirect("account")

    secret = None
    token_form = TokenForm(posted(request, "make_token"))
    if token_form.is_valid():
        with token_form.showing_refusals():
            secret = issue_token(user=user, name=token_form.cleaned_data["name"])
            token_form = TokenForm()
    context = {"password_form": password_form, "token_form": token_form, "secret": secret}
    return render(request, "access/account.html", context | {"tokens": user.tokens.order_by("id")})


@require_POST
def token_revoke(request: HttpRequest, pk: int) -> HttpResponse:
    revoke_token(user=person(request), token_id=pk)
    return redirect("account")
