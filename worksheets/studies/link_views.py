"""The page that links a study to failure modes or components."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from django import forms
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, Problem
from worksheets.access.requests import person
from worksheets.assets.models import Component
from worksheets.assets.tree import Tree
from worksheets.batches import create_one
from worksheets.charts.text import shorten
from worksheets.history.editing import editing, editing_record
from worksheets.lookups import in_any_case
from worksheets.pages import ServiceForm, posted
from worksheets.rows.models import FailureMode
from worksheets.studies.links import create_links, delete_link, findings, linkable_parts
from worksheets.studies.models import Study, StudyLink
from worksheets.studies.pages import study_context

MAX_OFFERED = 300


class LinkForm(ServiceForm):
    part = forms.CharField(required=False, strip=False, widget=forms.Select)
    target = forms.IntegerField(widget=forms.Select)

    def field_at(self, problem: Problem) -> str | None:
        return "part" if "part" in problem.place else "target"


def links(request: HttpRequest, pk: int) -> HttpResponse:
    study = Study.find(person(request), pk)
    if not (linking := study.study_kind.links):
        raise Http404
    form = LinkForm(posted(request), initial={"part": request.GET.get("part")})
    if form.is_valid():
        values = {"study": pk, "part": form.cleaned_data["part"], linking.target: form.cleaned_data["target"]}
        with form.showing_refusals(), editing(person(request), study.project_id) as edit:
            create_one(partial(create_links, edit), values)
            return redirect(request.path)

    search = request.GET.get("search", "").replace("\0", "")
    noun = linking.target.replace("_", " ")
    context: dict[str, Any] = {"form": form, "noun": noun, "limit": MAX_OFFERED}
    try:
        parts = linkable_parts(study)
    except InvalidInput as error:
        parts, context["obstacle"] = [], error.problems[0].message
    taken = _linked_to_every_part(study, linking.target, parts)
    offered = (_components if linking.target == "component" else _failure_modes)(study.project_id, search, taken)
    context |= {"offered": len(offered), "taken": bool(taken)}
    form.fields["target"].label, form.fields["target"].widget.choices = noun.capitalize(), offered
    form.fields["part"].label = linking.part_noun.capitalize()
    form.fields["part"].widget.choices = [(part, part) for part in parts]
    shown = study.links.filter(failure_mode__worksheet__deleted_at=None).select_related("failure_mode", "component")
    context |= {"findings": findings(shown), "search": search}
    return render(request, "studies/links.html", study_context(request, study) | context)


@require_POST
def link_remove(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), StudyLink, pk) as (edit, link):
        delete_link(edit, link)
    return redirect("study-links", link.study_id)


def _linked_to_every_part(study: Study, target: str, parts: Sequence[str]) -> list[int]:
    """Any other may still be linked to a further part, and must stay on offer."""
    known = set(parts)
    counts = Counter(key for key, part in study.links.values_list(target, "part") if part in known)
    return [key for key, count in counts.items() if count == len(known)]


def _failure_modes(project_id: int, search: str, taken: list[int]) -> list[tuple[int, str]]:
    rows = (
        FailureMode.live().filter(worksheet__project=project_id).exclude(pk__in=taken).order_by("worksheet", "position")
    )
    for word in search.split()[:10]:
        fields = ("failure_mode", "reference", "component__name", "worksheet__name")
        rows = rows.filter(Q.create([in_any_case(field, word[:MAX_NAME_LENGTH]) for field in fields], Q.OR))
    found = rows.values_list("id", "worksheet__name", "component__name", "failure_mode", "cause")[:MAX_OFFERED]
    return [(key, " · ".join(shorten(text, 50) for text in texts if text)) for key, *texts in found]


def _components(project_id: int, search: str, taken: list[int]) -> list[tuple[int, str]]:
    tree = Tree(project_id)
    found = (
        Component.objects.filter(in_any_case("name", search[:MAX_NAME_LENGTH]), project=project_id)
        .exclude(pk__in=taken)
        .values_list("id", flat=True)
    )
    return sorted(((key, tree.label(key)) for key in found.order_by("id")[:MAX_OFFERED]), key=lambda entry: entry[1])
