"""Reads a fault tree in the Open-PSA Model Exchange Format, version 2.0."""

from collections import Counter, deque
from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, decode_json, invalid, quoted
from analysis.fault_tree.model import DEFAULT_MISSION_TIME
from analysis.fault_tree.numbering import some
from analysis.fault_tree.open_psa_model import (
    NAME_ATTRIBUTE,
    SETTINGS_ATTRIBUTE,
    Definition,
    Model,
    attribute_of,
    label_of,
    truth_of,
)
from analysis.study import ChoiceNeeded

Json = dict[str, Any]
STUDY_SETTINGS = ("name", "description", "top", "mission_time", "vague", "limits")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_NEGATED = {"nand": "and", "nor": "or"}


class _Timed(NamedTuple):
    """An event that is given by its rates, and the time at which the file takes its probability."""

    rates: Json
    time: float
    expression: Element
    at_mission: bool  # The time is <system-mission-time> itself.


def read_open_psa(content: bytes, top: str | None = None, system_time: float | None = None) -> Json:
    """A `fault_tree` document, still to be parsed. Raises `InvalidInput`, or `ChoiceNeeded` for several top gates.

    `system_time` is the value of <system-mission-time>, in hours.
    """
    model = Model(content, system_time)
    names = _names(model)
    gates, constants = _gates(model, names)
    if not gates:
        raise invalid("The file defines no gate.")
    settings = _settings(model.root, STUDY_SETTINGS)
    top, others = _top(gates, top or settings.get("top"))
    foreign = set() if top == settings.get("top") else _below(gates, others) - _below(gates, [top])
    defined = {name: each for each, name in names.items() if each.kind != "gate" and name not in foreign}
    events, mission_time, notes = _events(model, defined)
    if system_time is not None:
        if mission_time not in (None, system_time):
            raise invalid(
                f"The file sets its own time, {mission_time:,g} h. Change it there, or use <system-mission-time>.",
                "mission_time",
            )
        mission_time = system_time
    trees = model.root.findall("define-fault-tree")
    title = top if others or len(trees) != 1 else label_of(trees[0]) or trees[0].get("name", "")
    description = "\n".join(filter(None, [str(settings.get("description") or label_of(model.root)), *notes]))
    # A time that the file does not give stays unset, so that each run warns of it until the user gives one.
    is_given = mission_time is not None and not (model.assumed_time and mission_time == DEFAULT_MISSION_TIME)
    if mission_time is not None:
        settings.pop("mission_time", None)
    return {
        "kind": "fault_tree",
        "name": title[:MAX_NAME_LENGTH],
        **settings,
        **({"description": description} if description else {}),
        "top": top,
        **({"mission_time": mission_time} if is_given else {}),
        "gates": {name: gate for name, gate in gates.items() if name not in foreign},
        "events": events | {name: event for name, event in constants.items() if name not in foreign},
    }


def _names(model: Model) -> dict[Definition, str]:
    named = [each for each in model.definitions if each.kind != "parameter"]
    names = {each: attribute_of(each.element, NAME_ATTRIBUTE) or each.name for each in named}
    for name, times in Counter(names.values()).most_common(1):
        if times > 1:
            raise invalid(f"The name {quoted(name)} is defined twice. Keep one definition.")
    return names


def _settings(element: Element, keys: Iterable[str]) -> Json:
    if not (text := attribute_of(element, SETTINGS_ATTRIBUTE)):
        return {}
    try:
        settings = decode_json(text.encode())
    except InvalidInput as error:
        raise error.within(SETTINGS_ATTRIBUTE) from None
    if not isinstance(settings, dict) or not set(settings) <= set(keys):
        raise invalid(f"Give an object whose keys are among {', '.join(keys)}.", SETTINGS_ATTRIBUTE)
    return settings


def _labelled(definition: Definition) -> Json:
    return {"label": label} if (label := label_of(definition.element)) else {}


def _gates(model: Model, names: dict[Definition, str]) -> tuple[dict[str, Json], dict[str, Json]]:
    """The gates, and an event for each constant in a formula. A formula within gate G becomes G/1, G/2 and so on."""
    gates: dict[str, Json] = {}
    constants: dict[str, Json] = {}
    taken = set(names.values())
    for definition in (each for each in names if each.kind == "gate"):
        stem, numbers = names[definition][: MAX_NAME_LENGTH - 20], count(1)
        waiting = deque([(names[definition], definition.body)])
        while waiting:
            name, formula = waiting.popleft()
            gate, arguments = _connective(formula, definition)
            inputs = []
            for argument in arguments:
                if argument.tag in _REFERENCES:
                    inputs.append(names[model.find(argument, definition)])
                    continue
                while (inner := f"{stem}/{next(numbers)}") in taken:
                    pass
                taken.add(inner)
                inputs.append(inner)
                if argument.tag == "constant":
                    constants[inner] = {"constant": truth_of(argument, definition)}
                else:
                    waiting.append((inner, argument))
            gates[name] = gate | {"inputs": inputs}
        gates[names[definition]] |= _labelled(definition)
    return gates, constants


