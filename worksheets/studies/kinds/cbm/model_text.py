"""The model that was run, in words, so that a report can be checked without the editor."""

from collections.abc import Iterator

from analysis.inference.rules import Rule
from analysis.maintenance.distributions import Discrete, Distribution, Fixed, Triangular, Uniform
from analysis.maintenance.model import REPAIRS_DONE, STATE_FOUND, UNCHANGED, MaintenanceModel, Repair
from analysis.maintenance.tally import CAUSES
from worksheets.studies.kinds.cbm.words import with_unit
from worksheets.studies.kinds.fuzzy.text import exact, numbers_text, rule_text, variable_text

Statement = tuple[str, str]  # What it is about, and what the model says of it.
_ON_INSPECTION = {"none": "left as it is", "repair": "repaired", "replace": "replaced"}
_SCHEDULES = {"restart": "Counted from the end of the last downtime", "fixed": "At fixed multiples of the interval"}
_INPUTS = {REPAIRS_DONE: "the repair count", STATE_FOUND: "the state found"}


def statements(model: MaintenanceModel, unit: str) -> Iterator[Statement]:
    yield from _states(model, unit)
    for name, factor in model.factors.items():
        changes = factor.mean_time_between_changes
        pace = f" Changes every {with_unit(changes, unit)} on average." if changes else ""
        yield f"Factor: {name}", f"{variable_text(factor)} {_distribution(factor.distribution)}.{pace}"
    if model.transition_time:
        yield "Transition time", variable_text(model.transition_time, unit)
    if model.repair:
        yield from _repair(model.repair)
    for cause in CAUSES:
        action = getattr(model.actions, cause)
        cost = with_unit(action.cost, model.currency)
        yield cause.capitalize(), f"Takes {with_unit(action.duration, unit)} and costs {cost}."
    clock = ", on a clock that counts operations" if model.clock == "operations" else ""
    yield "Mission", f"{with_unit(model.mission_time, unit)}{clock}."
    yield "Intervals", f"{_SCHEDULES[model.schedule]}: {numbers_text(model.inspection_intervals)} {unit}."
    yield "Simulation", f"{model.trials:,} histories from seed {model.seed}, for the least {model.objective}."
    yield "Variants", " ".join(variants(model)) or "None."


def variants(model: MaintenanceModel) -> Iterator[str]:
    for name, value in model.variants.fixed_factors.items():
        yield f"The factor {name} is held at {with_unit(value, model.factors[name].unit)}."
    if model.variants.repairs != "inferred":
        yield f"Repairs are {model.variants.repairs.replace('_', ' ')}."
    if model.variants.rules == "crisp":
        yield "The rules are crisp."


def _states(model: MaintenanceModel, unit: str) -> Iterator[Statement]:
    per = "operation" if model.clock == "operations" else unit
    for state in model.states:
        sentences = [f"Failure rate {exact(state.failure_rate)}{f' per {per}' if per else ''}."]
        sentences.append(f"Found at an inspection, it is {_ON_INSPECTION[state.on_inspection]}.")
        if state is not model.states[-1]:
            sentences.append(f"Nominal duration {with_unit(state.nominal_duration or 0, unit)}.")
            sentences += [_rule(rule, "the transition time") for rule in state.rules]
        yield f"State: {state.name}", f"{state.description}\n{' '.join(sentences)}".strip()


def _repair(repair: Repair) -> Iterator[Statement]:
    yield "Repairs done", variable_text(repair.repairs_done)
    for name, condition in repair.conditions.items():
        yield (
            f"Repair condition: {name}",
            f"{variable_text(condition)} It is {with_unit(condition.value, condition.unit)}.",
        )
    yield "Likelihood", variable_text(repair.likelihood)
    for outcome in repair.outcomes:
        leaves = UNCHANGED if outcome.leaves == UNCHANGED else f"at the start of {outcome.leaves}"
        yield f"A repair leaves it {leaves}", " ".join(_rule(rule, "the likelihood") for rule in outcome.rules)


def _rule(rule: Rule, output: str) -> str:
    return rule_text(rule, output, rule.then, _INPUTS)


def _distribution(given: Distribution) -> str:
    if isinstance(given, Fixed):
        return f"Fixed at {exact(given.value)}"
    if isinstance(given, Discrete):
        return f"One of {numbers_text(given.values)}, with chances {numbers_text(given.probabilities)}"
    span = f"from {exact(given.low)} to {exact(given.high)}"
    if isinstance(given, Uniform):
        return f"Uniform {span}"
    if isinstance(given, Triangular):
        return f"Triangular {span}, most likely {exact(given.mode)}"
    return f"Normal with mean {exact(given.mean)} and standard deviation {exact(given.standard_deviation)}, cut {span}"
