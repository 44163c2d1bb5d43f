"""The t-norms with their s-norms, and the firing of a rule's condition."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Literal

import numpy as np

from analysis.inference.rules import Clause, Condition, clause
from analysis.inference.terms import Floats

TNorm = Literal["min", "product", "bounded_product"]
Norm = Callable[[Floats, Floats], Floats]


def _probabilistic_sum(a: Floats, b: Floats) -> Floats:
    greater = np.maximum(a, b)  # Written so, it is exactly 1 when either operand is.
    return greater + np.minimum(a, b) * (1 - greater)


T_NORMS: dict[TNorm, Norm] = {
    "min": np.minimum,
    "product": np.multiply,
    "bounded_product": lambda a, b: np.maximum(np.minimum(a, b) - (1 - np.maximum(a, b)), 0),
}
S_NORMS: dict[TNorm, Norm] = {
    "min": np.maximum,
    "product": _probabilistic_sum,
    "bounded_product": lambda a, b: np.minimum(a + b, 1),
}


def anor(operands: Sequence[Floats]) -> Floats:
    return (reduce(np.minimum, operands) + reduce(np.maximum, operands)) / 2


def complement(degrees: Floats) -> Floats:
    return 1 - degrees


def fire(
    condition: Condition,
    degrees: Mapping[Clause, Floats],
    t_norm: TNorm,
    always: Floats,
    negate: Callable[[Floats], Floats] = complement,
) -> Floats:
    """How far the condition holds, given its clauses' degrees. `always` is the ones that an empty condition gives."""

    def holds(name: str) -> Floats:
        entry = condition[name]
        if not isinstance(entry, list):
            return degrees[clause(name, entry)]
        operands = [fire(part, degrees, t_norm, always, negate) for part in entry]
        if name in ("and", "or"):
            return reduce((T_NORMS if name == "and" else S_NORMS)[t_norm], operands)
        return anor(operands) if name == "anor" else negate(anor(operands))

    # Sorted, because a database may reorder keys and rounding depends on the order.
    return reduce(T_NORMS[t_norm], map(holds, sorted(condition))) if condition else always
