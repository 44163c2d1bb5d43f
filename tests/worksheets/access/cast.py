"""Two plants with one of every record, and everybody who might ask for the first."""

from dataclasses import dataclass, replace
from datetime import timedelta
from io import BytesIO
from types import SimpleNamespace
from unittest.mock import patch

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from PIL import Image

from tests.support.reference import reference
from tests.worksheets.conftest import Person
from worksheets.access.links import issue_link
from worksheets.access.tokens import issue_token
from worksheets.api.schema_examples import study_documents
from worksheets.history.editing import editing
from worksheets.jobs.claims import Claim
from worksheets.jobs.running import Run
from worksheets.jobs.sending import take_turn
from worksheets.models import ApiToken, Change, ChangeSet, Membership, StoredFile, User, Worker
from worksheets.projects.services import set_member
from worksheets.reports.formats import FORMATS

# Every text of the first plant holds both, so that a leak or a missed escape shows in any reply.
SECRET, MARKUP = "Klystron", "<img src=x>"
SHEET = b"Failure mode,Severity,Occurrence,Detection\nCracks,5,4,3\n"
RANKING = {"kind": "ranking", "rows": []}
RULES = study_documents()["inference"]


@dataclass
class Caller:
    client: Client
    person: str | None  # None where the credentials are missing or no longer valid.
    token: bool = False
    read_only: bool = False
    limited_to: str | None = None


def picture():
    Image.new("RGB", (8, 8)).save(file := BytesIO(), "PNG")
    return file.getvalue()


def reports_as_jobs(*types):
    return patch.dict(FORMATS, {name: replace(FORMATS[name], rows_at_once=0) for name in types})


def _plant(owner, text):
    ids = {}

    def add(name, path, /, **values):
        ids[name] = owner.post(path, values)["id"]
        return ids[name]

    def start(name, method, path):
        ids[name] = owner.request(method, path).json()["id"]

    project = add("project", "projects/", name=text, description=text)
    inside = {"project": project, "name": text}
    add("component", "components/", **inside, description=text)
    add("spare_component", "components/", project=project, name=f"{text} 2", external_id="E")
    add("scale", "scales/", **inside)
    sheet = add("worksheet", "worksheets/", **inside, description=text, custom_columns=[text])
    owner.patch(f"worksheets/{sheet}/", {"settings": {"strategy_names": {"time_based": text}}})
    values = {"worksheet": sheet, "failure_mode": text, "cause": text, "severity": 7, "occurrence": 4, "detection": 3}
    row = add("row", "failure-modes/", **values, component=ids["component"], external_id="E")
    ids["change"] = Change.objects.latest("id").pk
    owner.patch(f"failure-modes/{row}/", {"cause": f"{text} 2"})
    ids["change_set"] = ChangeSet.objects.latest("id").pk
    add("spare_row", "failure-modes/", **values)
    expert = add("expert", "experts/", worksheet=sheet, name=text)
    add("rating", "ratings/", failure_mode=row, expert=expert, factor="severity", rating=9)
    add("action", "actions/", failure_mode=row, description=text, owner="owner", external_id="E")
    add("comment", "comments/", failure_mode=row, text=text)
    add("revision", f"worksheets/{sheet}/revisions/", name=text, note=text)
    add("spare_worksheet", "worksheets/", **inside)
    experts = [{"account": owner.user.username, "name": text}, {"name": "Second"}]
    opened = owner.post("rounds/", {"worksheet": sheet, "name": text, "blind": False, "experts": experts})
    ids |= {"round": opened["id"], "seat": opened["experts"][0]["id"]}
    owner.patch(f"seats/{ids['seat']}/ballot/", {"ratings": [{"failure_mode": row, "factor": "severity", "rating": 5}]})

    breaker = reference("breaker") | {"trials": 50, "inspection_intervals": [1000, 3500]}
    study = add("study", "studies/", **inside, document=breaker)
    add("rules", "studies/", **inside, document=RULES)
    add("link", "study-links/", study=study, failure_mode=row)
    start("job", "POST", f"studies/{study}/run/")
    with reports_as_jobs("csv"):
        start("report_job", "GET", f"worksheets/{sheet}/export/?type=csv")
    upload = {"project": project, "name": text, "file": SimpleUploadedFile(f"{text}.csv", SHEET)}
    with patch("worksheets.importing.api.is_large", return_value=True):
        ids["import_job"] = owner.api.post("/api/v1/imports/", upload).json()["id"]
    while chunk := take_turn():
        Run(Claim.take(chunk)).execute()
    ids["import"] = ChangeSet.objects.latest("id").pk
    start("waiting_job", "POST", f"studies/{study}/run/")
    ids["upload"] = StoredFile.objects.create(project_id=project, user=owner.user, name=f"{text}.csv", content=SHEET).pk
    owner.api.put(f"/api/v1/projects/{project}/logo/", picture(), "image/png")

    for name, path, item in (
        ("row", "failure-modes", values),
        ("worksheet", "worksheets", inside),
        ("study", "studies", inside | {"document": RANKING}),
        ("project", "projects", {"name": text}),
    ):
        owner.request("DELETE", f"{path}/{add(f'deleted_{name}', f'{path}/', **item)}/")
    return ids | {"token": owner.user.tokens.get().pk, "person": owner.user.pk, "example": "transformer"}


def build():
    people = {name: Person(name) for name in ("outsider", "administrator", "viewer", "editor", "owner", "deactivated")}
    owner, outsider = people["owner"], people["outsider"]
    theirs, ours = _plant(outsider, "Plain"), _plant(owner, SECRET + MARKUP)
    for host, plant, name, role in (
        (owner, ours, "viewer", "viewer"),
        (owner, ours, "editor", "editor"),
        (owner, ours, "deactivated", "owner"),
        (outsider, theirs, "owner", "owner"),
    ):
        with editing(host.user, plant["project"]) as edit:
            set_member(edit, name=name, role=role)
        plant["member"] = Membership.objects.latest("id").pk
    User.objects.filter(username="administrator").update(is_staff=True)
    User.objects.filter(username="deactivated").update(is_active=False)
    Worker.objects.create(name="Alive throughout", seen_at=timezone.now() + timedelta(days=1))
    ours["key"] = issue_link(people["viewer"].user).split("/")[2]

    ours["page"] = theirs["page"] = "docs/running.md"

    def token(name, **limits):
        secret = issue_token(user=owner.user, name=name, **limits)
        return Client(headers={"Authorization": f"Bearer {secret}"})

    callers = {name: Caller(each.browser, name) for name, each in people.items()} | {
        "anonymous": Caller(Client(), None),
        "deactivated": Caller(people["deactivated"].browser, None),
        "viewer's token": Caller(people["viewer"].api, "viewer", True),
        "read-write token": Caller(owner.api, "owner", True),
        "read-only token": Caller(token("Reads", read_only=True), "owner", True, read_only=True),
        "token for it": Caller(token("Ours", projects=[ours["project"]]), "owner", True, limited_to="ours"),
        "token for another": Caller(token("Theirs", projects=[theirs["project"]]), "owner", True, limited_to="theirs"),
        "expired token": Caller(token("Expired"), None, True),
        "revoked token": Caller(token("Revoked"), None, True),
    }
    ApiToken.objects.filter(name="Expired").update(expires_at=timezone.now() - timedelta(seconds=1))
    ApiToken.objects.filter(name="Revoked").delete()
    return SimpleNamespace(callers=callers, ours=ours, theirs=theirs)
