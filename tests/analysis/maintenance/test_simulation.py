"""The simulator against closed forms and a plain event-by-event simulator."""

import math
from statistics import NormalDist, fmean

import numpy as np
import pytest

from analysis.documents import parse
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.distributions import TruncatedNormal
from analysis.maintenance.document import MaintenanceDocument
from analysis.maintenance.model import Factor
from analysis.maintenance.paths import LEVELS, Edges, factor_levels
from tests.analysis.maintenance.models import actions, breaker, changed, near, one_state, random_model, run, two_states
from tests.analysis.maintenance.plain_simulator import CAUSES, PlainSimulator


def counts(row):
    return [row["counts"][f"{cause}s"]["mean"] for cause in CAUSES]


@pytest.mark.parametrize("seed", range(10))
def test_random_models_agree_with_the_plain_simulator(seed):
    model, trials = random_model(seed), 700
    result, plain = run(model | {"trials": 10 * trials}), PlainSimulator(model, resolution=400)
    for row in [*result["intervals"], result["never_inspecting"]]:
        found = {name: row[name]["mean"] for name in ("unavailability", "cost")}
        found |= dict(zip([*CAUSES, *result["states"]], [*counts(row), *row["state_shares"]], strict=True))
        found["first half"] = fmean(row["unavailability_over_time"][:15])
        # The plain simulator may never meet a rare event, and then sees no spread. The longer run does.
        totals = {name: row[name] for name in ("unavailability", "cost")}
        spreads = totals | {cause: row["counts"][f"{cause}s"] for cause in CAUSES}
        for name, (mean, error) in plain.estimates(row["interval"] or math.inf, trials).items():
            least = 10**0.5 * spreads[name]["standard_error"] if name in spreads else 1e-4
            assert found[name] == pytest.approx(mean, abs=4.5 * max(error, least) + 1e-12), name
        assert sum(row["state_shares"]) + found["unavailability"] == pytest.approx(1)
        assert fmean(row["unavailability_over_time"]) == pytest.approx(found["unavailability"])


def test_instant_replacements_give_poisson_failures():
    failures = run(one_state(0.004, [90], trials=20_000))["intervals"][0]["counts"]["failures"]
    assert near(failures) == 4
    assert failures["standard_error"] == pytest.approx(math.sqrt(4 / 20_000), rel=0.03)


def test_one_state_has_the_renewal_count_of_failures():
    def fails_at_least(count):
        expected = 0.01 * (1000 - 130 * (count - 1))
        return 1 - sum(math.exp(-expected) * expected**k / math.factorial(k) for k in range(count))

    never = run(one_state(0.01, [90], actions=actions(failure=130), trials=20_000))["never_inspecting"]
    assert near(never["counts"]["failures"]) == sum(map(fails_at_least, range(1, 9)))


def test_a_fixed_transition_time_delays_exponential_failures():
    never = run(two_states(600, 0.002, [90], trials=20_000))["never_inspecting"]
    assert near(never["counts"]["failures"]) == 1 - math.exp(-0.002 * 400)


@pytest.mark.parametrize(
    ("schedule", "inspection", "count", "down"),
    [
        ("restart", 20, 8, 160),
        ("restart", 125, 4, 500),
        ("restart", 180, 4, 600),
        ("fixed", 20, 9, 180),
        ("fixed", 0, 9, 0),
        ("fixed", 100, 9, 900),
        ("fixed", 150, 5, 700),
    ],
)
def test_schedules_skip_and_cut_downtime(schedule, inspection, count, down):
    row = run(one_state(0, [100], schedule=schedule, actions=actions(inspection), trials=2))["intervals"][0]
    assert (row["cost"]["mean"], row["unavailability"]["mean"]) == (count, pytest.approx(down / 1000))
    assert fmean(row["unavailability_over_time"]) == pytest.approx(down / 1000)


def test_an_inspection_at_the_moment_of_a_transition_finds_the_new_state():
    row = run(two_states(110, 0, [110], actions=actions(inspection=10, replacement=25), trials=2))["intervals"][0]
    assert counts(row) == [7, 0, 7, 0]


def test_an_action_that_would_start_at_the_end_is_not_charged():
    row = run(two_states(100, 0, [990], actions=actions(inspection=10, replacement=25), trials=2))["intervals"][0]
    assert counts(row) == [1, 0, 0, 0]


