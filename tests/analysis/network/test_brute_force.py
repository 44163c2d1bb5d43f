"""Seeded random networks against the enumeration of every state of their parts."""

import math
import random
from itertools import product

import pytest

from analysis.documents import parse
from analysis.network import listing
from analysis.network.document import NetworkDocument
from tests.support.network import edge, network


@pytest.fixture(autouse=True)
def cuts_in_this_process(monkeypatch):
    monkeypatch.setattr(listing, "run_limited", lambda work, *arguments, **limits: work(*arguments))


def random_network(seed):
    draw = random.Random(seed)
    nodes = [f"n{at}" for at in range(draw.randint(3, 6))]
    two_way = draw.choice([0, 0.3, 0.7, 1])

    def figure():
        return draw.choice([None, None, 0.0, 1.0, *(draw.random() for _ in range(8))])

    def ends():
        return draw.sample(nodes, 2) if draw.random() < 0.95 else [draw.choice(nodes)] * 2

    edges = [edge(f"e{at}", *ends(), figure(), two_way=draw.random() < two_way) for at in range(draw.randint(6, 9))]
    failing = {name: figure() for name in draw.sample(nodes, draw.randint(0, 2))}
    listed = [{"name": name} for name in nodes]
    for node in (node for node in listed if node["name"] in failing):
        node |= {"indeterminate": True} if failing[node["name"]] is None else {"reliability": failing[node["name"]]}
    names = [*(each["name"] for each in edges), *failing]
    what_if = {name: draw.choice(["working", "failed", "indeterminate"]) for name in draw.sample(names, 3)}
    return network(edges, nodes[0], nodes[-1], nodes=listed, what_if=what_if)


class Enumeration:
    def __init__(self, document):
        self.document = document
        parts = [*document["edges"], *(node for node in document["nodes"] if len(node) > 1)]
        self.figures = {part["name"]: part.get("reliability") for part in parts}
        self.all = frozenset(self.figures)
        choices = product(*([(), (name,)] for name in self.figures))
        self.good = set(filter(self.works, (frozenset(sum(choice, ())) for choice in choices)))

    def works(self, working):
        broken, reached = self.all - working, {self.document["source"]}
        arcs = [(each["from"], each["to"]) for each in self.document["edges"] if each["name"] in working]
        arcs += [(e["to"], e["from"]) for e in self.document["edges"] if e["name"] in working and e["two_way"]]
        while more := {end for start, end in arcs if start in reached - broken} - reached:
            reached |= more
        return self.document["sink"] in reached - broken

    def chances(self, unknown, **changes):
        return {name: unknown if figure is None else figure for name, figure in (self.figures | changes).items()}

    def reliability(self, unknown, **changes):
        chances = self.chances(unknown, **changes).items()
        return sum(math.prod(p if name in working else 1 - p for name, p in chances) for working in self.good)

    def interval(self, **changes):
        return pytest.approx([self.reliability(unknown, **changes) for unknown in (0, 1)], abs=1e-12)

    def paths(self):
        return {each for each in self.good if not any(each - {name} in self.good for name in each)}

    def cuts(self):
        choices = (frozenset(sum(choice, ())) for choice in product(*([(), (name,)] for name in self.figures)))
        lost = (each for each in choices if each not in self.good)
        return {self.all - each for each in lost if all(each | {name} in self.good for name in self.all - each)}


def ends_of(interval):
    return [interval["lower"], interval["upper"]]


def value(terms, chances):
    return sum(term["coefficient"] * math.prod(map(chances.get, term["factors"])) for term in terms)


@pytest.mark.parametrize("seed", range(120))
def test_every_result_agrees_with_enumeration(seed):
    document = random_network(seed)
    result, truth = parse(NetworkDocument, document).run(), Enumeration(document)

    assert ends_of(result["reliability"]) == truth.interval()
    assert [1 - each for each in reversed(ends_of(result["unreliability"]))] == truth.interval()
    for noun, sets in (("path", truth.paths()), ("cut", truth.cuts())):
        assert set(map(frozenset, result[f"minimal_{noun}s"])) == sets
        assert result[f"minimal_{noun}_count"] == len(result[f"minimal_{noun}s"]) == len(sets)
    likelihoods = [math.prod(map(truth.chances(1).get, path)) for path in result["minimal_paths"]]
    assert likelihoods == pytest.approx(sorted(likelihoods, reverse=True))

    for row in result["importance"][::3]:
        gaps = [truth.reliability(i, **{row["name"]: 1}) - truth.reliability(i, **{row["name"]: 0}) for i in (0, 1)]
        assert list(row["birnbaum"].values()) == pytest.approx(gaps, abs=1e-12)
        if row["improvement"]:
            gains = zip(ends_of(result["reliability"]), row["improvement"].values(), strict=True)
            assert list(map(sum, gains)) == truth.interval(**{row["name"]: 1})
    for row in result["worth_resolving"]:
        assert ends_of(row["if_working"]) == truth.interval(**{row["name"]: 1})
        assert ends_of(row["if_failed"]) == truth.interval(**{row["name"]: 0})
    widths = [
        sum(row[case]["upper"] - row[case]["lower"] for case in ("if_working", "if_failed")) / 2
        for row in result["worth_resolving"]
    ]
    assert widths == pytest.approx(sorted(widths), abs=1e-12)
    narrowings = [row["narrowing"] for row in result["worth_resolving"]]
    assert narrowings == pytest.approx([result["reliability"]["b"] - width for width in widths], abs=1e-12)

    polynomial = result["polynomial"]
    assert value(polynomial["terms"], truth.chances(0.3)) == pytest.approx(truth.reliability(0.3), abs=1e-12)
    for key in "ab":
        assert value(polynomial[key], truth.chances(None)) == pytest.approx(result["reliability"][key], abs=1e-12)
    terminals = truth.all & {document["source"], document["sink"]}
    assert {terminals.union(each) for each in result["node_removal"][-1]["entries"][0][1]} == truth.paths()

    changes = {name: {"working": 1, "failed": 0}.get(state) for name, state in document["what_if"].items()}
    assert ends_of(result["what_if"]["reliability"]) == truth.interval(**changes)
    possible = truth.all - {name for name, figure in changes.items() if figure == 0}
    sure = possible - {name for name, figure in (truth.figures | changes).items() if figure is None}
    assert result["what_if"]["state"] == ("1" if sure in truth.good else "I" if possible in truth.good else "0")
