"""Variables and rules in words."""

from collections.abc import Mapping, Sequence

from analysis.inference.rules import Condition, Rule, clause
from analysis.inference.terms import NeutrosophicTerm, Term, Variable

_JOINS = {"and": " and ", "or": " or ", "anor": " ANOR ", "not_anor": " NOT ANOR "}


def exact(number: float) -> str:
    return f"{number:,.10g}"


def numbers_text(numbers: Sequence[float]) -> str:
    return "; ".join(map(exact, numbers))


def rule_text(rule: Rule, output: str, conclusion: object, labels: Mapping[str, str] = {}) -> str:
    """`labels` stand in for the names of inputs."""
    start = f"If {_condition(rule.condition, labels)}," if rule.condition else "In every case"
    weight = "" if rule.weight == 1 else f" (weight {exact(rule.weight)})"
    return f"{start} {output} is {conclusion}{weight}."


def variable_text(variable: Variable, unit: str = "") -> str:
    terms = ", ".join(f"{name} ({_term(term)})" for name, term in variable.terms.items())
    highest = f"{exact(variable.range[1])} {variable.unit or unit}".strip()
    return f"From {exact(variable.range[0])} to {highest}: {terms}."


def _condition(condition: Condition, labels: Mapping[str, str]) -> str:
    parts = []
    for name, entry in condition.items():
        if isinstance(entry, list):
            nested = [f"({_condition(part, labels)})" if len(part) > 1 else _condition(part, labels) for part in entry]
            lone_negation = "not " if name == "not_anor" and len(entry) == 1 else ""
            parts.append(f"({lone_negation}{_JOINS[name].join(nested)})")
        else:
            said = clause(name, entry)
            parts.append(f"{labels.get(name, name)} is {'not ' if said.negated else ''}{said.term}")
    return " and ".join(parts) or "always"


def _term(term: Term) -> str:
    if not isinstance(term, NeutrosophicTerm):
        return numbers_text(term)
    end = f"decay {exact(term.decay or 0)}" if term.false_at is None else f"false at {exact(term.false_at)}"
    return f"{term.shape} {term.part}, true at {exact(term.true_at)}, {end}"
