import json
import random

import pytest

from analysis.documents import InvalidInput, parse
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.numbering import NumberedTree
from analysis.fault_tree.open_psa import read_open_psa
from analysis.fault_tree.solving import top_probability
from tests.analysis.fault_tree.trees import disguised, gate, run, tree
from tests.support import shared_file


def sample(name):
    return read_open_psa(shared_file(f"fault-trees/{name}").read_bytes())


def solved_samples():
    listed = json.loads(shared_file("fault-trees/expected.json").read_text(encoding="utf-8"))
    return [entry for entry in listed if entry["probability"] is not None]


def test_sample_trees_give_their_probabilities_and_counts(in_process):
    for entry in solved_samples():
        result = run(sample(entry["file"]) | {"limits": {"further_nodes": 100, "listed_sets": 5}})
        assert result["probability"] == pytest.approx(entry["probability"], rel=1e-9, abs=0), entry["file"]
        assert result["cut_set_count"] == entry.get("cut_set_count"), entry["file"]


def test_renamed_and_shuffled_copies_fit_half_the_default_limit():
    for entry in solved_samples():
        data = disguised(sample(entry["file"]), random.Random(1)) | {"limits": {"nodes": 8_000_000}}
        probability = top_probability(NumberedTree(parse(FaultTreeDocument, data)).task())
        assert probability == pytest.approx(entry["probability"], rel=1e-9, abs=0), entry["file"]


@pytest.mark.parametrize("limit", [{"nodes": 200_000}, {"seconds": 0.5}, {"memory_mb": 100}], ids=str)
def test_an_unsolved_tree_stops_at_each_limit(limit):
    with pytest.raises(InvalidInput, match=f"not found: the work passed its limit .* limits.{next(iter(limit))} "):
        run(sample("nus9601.xml") | {"limits": limit})


def test_a_deep_tree_needs_no_recursion():
    depth, expected = 3000, 0.3
    gates = {f"g{n}": gate("and" if n % 2 else "or", f"e{n}", f"g{n + 1}", "shared") for n in range(depth)}
    gates |= {f"g{depth}": gate("or", "last")}
    for level in range(0, depth, 2):
        gates[f"g{level}"]["inputs"].remove("shared")
    events = {f"e{n}": 0.999 if n % 2 else 0.001 for n in range(depth)} | {"last": 0.3, "shared": 0.5}
    for level in reversed(range(depth)):
        expected = 0.999 * expected if level % 2 else 0.001 + 0.999 * expected
    result = run(tree(gates, events, limits={"listed_sets": 5}))
    assert result["probability"] == pytest.approx(0.5 * expected + 0.5 * 0.001)
    assert (result["cut_set_count"], len(result["gate_probabilities"])) == (depth // 2 + 1, depth + 1)
