from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from django.db import transaction

from worksheets.access.models import User
from worksheets.examples.bay import add_bay
from worksheets.examples.studies import add_study
from worksheets.examples.transformer import add_transformer
from worksheets.examples.transformer_rules import add_oil_rules, add_transformer_knowledge
from worksheets.history.editing import Edit, editing
from worksheets.projects.services import create_projects
from worksheets.records import Record


@dataclass(frozen=True)
class Example:
    title: str
    summary: str
    add: Callable[[Edit], Record]
    page: str  # The route that shows what `add` returns.
    featured: bool = False  # The others are folded away.


EXAMPLES = {
    "bay": Example(
        title="complete",
        summary="A transformer bay with everything linked: a rated worksheet, actions and a study of each kind. "
        "Its numbers are illustrative.",
        add=add_bay,
        page="project",
        featured=True,
    ),
    "transformer": Example(
        title="transformer",
        summary="A worksheet of a power transformer's eight parts, rated by Bian, Sun and Yang (2015).",
        add=add_transformer,
        page="worksheet",
        featured=True,
    ),
    "transformer-knowledge": Example(
        title="seven components",
        summary="A transformer's worksheet and 63 clauses, after Essa et al. (2023), with illustrative numbers.",
        add=add_transformer_knowledge,
        page="project",
    ),
    "oil-insulation": Example(
        title="oil insulation",
        summary="An inference system of the 13 weighted rules of Essa et al. (2023), on illustrative ranges.",
        add=add_oil_rules,
        page="study",
    ),
    "breaker": Example(
        title="circuit breaker",
        summary="A maintenance study of how often to inspect a breaker's contacts, rebuilt from Balestrero (2010).",
        add=partial(add_study, "breaker.json"),
        page="study",
    ),
    "substation": Example(
        title="substation",
        summary="A fault tree with vague data: an equivalent tree, fitted to the substation of Verma and Kumar (2012).",
        add=partial(add_study, "substation.json"),
        page="study",
    ),
    "cooling": Example(
        title="cooling system",
        summary="A fault tree with a vote and a repeated event, swept over spreads and mission times.",
        add=partial(add_study, "cooling.json"),
        page="study",
    ),
    "network-bridge": Example(
        title="bridge network",
        summary="Alhasan's bridge, whose cross-link is indeterminate. The reliabilities are illustrative.",
        add=partial(add_study, "network-bridge.json"),
        page="study",
    ),
    "network-indeterminate": Example(
        title="doubtful network",
        summary="Alhasan's network in which every path is in doubt. The reliabilities are illustrative.",
        add=partial(add_study, "network-indeterminate.json"),
        page="study",
    ),
    "network-two-way": Example(
        title="two-way network",
        summary="Alhasan's network with a two-way edge and three in doubt. The reliabilities are illustrative.",
        add=partial(add_study, "network-two-way.json"),
        page="study",
    ),
}


@transaction.atomic
def open_example(user: User, example: Example) -> Record:
    """Makes the user a copy of their own, in a new project."""
    [project] = create_projects(user, [{"name": f"Example: {example.title}"}])
    with editing(user, project.pk, "Opened the example") as edit:
        return example.add(edit)
