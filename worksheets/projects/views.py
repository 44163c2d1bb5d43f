from functools import partial

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.examples.catalogue import EXAMPLES
from worksheets.history.editing import editing, editing_record
from worksheets.pages import (
    ServiceForm,
    TextArea,
    VersionedForm,
    name_field,
    posted,
    project_context,
    refusals_as_messages,
)
from worksheets.projects import services
from worksheets.projects.deleted import deletion_notice
from worksheets.projects.models import Membership, Project, Role


class NewProjectForm(ServiceForm):
    name = name_field("Project name")


class ProjectForm(VersionedForm):
    name = name_field()
    description = TextArea()


class MemberForm(ServiceForm):
    name = forms.CharField(label="Username", max_length=150)
    role = forms.ChoiceField(choices=Role.choices, initial=Role.EDITOR)


def projects(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = NewProjectForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            return redirect("project", create_one(partial(services.create_projects, user), form.cleaned_data).pk)
    memberships = (
        Membership.live()
        .filter(user=user)
        .select_related("project")
        .annotate(worksheet_count=Count("project__worksheets", filter=Q(project__worksheets__deleted_at=None)))
        .order_by(Lower("project__name"))
    )
    deleted = Project.objects.filter(memberships__user=user, memberships__role=Role.OWNER).exclude(deleted_at=None)
    context = {"form": form, "memberships": memberships, "deleted": deleted, "examples": EXAMPLES}
    return render(request, "projects/list.html", context)


def project_settings(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    Role.OWNER.require_of(project.role_of(person(request)))
    form = ProjectForm(posted(request), initial=project.values() | {"version": project.version})
    if form.is_valid():
        version = form.cleaned_data.pop("version")
        with form.showing_refusals():
            with editing_record(person(request), Project, pk, version) as (edit, current):
                services.update_project(edit, current, form.cleaned_data)
            messages.success(request, "Saved.")
            return redirect("project-settings", pk)
    return render(request, "projects/settings.html", project_context(request, project) | {"form": form})


@require_POST
def project_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Project, pk) as (edit, project):
        services.delete_project(edit, project)
    messages.success(request, deletion_notice(project))
    return redirect("projects")


@require_POST
def project_restore(request: HttpRequest, pk: int) -> HttpResponse:
    services.restore_project(person(request), pk)
    return redirect("project", pk)


def members(request: HttpRequest, pk: int) -> HttpResponse:
    project = Project.find(person(request), pk)
    form = MemberForm(posted(request))
    if form.is_valid():
        save = services.add_member if "add" in request.POST else services.set_member
        with form.showing_refusals():
            with editing(person(request), pk) as edit:
                save(edit, **form.cleaned_data)
            return redirect("members", pk)
    listed = project.memberships.select_related("user").order_by(Lower("user__username"))
    context = {"form": form, "members": listed, "roles": Role.choices}
    return render(request, "projects/members.html", project_context(request, project) | context)


@require_POST
def member_remove(request: HttpRequest, pk: int) -> HttpResponse:
    member = Membership.find(person(request), pk)
    with refusals_as_messages(request):
        with editing_record(person(request), Membership, pk) as (edit, current):
            services.remove_member(edit, current)
        if member.user == request.user:
            return redirect("projects")
    return redirect("members", member.project_id)
