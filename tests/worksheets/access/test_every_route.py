"""Every route and page of the URL configuration, asked by every kind of caller."""

import json
import re

import pytest
from django.test import Client

from tests.worksheets.access import cast
from tests.worksheets.access.asking import (
    Fields,
    address,
    ask,
    filled,
    found_routes,
    is_rest,
    methods_of,
    record_of,
    rolled_back,
)
from tests.worksheets.access.routes import ACCOUNT, ADMINISTRATOR, ANYONE, ROUTES, VIEWER
from worksheets.api.filters import IdFilter
from worksheets.models import Project

pytestmark = pytest.mark.django_db
VIEWS = dict(found_routes())
COVERED = [(path, ROUTES[path], view) for path, view in VIEWS.items() if path in ROUTES]


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), rolled_back():
        world = cast.build()
        outsider = world.callers["outsider"].client
        empty = outsider.post("/", {"name": "Empty"}).url
        world.ours["project_file"] = world.theirs["project_file"] = outsider.get(f"{empty}export/").content
        with cast.reports_as_jobs("pdf"):  # Typesetting is slow, and no matter of rights.
            yield world


def requests_to(path, route, view, ids, owner):
    """For each method, what builds its request from a table of ids. Untouched values are as `owner` sees them."""
    shown = {}
    if route.write and (not is_rest(view) or {"PUT", "PATCH"} <= {*methods_of(view)}):
        page = ask(owner, "GET", address(path, route, ids))
        shown = json.loads(page.text) if is_rest(view) else Fields(page.text).values
    for method in methods_of(view):

        def request(client, named=ids, record=None, method=method):
            body = filled(route.send, named)
            body = shown | body if shown and (method == "PUT" or not is_rest(view)) else body
            url = address(path, route, named, record or ids.get(record_of(path, route)))
            return ask(client, method, url, body, as_form=not is_rest(view))

        yield method, request


def fault(route, view, method, caller, got):
    """What is wrong with the outcome, if anything."""
    person = caller.person if is_rest(view) or not caller.token else None
    writes = method != "GET" and route.write is not None
    needed = route.write if writes else route.read
    is_member = person in VIEWER and caller.limited_to != "theirs"
    allowed = person in needed and (is_member or needed >= ACCOUNT or needed == ADMINISTRATOR)
    if writes and is_rest(view) and (caller.read_only or (route.new_project and caller.limited_to)):
        allowed = False

    if got.status >= 500 and (route.works or got.status == 500):
        return "failed"
    if got.is_html and cast.MARKUP in got.text:
        return "shows a user's text as markup"
    if cast.SECRET in got.text and not is_member:
        return "shows the project to an outsider"
    if got.wrote - ({"job", "chunk"} if allowed and method == "GET" else set()) and not (allowed and writes):
        return f"wrote to {sorted(got.wrote)}"
    if (got.status == 405 and not writes) or (got.status == 403 and method != "GET" and not writes and is_member):
        return None
    if person is None and (needed != ANYONE or (caller.token and is_rest(view))):
        return None if got.status == 401 or got.text.startswith("/sign-in/") else "did not ask to sign in"
    if allowed and route.works:
        return None if got.status < 400 and (got.wrote or not writes) else "did not work: check `send` and `query`"
    if allowed:
        return None
    if not is_member and not route.new_project:
        return None if got.status == route.refusal else f"should be {route.refusal}"
    if is_rest(view):
        return None if got.status == 403 else "should be 403"
    return None if writes or got.status in (403, route.refusal) else "should be 403"


def test_every_route_gives_each_caller_their_rights_and_no_more(world):
    faults = [
        f'/{path} is not covered. Add one line to tests/worksheets/access/routes.py: "{path.removeprefix("api/v1/")}": '
        'READ if members only read it, or Route(EDITOR, {"name": "New"}) with who may write and a body that does.'
        for path in VIEWS.keys() - ROUTES.keys()
    ]
    faults += [f"/{path} no longer exists: remove it from routes.py." for path in ROUTES.keys() - VIEWS.keys()]
    for path, route, view in COVERED:
        for method, request in requests_to(path, route, view, world.ours, world.callers["owner"].client):
            for name, caller in world.callers.items():
                # A page never looks at a token, which the strongest one shows. The schema is slow and open.
                if (caller.token and name != "read-write token" and not is_rest(view)) or (
                    path.endswith("schema/") and caller.person
                ):
                    continue
                got = request(caller.client)
                if problem := fault(route, view, method, caller, got):
                    said = re.findall(r'(?:errorlist|notice error).*?>(.*?)</[up]|"detail":"(.*?)",', got.text)
                    faults.append(f"{method} /{path} as {name} gave {got.status} and {problem} {said}")
    assert not faults, "\n".join(faults)


def _probes(world):
    """What an outsider can ask with our ids: in the address, in each place of a body or query, and in each filter."""
    outsider, ours, theirs = world.callers["outsider"].client, world.ours, world.theirs
    for path, route, view in COVERED:
        for method, request in requests_to(path, route, view, theirs, outsider) if route.read <= ACCOUNT else ():
            if (record := record_of(path, route)) and route.read != ACCOUNT:
                yield f"{method} /{path}", lambda request=request, key=ours[record]: request(outsider, record=key)
            named = re.findall(
                r"\{(\w+)", route.query + (repr(route.send) if method in ("POST", "PUT", "PATCH") else "")
            )
            for name in sorted({*named} & ours.keys() - {"project_file"}):
                mixed = theirs | {name: ours[name]}
                yield f"{method} /{path} with our {name}", lambda request=request, ids=mixed: request(outsider, ids)
        if getattr(view, "actions", {}).get("get") == "list":
            filters = getattr(getattr(view.cls, "filterset_class", None), "base_filters", {})
            keys = {"failure_mode": "row", "parent": "component", "branch": "component"}
            queries = [
                f"{name}={ours[keys.get(name, name)]}" for name, each in filters.items() if isinstance(each, IdFilter)
            ]
            for query in ["", *queries, *[f"search={cast.SECRET}"] * ("search" in filters)]:
                yield f"GET /{path}?{query}", lambda url=f"/{path}?{query}": ask(outsider, "GET", url)


def test_an_outsider_gets_the_same_replies_whether_or_not_our_project_exists(world):
    probes = dict(_probes(world))
    before = {name: probe() for name, probe in probes.items()}
    Project.objects.filter(pk__in=[world.ours["project"], world.ours["deleted_project"]]).delete()
    after = {name: probe() for name, probe in probes.items()}
    assert len(probes) > len(COVERED)
    assert [name for name, got in before.items() if got.status >= 500 or cast.SECRET in got.text] == []
    assert {name: (got, after[name]) for name, got in before.items() if got != after[name]} == {}


def test_an_id_too_large_for_the_database_is_not_found(world):
    owner, failed = world.callers["owner"].client, []
    for path, route, view in COVERED:
        for method in methods_of(view) if "#" in path else ():
            url = address(path, route, world.ours, 10**30)
            if ask(owner, method, url, {}, as_form=not is_rest(view)).status not in (404, 405, route.refusal):
                failed.append(f"{method} /{path}")
    assert failed == []


def test_no_session_writes_without_its_csrf_token(world):
    forged, passed = Client(enforce_csrf_checks=True), []
    forged.cookies = world.callers["owner"].client.cookies
    for path, route, view in COVERED:
        for method in {*methods_of(view)} - {"GET"} if path != "api/v1/" else ():
            if ask(forged, method, address(path, route, world.ours), {}, as_form=not is_rest(view)).status != 403:
                passed.append(f"{method} /{path}")
    assert passed == []