def _connective(formula: Element, user: Definition) -> tuple[Json, list[Element]]:
    if formula.tag in (*_REFERENCES, "constant"):
        return {"type": "or"}, [formula]
    if formula.tag in _NEGATED:
        inner = Element(_NEGATED[formula.tag])
        inner.extend(formula)
        return {"type": "not"}, [inner]
    if formula.tag in ("and", "or", "not", "xor"):
        return {"type": formula.tag}, list(formula)
    if formula.tag != "atleast":
        raise user.unsupported(formula)
    if not (least := formula.get("min", "").strip()).isdecimal() or len(least) > 9:
        raise user.refusal(f"has <atleast> with min={quoted(least)}: give a whole number.")
    return {"type": "atleast", "min": int(least)}, list(formula)


def _top(gates: dict[str, Json], wanted: object) -> tuple[str, list[str]]:
    """The top gate, and the other gates that nothing uses."""
    used = {name for gate in gates.values() for name in gate["inputs"]}
    # With none, the gates form a cycle, which parsing the document names.
    tops = [name for name in gates if name not in used] or [next(iter(gates))]
    if wanted is None and len(tops) == 1:
        return tops[0], []
    if isinstance(wanted, str) and wanted in gates:
        return wanted, [name for name in tops if name != wanted]
    cause = f"The file has {len(tops):,} top gates" if wanted is None else f"{quoted(wanted)} is no gate of the file"
    listed = ", ".join(map(quoted, tops[:30])) + (", …" if len(tops) > 30 else "")
    raise ChoiceNeeded(f"{cause}. Choose one of {listed}.", "top", tops)


def _below(gates: dict[str, Json], starts: list[str]) -> set[str]:
    found, waiting = set(starts), list(starts)
    while waiting:
        fresh = set(gates.get(waiting.pop(), {}).get("inputs", ())) - found
        found |= fresh
        waiting += fresh
    return found


def _events(model: Model, defined: dict[str, Definition]) -> tuple[dict[str, Json], float | None, list[str]]:
    """The events, the mission time, and notes for the reader on what was assumed.

    An event that is taken at another time keeps its probability, not its rate.
    """
    timed = {name: found for name, each in defined.items() if (found := _timed(model, each))}
    mission_time = _mission_time(list(timed.values()))
    events, fixed = {}, []
    for name, definition in defined.items():
        if definition.kind == "house-event":
            event: Json = {"constant": _state(definition)}
        elif name in timed and timed[name].time == mission_time:
            event = timed[name].rates
        elif name in timed and timed[name].expression.tag == "GLM":
            raise definition.refusal(f"has a <GLM> at {timed[name].time:g} h, but the mission is {mission_time:g} h.")
        else:
            event = {"probability": model.value(definition.body, definition)}
            if definition in model.time_bound:
                fixed.append(name)
        events[name] = _settings(definition.element, ("spread", "repair_time")) | event | _labelled(definition)
    notes = []
    if model.assumed_time:
        notes.append(
            f"On import, <system-mission-time> was taken as {DEFAULT_MISSION_TIME:,g} h: the file gives no value."
        )
    if fixed:
        notes.append(f"Imported as fixed probabilities, which do not follow the mission time: {some(fixed)}.")
    return events, mission_time, notes


def _mission_time(timed: list[_Timed]) -> float | None:
    """The commonest time. Repairable events decide first, since no other time is allowed them."""
    repairable = [each for each in timed if each.expression.tag == "GLM"]
    deciding = repairable or [each for each in timed if each.at_mission] or timed
    return Counter(each.time for each in deciding).most_common(1)[0][0] if deciding else None


def _state(house: Definition) -> bool:
    if not house.parts:
        return False  # The format's default.
    if house.body.tag != "constant":
        raise house.unsupported(house.body)
    return truth_of(house.body, house)


def _timed(model: Model, event: Definition) -> _Timed | None:
    if event.kind != "basic-event":
        return None
    expression, holder = model.resolved(event.body, event)
    if (expression.tag, len(expression)) not in (("exponential", 2), ("GLM", 4)):
        return None
    *numbers, time = (model.value(part, holder) for part in expression)
    on_demand, rate, repair_rate = numbers if expression.tag == "GLM" else (0, numbers[0], 0)
    if on_demand:
        raise holder.refusal("has a <GLM> with a probability of failure on demand, which is not supported.")
    # Rounded, so that a repair time comes back as it was written.
    repair = {"repair_time": float(f"{1 / repair_rate:.15g}")} if repair_rate else {}
    at_mission = model.resolved(expression[-1], holder)[0].tag == "system-mission-time"
    return _Timed({"failure_rate": rate, **repair}, time, expression, at_mission)