@pytest.mark.parametrize("chance", [0.6, 1])
def test_a_clock_in_operations_gives_binomial_failures(chance):
    row = run(one_state(chance, [3], clock="operations", mission_time=21))["intervals"][0]
    assert near(row["counts"]["failures"]) == 20 * chance


def test_a_clock_in_operations_changes_state_after_a_whole_operation():
    never = run(two_states(3.2, 1, [3], clock="operations", mission_time=101, trials=2))["never_inspecting"]
    assert (counts(never), never["state_shares"]) == ([0, 0, 0, 20], pytest.approx([81 / 101, 20 / 101]))


@pytest.mark.parametrize("chance", [0.5, 1])
def test_the_last_operation_of_a_state_can_fail(chance):
    """A life lasts one operation in the first state, and only that can fail."""
    document = two_states(1, 0, [50], clock="operations", mission_time=21, trials=4000)
    never = run(changed(document, ("states", 0, "failure_rate"), chance))["never_inspecting"]
    assert near(never["counts"]["failures"]) == sum(chance**count for count in range(1, 21))


def test_the_age_speed_is_the_nominal_duration_over_the_transition_time():
    found = run(two_states(350, 0, [100], trials=2))["age_speed"]["fuzzy"]
    assert (found["times"], found["speeds"]) == (pytest.approx([0, 350]), pytest.approx([7 / 350, 0]))
    assert found["states"] == ["new", "worn"]


@pytest.mark.parametrize(("repairs", "leaves"), [("always_effective", "worn"), ("never_effective", "unchanged")])
def test_the_repair_variants_equal_a_model_with_that_outcome_alone(repairs, leaves):
    alone = breaker(trials=50)
    alone["repair"]["outcomes"] = [{"leaves": leaves, "rules": [{"then": "low"}]}]
    assert run(breaker(trials=50, variants={"repairs": repairs}))["intervals"] == run(alone)["intervals"]


def test_the_guide_table_finds_what_a_binary_search_does():
    rng = np.random.default_rng(1)
    values = np.append(0, (rng.random(500) ** 8).cumsum())
    wanted = np.append(rng.uniform(0, values[-1], 5000), values[values < values[-1]])
    assert (Edges(values).find(wanted) == values.searchsorted(wanted, side="right") - 1).all()
    crowded = np.arange(10.0)
    assert (Edges(np.append(crowded, 1e6)).find(crowded) == crowded).all()


def test_a_truncated_normal_has_quantiles_where_its_chance_rounds_to_0_or_1():
    given = {"type": "truncated_normal", "low": -100, "high": 100, "mean": 0, "standard_deviation": 1}
    low, middle, high = parse(TruncatedNormal, given).quantile(np.array([0, 0.5, 1]))
    assert (low < -8, middle, high > 8) == (True, pytest.approx(0), True)


@pytest.mark.parametrize(
    ("distribution", "share_below"),
    [
        ({"type": "uniform"}, lambda x: (x - 10) / 40),
        ({"type": "triangular", "mode": 20}, lambda x: (x - 10) ** 2 / 400 if x < 20 else 1 - (50 - x) ** 2 / 1200),
        ({"type": "truncated_normal", "mean": 30, "standard_deviation": 2}, NormalDist(30, 2).cdf),
        (
            {"type": "truncated_normal", "mean": 0, "standard_deviation": 1},
            lambda x: 1 - math.erfc(x / 2**0.5) / math.erfc(10 / 2**0.5),
        ),
    ],
)
def test_levels_follow_the_distribution_within_the_stated_bound(distribution, share_below):
    given = breaker()["factors"]["current"] | {"distribution": distribution | {"low": 10, "high": 50}}
    levels = factor_levels(parse(Factor, given))
    for value in np.append(np.linspace(10, 50, 777), levels[::97]):
        assert abs((levels <= value).mean() - share_below(value)) <= 1 / (2 * LEVELS) + 1e-9


@pytest.mark.parametrize("crisp", [False, True])
def test_levels_give_the_mean_speed_within_the_stated_bound(crisp):
    document = parse(MaintenanceDocument, breaker())
    factor, system = document.factors["current"], Ageing.of(document).system(1, crisp)
    finer = factor.distribution.quantile((np.arange(500_000) + 0.5) / 500_000)
    exact, used = (1 / system.evaluate({"current": values}).values for values in (finer, factor_levels(factor)))
    assert abs(used.mean() - exact.mean()) <= np.abs(np.diff(exact)).sum() / (2 * LEVELS)
