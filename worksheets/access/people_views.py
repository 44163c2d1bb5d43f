"""The administrator's pages."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from worksheets.access import links
from worksheets.access import people as services
from worksheets.access.forms import DeactivationForm, InvitationForm, PersonForm
from worksheets.access.models import User
from worksheets.access.requests import person
from worksheets.pages import posted


@never_cache
def people(request: HttpRequest) -> HttpResponse:
    services.require_administrator(person(request))
    form, link = InvitationForm(posted(request)), None
    if form.is_valid():
        with form.showing_refusals():
            link = _new_link(request, services.invite(person(request), **form.cleaned_data))
            form = InvitationForm()
    accounts = User.objects.order_by("-is_active", Lower("username"))
    context = {"form": form, "link": link, "accounts": accounts, "can_mail": links.can_mail()}
    return render(request, "access/people.html", context)


@never_cache
def one_person(request: HttpRequest, pk: int) -> HttpResponse:
    administrator = person(request)
    services.require_administrator(administrator)
    account = get_object_or_404(User, pk=pk)
    form = PersonForm(posted(request, "save"), initial={"email": account.email, "is_staff": account.is_staff})
    if form.is_valid():
        with form.showing_refusals():
            services.change_account(administrator, account, **form.cleaned_data)
            messages.success(request, "Saved.")
            return redirect("person", pk)

    leaving = DeactivationForm(posted(request, "deactivate"))
    if leaving.is_valid():
        with leaving.showing_refusals():
            services.deactivate(administrator, account, **leaving.cleaned_data)
            messages.success(request, f"Deactivated {account.username}.")
            return redirect("people")

    if posted(request, "reactivate"):
        services.reactivate(administrator, account)
    wants_link = account.is_active and (posted(request, "reactivate") or posted(request, "link"))
    context = {"account": account, "form": form, "leaving": leaving, "alone": services.owned_alone(account).count()}
    return render(request, "access/person.html", context | {"link": wants_link and _new_link(request, account)})


def _new_link(request: HttpRequest, account: User) -> dict[str, Any]:
    path = links.issue_link(account)
    mailed = links.mail_link(account, path)
    url = settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
    return {
        "account": account,
        "url": url,
        "mailed": mailed,
        "failed": links.can_mail() and account.email and not mailed,
    }
