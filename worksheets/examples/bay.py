"""A substation bay in which everything is linked: a worksheet, its panel and actions, a revision and four studies."""

import tomllib
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.utils import timezone

from analysis.ranking.scale import FACTORS
from worksheets.actions.services import create_actions
from worksheets.assets.services import components_at
from worksheets.batches import create_one
from worksheets.examples.studies import add_document, document_in
from worksheets.examples.transformer_rules import PARTS, clauses_document
from worksheets.experts.services import create_experts, create_ratings
from worksheets.history.editing import Edit
from worksheets.projects.models import Project
from worksheets.revisions.services import Freezing, freeze
from worksheets.rows.services import create_rows
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import create_worksheets
from worksheets.studies.links import create_links
from worksheets.studies.services import run_study

ASSET = "Transformer bay"
LABEL = "Illustrative, model-labelled"
Data = dict[str, Any]


def add_bay(edit: Edit) -> Project:
    bay = tomllib.loads(Path(__file__).with_name("bay.toml").read_text(encoding="utf-8"))
    edit.update(edit.project, {"description": bay["description"]})
    values = {"project": edit.project.pk, "name": bay["name"], "header_fields": [{"name": "Data", "value": LABEL}]}
    worksheet = create_one(partial(create_worksheets, edit), values)
    rows = _add_rows(edit, worksheet, bay)
    _add_panel(edit, worksheet, bay["experts"], rows)
    freeze(edit, worksheet, Freezing(name="As first rated", note="Before any action was decided."))
    create_actions(edit, [_action(key, action) for key, row in rows.items() for action in row.get("actions", [])])
    _add_studies(edit, bay["network"], rows)
    return edit.project


def _add_rows(edit: Edit, worksheet: Worksheet, bay: Data) -> dict[int, Data]:
    """Each row's data, by the id that it is given."""
    components = components_at(edit, [(ASSET, *row["path"]) for row in bay["rows"]])
    common = {"worksheet": worksheet.pk, "operating_time": bay["operating_time"], "rate_source": LABEL}
    items = [
        common | row["values"] | row.get("agreed", {}) | {"component": components[ASSET, *row["path"]]}
        for row in bay["rows"]
    ]
    return {stored.pk: row for stored, row in zip(create_rows(edit, items), bay["rows"], strict=True)}


def _add_panel(edit: Edit, worksheet: Worksheet, weights: Data, rows: dict[int, Data]) -> None:
    panel = [{"worksheet": worksheet.pk, "name": role, "weight": weight} for role, weight in weights.items()]
    experts = create_experts(edit, panel)
    ratings = [
        {"failure_mode": key, "expert": expert.pk, "factor": factor, "rating": rating}
        for key, row in rows.items()
        for expert, given in zip(experts, row["panel"], strict=True)
        for factor, rating in zip(FACTORS, given, strict=True)
    ]
    create_ratings(edit, ratings)


def _action(row_id: int, action: Data) -> Data:
    values = action | {"failure_mode": row_id}
    due = (timezone.localdate() + timedelta(days=values.pop("due_in_days"))).isoformat()
    return values | {"due": due, "completed": due if action.get("status") == "done" else None}


def _add_studies(edit: Edit, network: Data, rows: dict[int, Data]) -> None:
    documents = {
        "maintenance": document_in("breaker.json") | {"name": "Breaker inspections, after Balestrero (2010)"},
        "tree": _cooling_tree(rows),
        "inference": clauses_document(PARTS[0]),
        "network": network,
    }
    studies = {name: add_document(edit, document) for name, document in documents.items()}
    components = components_at(edit, [(ASSET, edge["name"]) for edge in network["edges"]])
    links: list[Data] = [
        {"study": studies["network"].pk, "part": edge["name"], "component": components[ASSET, edge["name"]]}
        for edge in network["edges"]
    ]
    for key, row in rows.items():
        links += [{"study": studies["tree"].pk, "part": event, "failure_mode": key} for event in row.get("events", {})]
        if "study" in row:
            links.append({"study": studies[row["study"]].pk, "failure_mode": key})
    create_links(edit, links)
    for study in studies.values():
        run_study(edit, study)


def _cooling_tree(rows: dict[int, Data]) -> Data:
    events = {
        event: {"failure_rate": row["values"]["failure_rate"] * row["values"]["mode_ratio"], "repair_time": hours}
        for row in rows.values()
        for event, hours in row.get("events", {}).items()
    }
    description = "The rates are the worksheet's. They and the repair times are illustrative and model-labelled."
    return document_in("cooling.json") | {
        "name": "Loss of cooling (illustrative)",
        "description": description,
        "events": events,
    }
