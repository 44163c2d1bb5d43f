"""Signing in, and one's own account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from worksheets.access import links
from worksheets.access.accounts import create_account, opens_first_account
from worksheets.access.forms import PASSWORD_HELP, FirstAccountForm, ForgottenForm, PasswordForm, TokenForm
from worksheets.access.models import User
from worksheets.access.requests import person
from worksheets.access.tokens import issue_token, revoke_token
from worksheets.pages import posted


class SignIn(LoginView):
    template_name = "access/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, no_accounts=not User.objects.exists())


@login_not_required
@sensitive_post_parameters()
def first_account(request: HttpRequest, key: str) -> HttpResponse:
    if not opens_first_account(key):
        raise Http404
    form = FirstAccountForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            login(request, create_account(name=form.cleaned_data["name"], password=form.cleaned_data["password"]))
            return redirect("projects")
    return render(request, "access/first_account.html", {"form": form})


@login_not_required
@never_cache
@sensitive_post_parameters()
def password_link(request: HttpRequest, key: str) -> HttpResponse:
    """Opening it uses nothing up, since mail scanners open links too."""
    if not (user := links.holder_of(key)):
        return render(request, "access/dead_link.html", status=404)
    form, invited = PasswordForm(posted(request)), not user.has_usable_password()
    if form.is_valid():
        with form.showing_refusals():
            if not links.use_link(user, form.cleaned_data["password"]):
                return render(request, "access/dead_link.html", status=404)
            login(request, user)
            messages.success(request, "Your password is set.")
            return redirect("projects")
    return render(request, "access/password_link.html", {"form": form, "name": user.username, "invited": invited})


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(posted(request))
    if links.can_mail() and form.is_valid():
        links.request_reset(form.cleaned_data["name"])
        messages.success(request, "If that account has an email address, a link is on its way to it.")
        return redirect("sign-in")
    return render(request, "access/forgotten.html", {"form": form, "can_mail": links.can_mail()})


@never_cache
@sensitive_post_parameters()
def account(request: HttpRequest) -> HttpResponse:
    user = person(request)
    password_form = PasswordChangeForm(user, posted(request, "change_password"))
    password_form.fields["old_password"].widget.attrs.pop("autofocus")
    password_form.fields["new_password1"].help_text = PASSWORD_HELP
    password_form.fields["new_password2"].label = "New password again"
    password_form.fields["new_password2"].help_text = ""
    if password_form.is_valid():
        # Only these fields: saving all would undo a deactivation made while the password was being hashed.
        password_form.save(commit=False).save(update_fields=["password", "link_digest", "link_expires_at"])
        update_session_auth_hash(request, user)
        messages.success(request, "Your password is changed, and your other sessions have ended.")
        return redirect("account")

    secret = None
    token_form = TokenForm(user, posted(request, "make_token"))
    if token_form.is_valid():
        with token_form.showing_refusals():
            secret = issue_token(user=user, **token_form.values())
            token_form = TokenForm(user)
    names = token_form.project_names
    tokens = [
        (token, [names[key] for key in token.projects or () if key in names]) for token in user.tokens.order_by("id")
    ]
    context = {"password_form": password_form, "token_form": token_form, "secret": secret, "tokens": tokens}
    return render(request, "access/account.html", context)


@require_POST
def token_revoke(request: HttpRequest, pk: int) -> HttpResponse:
    revoke_token(user=person(request), token_id=pk)
    messages.success(request, "The token is revoked.")
    return redirect("account")
