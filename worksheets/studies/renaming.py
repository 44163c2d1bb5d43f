"""Keeps a link on its event or edge when that is renamed, in the editor, by an upload or over the API."""

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from analysis.documents import MAX_NAME_LENGTH
from worksheets.history.editing import Edit
from worksheets.studies.models import Study


def follow_renames(edit: Edit, study: Study, document: dict[str, Any]) -> None:
    """Call before `document` replaces the study's. A part counts as renamed only if nothing else about it changed."""
    linking = study.study_kind.links
    if not linking or not linking.traits or not (links := list(study.links.all())):
        return
    before, after = linking.traits(study.document), linking.traits(document)
    gone, new = _only_in(before, after), _only_in(after, before)
    renamed = {names[0]: new[key][0] for key, names in gone.items() if len(names) == len(new.get(key, ())) == 1}
    taken = {(link.part, link.failure_mode_id, link.component_id) for link in links}
    for link in links:
        name = renamed.get(link.part, "")
        if not 0 < len(name) <= MAX_NAME_LENGTH or "\0" in name:
            continue
        if (name, link.failure_mode_id, link.component_id) in taken:
            edit.delete([link])
        else:
            edit.update(link, {"part": name})


def _only_in(parts: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, list[str]]:
    """Names by their traits."""
    found = defaultdict(list)
    for name in parts.keys() - others.keys():
        found[json.dumps(parts[name], sort_keys=True)].append(name)
    return found
