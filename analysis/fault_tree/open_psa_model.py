"""The definitions of an Open-PSA file by name, and the values of its expressions."""

import math
import operator
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from xml.etree.ElementTree import Element, ParseError, fromstring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from analysis.documents import InvalidInput, invalid, quoted
from analysis.fault_tree.model import DEFAULT_MISSION_TIME

MAX_XML_BYTES = 20 * 2**20
MAX_NESTING = 100
# Attributes that carry what the format has no place for.
NAME_ATTRIBUTE, SETTINGS_ATTRIBUTE = "fmea-name", "fmea-settings"

_ENCODING = re.compile(rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']((?!utf)[\w-]{1,40})["']""", re.IGNORECASE)
_DEFINED = ("gate", "basic-event", "house-event", "parameter")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_NOTES = ("label", "attributes")
_PLAIN_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}


@dataclass(frozen=True, eq=False)
class Definition:
    kind: str
    name: str  # With its containers in front if it is private.
    scope: str
    element: Element

    def refusal(self, cause: str) -> InvalidInput:
        return invalid(f"The {self.kind.replace('-', ' ')} {quoted(self.name)} {cause}")

    def unsupported(self, element: Element) -> InvalidInput:
        return self.refusal(f"uses <{element.tag}>, which is not supported there.")

    @property
    def parts(self) -> list[Element]:
        return [child for child in self.element if child.tag not in _NOTES]

    @property
    def body(self) -> Element:
        parts = self.parts
        if len(parts) != 1:
            wanted = "formula" if self.kind == "gate" else "value"
            found = ", ".join(f"<{part.tag}>" for part in parts[:5]) or "none"
            raise self.refusal(f"needs one {wanted}, and has {found}.")
        return parts[0]


def label_of(element: Element) -> str:
    label = element.find("label")
    return "" if label is None else " ".join("".join(label.itertext()).split())


def attribute_of(element: Element, name: str) -> str | None:
    notes = element.find("attributes")
    return None if notes is None else next((note.get("value") for note in notes if note.get("name") == name), None)


class Model:
    def __init__(self, content: bytes, system_time: float | None = None) -> None:
        self.system_time = system_time
        self.root = _parsed(content)
        self.definitions: list[Definition] = []
        self._named: dict[tuple[bool, str], Definition] = {}
        self._values: dict[Definition, float] = {}
        self.time_bound: set[Definition] = set()  # Those whose value, found so far, holds for one time only.
        self.assumed_time = False  # Whether a value so far has rested on <system-mission-time>.
        for definition, path in _definitions(self.root, "", "public", 0):
            self.definitions.append(definition)
            for name in (definition.name, path):
                if self._named.setdefault((definition.kind == "parameter", name), definition) is not definition:
                    raise invalid(f"The name {quoted(name)} is defined twice. Keep one definition.")

    def find(self, reference: Element, user: Definition) -> Definition:
        name = reference.get("name", "").strip()
        kind = reference.get("type", "event") if reference.tag == "event" else reference.tag
        is_parameter = kind == "parameter"
        if not (found := self._named.get((is_parameter, user.scope + name)) or self._named.get((is_parameter, name))):
            raise user.refusal(f"uses the {kind.replace('-', ' ')} {quoted(name)}, which is not defined.")
        if kind not in ("event", found.kind):
            raise user.refusal(f"uses {quoted(name)} as <{kind}>, but it is defined by <define-{found.kind}>.")
        if len(reference):
            raise user.unsupported(reference[0])
        return found

    def resolved(self, expression: Element, user: Definition) -> tuple[Element, Definition]:
        """What stands behind any chain of parameters, and the definition that holds it."""
        seen: list[Definition] = []
        while expression.tag == "parameter":
            user = self._parameter(expression, user, seen)
            seen.append(user)
            expression = user.body
        return expression, user

    def value(self, expression: Element, user: Definition, within: tuple[Definition, ...] = ()) -> float:
        """`within` has the holder of each expression that this one lies in."""
        if len(within) > MAX_NESTING:
            raise user.refusal(f"nests expressions more than {MAX_NESTING} deep.")
        within, tag = (*within, user), expression.tag
        if tag == "parameter":
            parameter = self._parameter(expression, user, list(dict.fromkeys(within)))
            if parameter not in self._values:
                self._values[parameter] = self.value(parameter.body, parameter, within)
            if parameter in self.time_bound:
                self.time_bound.update(within)
            return self._values[parameter]
        if tag in ("system-mission-time", "exponential"):
            self.time_bound.update(within)
        if tag == "system-mission-time":
            _check_unit(expression, user)
            if self.system_time is not None:
                return self.system_time
            self.assumed_time = True
            return DEFAULT_MISSION_TIME  # The format leaves it to the tool. SCRAM also takes a year.
        if tag in ("float", "int"):
            _check_unit(expression, user)
            return _number(expression, user)
        if tag == "bool":
            return float(truth_of(expression, user))
        if tag not in (*_ARITHMETIC, "neg", "exponential"):
            raise user.unsupported(expression)
        return _computed(tag, [self.value(part, user, within) for part in expression], user)

    def _parameter(self, reference: Element, user: Definition, chain: list[Definition]) -> Definition:
        parameter = self.find(reference, user)
        if parameter in chain:
            names = [quoted(each.name) for each in (*chain[chain.index(parameter) :], parameter)]
            raise invalid(f"These parameters form a cycle: {' → '.join(names)}.")
        if len(chain) > MAX_NESTING:
            raise user.refusal(f"nests expressions more than {MAX_NESTING} deep.")
        _check_unit(reference, user)
        _check_unit(parameter.element, parameter)
        return parameter


def truth_of(constant: Element, user: Definition) -> bool:
    if (text := constant.get("value", "").strip()) not in ("true", "false", "1", "0"):
        raise user.refusal(f"has the constant {quoted(text)}: give true or false.")
    return text in ("true", "1")


class _RootReached(Exception):
    pass


class _Prologue:
    def start(self, *_: object) -> None:
        raise _RootReached


def _parsed(content: bytes) -> Element:
    if len(content) > MAX_XML_BYTES:
        raise invalid(f"An Open-PSA file may have {MAX_XML_BYTES >> 20} MB.")
    try:
        # The parser cannot decode GBK or Shift JIS itself.
        declared = _ENCODING.match(content)
        text = content.decode(declared[1].decode()) if declared else content
        # Entities can be declared only before the root, so the slow, guarded parser need go no further.
        with suppress(_RootReached):
            DefusedXMLParser(target=_Prologue()).feed(text)
        root = fromstring(text)
    except DefusedXmlException:
        raise invalid("The XML declares entities, which are not allowed. Write their text out in full.") from None
    except (ParseError, LookupError, ValueError) as error:
        raise invalid(f"Not valid XML: {error}.") from None
    if root.tag != "opsa-mef":
        raise invalid(f"This is not an Open-PSA file: it starts with <{root.tag[:80]}>, not <opsa-mef>.")
    return root


def _definitions(container: Element, scope: str, role: str, depth: int) -> Iterator[tuple[Definition, str]]:
    if depth > MAX_NESTING:
        raise invalid(f"Components are nested more than {MAX_NESTING} deep.")
    for element in container:
        name, kind = element.get("name", "").strip(), element.tag.removeprefix("define-")
        if (own_role := element.get("role", role).strip()) not in ("public", "private"):
            raise invalid(f"{quoted(name)} has the role {quoted(own_role)}: give public or private.")
        if element.tag in _CONTAINERS:
            yield from _definitions(element, f"{scope}{name}." if name else scope, own_role, depth + 1)
        elif kind in _DEFINED and kind != element.tag:
            if not name:
                raise invalid(f"A <{element.tag}> has no name.")
            yield Definition(kind, scope + name if own_role == "private" else name, scope, element), scope + name
        elif element.tag not in _NOTES:
            named = f" (named {quoted(name)})" if name else ""
            raise invalid(f"<{element.tag[:80]}>{named} is not supported, and leaving it out could change the result.")


def _check_unit(element: Element, user: Definition) -> None:
    if (unit := element.get("unit", "float")) not in _PLAIN_UNITS:
        raise user.refusal(f"has the unit {quoted(unit)}, which is not supported. Give hours or hours-1.")


def _number(constant: Element, user: Definition) -> float:
    text = constant.get("value", "")
    try:
        number = math.nan if "_" in text else float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise user.refusal(f"has the value {quoted(text)}, which is not a number.")
    return number


def _computed(tag: str, arguments: list[float], user: Definition) -> float:
    try:
        match tag, arguments:
            case "neg", [only]:
                number = -only
            case "exponential", [rate, time]:
                number = -math.expm1(-rate * time) if min(rate, time) >= 0 else math.nan
            case _, [_, *_] if tag in _ARITHMETIC:
                number = reduce(_ARITHMETIC[tag], arguments)
            case _:
                raise user.refusal(f"gives <{tag}> the wrong number of arguments ({len(arguments)}).")
    except ZeroDivisionError:
        number = math.nan
    if not math.isfinite(number):
        raise user.refusal(f"has a <{tag}> that is not defined for {', '.join(map(quoted, arguments[:5]))}.")
    return number
