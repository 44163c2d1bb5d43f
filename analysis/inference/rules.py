"""Rules as documents write them, and their check against the variables that they name."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, ConfigDict, Discriminator, Field, Tag
from typing_extensions import TypeAliasType

from analysis.documents import Document, Fraction, Name, Place, Problem, quoted, union_tag
from analysis.inference.terms import Quantity, Variable

JOINS = ("and", "or", "anor", "not_anor")
MAX_CLAUSES = 100
MAX_DEPTH = 8
MAX_RULES = 1_000


class Negated(Document):
    model_config = ConfigDict(serialize_by_alias=True)

    term: Name = Field(alias="not")


def _kind_of_entry(value: object) -> str:
    if isinstance(value, list):
        return union_tag("join")
    return union_tag("negated" if isinstance(value, dict | Negated) else "term")


# All entries must hold. Each is `input: term`, `input: {"not": term}` or `join: [conditions]`.
Condition = TypeAliasType(
    "Condition",
    """dict[
        Name,
        Annotated[
            Annotated[Name, Tag(union_tag("term"))]
            | Annotated[Negated, Tag(union_tag("negated"))]
            | Annotated[list[Condition], Field(min_length=1), Tag(union_tag("join"))],
            Discriminator(_kind_of_entry),
        ],
    ]""",
)


def _within_limits(condition: Any) -> Any:
    level, entries = [condition], 0
    for _ in range(MAX_DEPTH):
        values = [value for part in level if isinstance(part, dict) for value in part.values()]
        level = [part for value in values if isinstance(value, list) for part in value]
        entries += len(values) + sum(not part for part in level)
        if max(entries, len(level)) > MAX_CLAUSES:
            raise ValueError(f"The condition is too long: at most {MAX_CLAUSES} clauses and joins are allowed.")
    if level:
        raise ValueError(f"The condition is nested too deeply: at most {MAX_DEPTH} levels are allowed.")
    return condition


class Linear(Document):
    """A Takagi-Sugeno-Kang consequent: the constant plus each input times its coefficient."""

    constant: Quantity = 0
    coefficients: Annotated[dict[Name, Quantity], Field(max_length=MAX_CLAUSES)] = {}


def _kind_of_consequent(value: object) -> str:
    if isinstance(value, dict | Linear):
        return union_tag("linear")
    return union_tag("singleton" if isinstance(value, int | float) else "term")


Consequent = Annotated[
    Annotated[Name, Tag(union_tag("term"))]
    | Annotated[Quantity, Tag(union_tag("singleton"))]
    | Annotated[Linear, Tag(union_tag("linear"))],
    Discriminator(_kind_of_consequent),
]


class Rule(Document):
    """With no `if`, a rule fires at its weight."""

    model_config = ConfigDict(serialize_by_alias=True)

    condition: Annotated[Condition, BeforeValidator(_within_limits)] = Field(default={}, alias="if")
    then: Consequent
    weight: Fraction = 1


class MamdaniRule(Rule):
    then: Name


class Clause(NamedTuple):
    input: str
    term: str
    negated: bool


def clause(name: str, entry: str | Negated) -> Clause:
    return Clause(name, entry.term, True) if isinstance(entry, Negated) else Clause(name, entry, False)


def clauses(rules: Sequence[Rule]) -> list[Clause]:
    """Every different clause of the rules, sorted."""
    entries = (entry for rule in rules for entry in _entries(rule.condition, ()))
    return sorted({clause(name, entry) for _, name, entry in entries if not isinstance(entry, list)})


def size(rules: Sequence[Rule]) -> int:
    """How many operations one firing of the rules takes."""
    return sum(1 + sum(1 for _ in _entries(rule.condition, ())) for rule in rules)


def rule_problems(rules: Sequence[Rule], inputs: Mapping[str, Variable], output: Variable | None) -> Iterator[Problem]:
    """Every name in the rules that is not known. Places start at the rule's index."""
    for index, rule in enumerate(rules):
        for place, name, entry in _entries(rule.condition, (index, "if")):
            if isinstance(entry, list):
                yield from _unknown(name, JOINS, "way to join conditions", place)
            elif name in inputs:
                yield from _unknown(clause(name, entry).term, inputs[name].terms, f"term of {quoted(name)}", place)
            else:
                yield from _unknown(name, inputs, "input", place)
        if isinstance(rule.then, str) != isinstance(rules[0].then, str):
            yield Problem((index, "then"), "Terms and numbers cannot be mixed: conclude as the first rule does.")
        elif isinstance(rule.then, str):
            yield from _unknown(rule.then, output.terms if output else (), "term of the output", (index, "then"))
        elif isinstance(rule.then, Linear):
            for name in rule.then.coefficients:
                yield from _unknown(name, inputs, "input", (index, "then", "coefficients", name))


def _entries(condition: Condition, place: Place) -> Iterator[tuple[Place, str, Any]]:
    for name, entry in condition.items():
        yield (*place, name), name, entry
        if isinstance(entry, list):
            for index, part in enumerate(entry):
                yield from _entries(part, (*place, name, index))


def _unknown(name: str, known: Collection[str], what: str, place: Place) -> Iterator[Problem]:
    if name not in known:
        cure = f"Use one of {', '.join(map(quoted, known))}." if known else "None is defined: add it first."
        yield Problem(place, f"{quoted(name)} is not a known {what}. {cure}")
