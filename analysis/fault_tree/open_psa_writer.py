"""Writes a fault tree as Open-PSA XML, within the strict reading that SCRAM gives the format."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from analysis.fault_tree.model import Event, FaultTree, Gate
from analysis.fault_tree.open_psa import STUDY_SETTINGS
from analysis.fault_tree.open_psa_model import NAME_ATTRIBUTE, SETTINGS_ATTRIBUTE

_IDENTIFIER = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MISSION_TIME = "mission-time"


def write_open_psa(tree: FaultTree) -> bytes:
    """Names that the format forbids, and the study's settings, travel in attributes that other tools ignore."""
    ids = _identifiers([*tree.gates, *tree.events])
    kinds = dict.fromkeys(tree.gates, "gate") | {
        name: "basic-event" if event.constant is None else "house-event" for name, event in tree.events.items()
    }
    root = Element("opsa-mef")
    _add_notes(root, "", tree.model_dump(include=set(STUDY_SETTINGS), exclude_unset=True, exclude_none=True))
    gates = SubElement(root, "define-fault-tree", name=_identifier(tree.name or tree.top))
    data = SubElement(root, "model-data")

    def define(parent: Element, name: str, label: str, settings: dict[str, Any]) -> Element:
        definition = SubElement(parent, f"define-{kinds[name]}", name=ids[name])
        _add_notes(definition, label, settings, name if name != ids[name] else "")
        return definition

    for name, gate in tree.gates.items():
        inputs = [Element(kinds[each], name=ids[each]) for each in dict.fromkeys(gate.inputs)]
        define(gates, name, gate.label, {}).append(_formula(gate, inputs))
    # A parameter, since <system-mission-time> would leave the time to whoever runs the file.
    SubElement(data, "define-parameter", name=_MISSION_TIME, unit="hours").append(_float(tree.mission_time))
    for name, event in tree.events.items():
        kept = {"spread"} if event.failure_rate else {"spread", "repair_time"}
        define(data, name, event.label, event.model_dump(include=kept, exclude_none=True)).append(_expression(event))
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _identifier(name: str) -> str:
    if _IDENTIFIER.fullmatch(name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    joined = "_".join(re.findall(r"[A-Za-z0-9]+", letters))
    return joined if joined[:1].isalpha() else f"E_{joined}"


def _identifiers(names: Iterable[str]) -> dict[str, str]:
    """Distinct whatever their case, which some tools ignore."""
    ids: dict[str, str] = {}
    taken: set[str] = set()
    repeats: Counter[str] = Counter()
    for name in sorted(names, key=lambda name: not _IDENTIFIER.fullmatch(name)):
        stem = ids[name] = _identifier(name)
        while ids[name].lower() in taken:
            repeats[stem] += 1
            ids[name] = f"{stem}_{repeats[stem] + 1}"
        taken.add(ids[name].lower())
    return ids


def _add_notes(element: Element, label: str, settings: dict[str, Any], name: str = "") -> None:
    if text := _NOT_IN_XML.sub(" ", label).strip():
        SubElement(element, "label").text = text
    notes = {NAME_ATTRIBUTE: _NOT_IN_XML.sub("\ufffd", name), SETTINGS_ATTRIBUTE: settings and json.dumps(settings)}
    if attributes := [Element("attribute", name=key, value=value) for key, value in notes.items() if value]:
        SubElement(element, "attributes").extend(attributes)


def _formula(gate: Gate, inputs: list[Element]) -> Element:
    """AND and OR need two inputs, and a vote may be neither of them in disguise."""
    if len(inputs) == 1 and gate.type != "not":
        return inputs[0]
    tag = {1: "or", len(inputs): "and"}.get(gate.min or 0, gate.type)
    formula = Element(tag, {"min": str(gate.min)} if tag == "atleast" else {})
    formula.extend(inputs)
    return formula


def _float(value: float) -> Element:
    return Element("float", value=repr(value))


def _expression(event: Event) -> Element:
    if event.constant is not None:
        return Element("constant", value=str(event.constant).lower())
    if event.failure_rate is None:
        return _float(event.probability or 0.0)
    if event.failure_rate and event.repair_time:
        tag, numbers = "GLM", [0.0, event.failure_rate, 1 / event.repair_time]
    else:
        tag, numbers = "exponential", [event.failure_rate]
    expression = Element(tag)
    expression.extend([*map(_float, numbers), Element("parameter", name=_MISSION_TIME)])
    return expression
