import math
import random
import shutil
import subprocess
from itertools import product

import pytest
from defusedxml.ElementTree import parse as parse_xml

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, parse
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.numbering import NumberedTree
from analysis.fault_tree.open_psa import read_open_psa
from analysis.fault_tree.open_psa_writer import write_open_psa
from analysis.fault_tree.solving import top_probability
from analysis.study import ChoiceNeeded

A = '<basic-event name="A"/>'
TIME = "<system-mission-time/>"


def number(value):
    return f'<float value="{value}"/>'


def define(kind, name, body="", extra=""):
    return f'<define-{kind} name="{name}" {extra}>{body}</define-{kind}>'


def model(formula=A, a='<float value="0.1"/>', more=""):
    inside = define("gate", "G", formula) + define("basic-event", "A", a) + more
    return f"<opsa-mef>{define('fault-tree', 'T', inside)}</opsa-mef>".encode()


def test_nested_formulas_house_events_and_labels_are_read():
    formula = f'<label>No\n flow</label><or><and>{A}<event name="H"/></and><nor>{A}<constant value="true"/></nor></or>'
    document = read_open_psa(model(formula, more=define("house-event", "H")))
    assert document["gates"] == {
        "G": {"type": "or", "inputs": ["G/1", "G/2"], "label": "No flow"},
        "G/1": {"type": "and", "inputs": ["A", "H"]},
        "G/2": {"type": "not", "inputs": ["G/3"]},
        "G/3": {"type": "or", "inputs": ["A", "G/4"]},
    }
    assert document["events"] == {"A": {"probability": 0.1}, "H": {"constant": False}, "G/4": {"constant": True}}


def test_the_study_is_named_after_the_only_tree():
    assert read_open_psa(model())["name"] == "T"


def test_a_formula_within_a_gate_of_the_longest_name_gets_a_name_that_fits():
    content = model(f"<not><not>{A}</not></not>").replace(b'"G"', f'"{"G" * MAX_NAME_LENGTH}"'.encode())
    assert len(parse(FaultTreeDocument, read_open_psa(content)).gates) == 2


def test_an_exponential_over_no_time_never_happens():
    document = read_open_psa(model(a=f"<neg><neg><exponential>{number(0.1)}{number(0)}</exponential></neg></neg>"))
    assert document["events"] == {"A": {"probability": 0}}


def test_an_event_at_another_time_than_the_mission_keeps_its_probability():
    rate = define("parameter", "rate", f'<mul>{number(1e-4)}<int value="2"/></mul>')
    others = [
        define("basic-event", name, f'<exponential><parameter name="rate"/>{time}</exponential>')
        for name, time in (("B", TIME), ("C", number(10)))
    ]
    document = read_open_psa(model(a=f"<exponential>{number(1e-5)}{TIME}</exponential>", more=rate + "".join(others)))
    assert 'do not follow the mission time: "C".' in document["description"]
    assert document["events"] == {
        "A": {"failure_rate": 1e-5},
        "B": {"failure_rate": 2e-4},
        "C": {"probability": pytest.approx(1 - math.exp(-2e-3))},
    }


def test_a_mission_time_that_the_file_leaves_open_is_told_and_one_that_it_gives_is_kept():
    def run(time):
        return parse(
            FaultTreeDocument, read_open_psa(model(a=f"<exponential>{number(1e-5)}{time}</exponential>"))
        ).run()

    left_open, given = run(TIME), run(number(8760))
    assert left_open["warnings"] == ["No mission time was given, so 8,760 h was taken."]
    assert (given["warnings"], given["probability"]) == ([], left_open["probability"])


def test_the_files_own_mission_time_outweighs_a_commoner_test_interval():
    def event(name, time):
        return define("basic-event", name, f"<exponential>{number(1e-5)}{time}</exponential>")

    events = read_open_psa(model(more=event("B", number(720)) + event("C", number(720)) + event("D", TIME)))["events"]
    assert [name for name, each in events.items() if "failure_rate" in each] == ["D"]


def test_a_probability_worked_out_from_the_mission_time_is_named_as_fixed():
    product = define("parameter", "p", f"<mul>{number(1e-6)}{TIME}</mul>")
    assumed, fixed = read_open_psa(model(a=P, more=product))["description"].splitlines()
    assert "taken as 8,760 h" in assumed
    assert fixed.endswith('"A".')


def test_a_private_name_hides_a_public_one_within_its_component():
    inner = define("gate", "K", A, 'role="public"') + define("basic-event", "A", number(0.5))
    more = define("component", "C", inner, 'role="private"')
    assert read_open_psa(model(f'<and>{A}<gate name="K"/></and>', more=more))["gates"]["K"]["inputs"] == ["T.C.A"]


def test_several_top_gates_need_a_choice_which_leaves_the_other_tree_out():
    content = model(more=define("gate", "K", '<event name="B"/>') + define("basic-event", "B", number(0.2)))
    with pytest.raises(ChoiceNeeded) as refusal:
        read_open_psa(content)
    assert refusal.value.options == ["G", "K"]
    document = read_open_psa(content, "K")
    assert (document["top"], [*document["gates"]], [*document["events"]]) == ("K", ["K"], ["B"])


P, Q = '<parameter name="p"/>', '<parameter name="q"/>'
REFUSALS = {
    "<imply>": model(f"<imply>{A}{A}</imply>"),
    "<lognormal-deviate>": model(a="<lognormal-deviate/>"),
    "<define-CCF-group>": model(more=define("CCF-group", "pumps")),
    "<include>": b'<opsa-mef><include file="other.xml"/></opsa-mef>',
    "on demand": model(a=f"<GLM>{number(0.1) * 3}{TIME}</GLM>"),
    '"fit"': model(a=P, more=define("parameter", "p", number(0.1), 'unit="fit"')),
    '"years"': model(a='<exponential><float value="1e-3"/><float value="2" unit="years"/></exponential>'),
    'role "Private"': model(more=define("component", "C", extra='role="Private"')),
    "declares entities": '<!DOCTYPE opsa-mef [<!ENTITY a "b">]><opsa-mef/>'.encode("utf-16"),
    '"p" → "q" → "p"': model(a=P, more=define("parameter", "p", Q) + define("parameter", "q", P)),
    "G → K → G": model('<gate name="K"/>', more=define("gate", "K", '<gate name="G"/>')),
    '"B", which is not defined': model('<event name="B"/>'),
    "defined by <define-basic-event>": model('<gate name="A"/>'),
    '"A" is defined twice': model(more=define("gate", "A", A)),
    "needs 3 inputs": model(f'<atleast min="3">{A}</atleast>'),
    "events.A.probability": model(a=number(1.5)),
    "not a number": model(a=number("nan")),
    "needs one value": model(a=""),
    "100 deep": model(a="<neg>" * 2000 + number(0) + "</neg>" * 2000),
    "entities": b'<!DOCTYPE opsa-mef [<!ENTITY a "b">]><opsa-mef>&a;</opsa-mef>',
    "line 1": b"<opsa-mef>",
    "not an Open-PSA file": b"<html/>",
}


@pytest.mark.parametrize("words", REFUSALS)
def test_a_refusal_names_its_cause(words):
    with pytest.raises(InvalidInput, match=words):
        parse(FaultTreeDocument, read_open_psa(REFUSALS[words]))


@pytest.mark.parametrize("encoding", ["gbk", "shift_jis", "utf-16", "utf-8"])
def test_the_declared_encoding_is_followed(encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + model(f"<label>停止</label>{A}").decode()
    assert read_open_psa(text.encode(encoding))["gates"]["G"]["label"] == "停止"


def test_formulas_may_be_nested_past_the_recursion_limit():
    assert len(read_open_psa(model("<not>" * 3000 + A + "</not>" * 3000))["gates"]) == 3000


def random_tree(seed):
    chance = random.Random(seed)
    events = {
        "pump 1": {"failure_rate": 2e-3, "repair_time": 49, "spread": 0.3, "label": "<b>Pump</b> & seal"},
        "pump_1": {"failure_rate": 1e-3},
        "Pump_1": {"probability": chance.random()},
        "1.5 kV": {"probability": chance.random()},
        "насос": {"failure_rate": 0, "repair_time": 3},
        "winter": {"constant": seed % 2 == 0},
    }
    gates = {}
    for index in range(6):
        kind = chance.choice(["and", "or", "or", "atleast", "atleast", "not", "xor"])
        inputs = chance.sample([*events, *gates][:-1], {"not": 1, "xor": 2}.get(kind, chance.randint(1, 4)))
        inputs[0] = [*events, *gates][-1]
        vote = {"min": chance.randint(1, len(inputs))} if kind == "atleast" else {}
        gates[f"gate {index}"] = {"type": kind, "inputs": inputs, **vote}
    settings = {"name": "Плант", "mission_time": 100, "vague": {"spreads": [0.2]}}
    return parse(FaultTreeDocument, {"top": "gate 5", "gates": gates, "events": events, **settings})


def brute_force(tree):
    def chance(event):
        if not event.failure_rate:
            return float(event.probability or event.constant or 0)
        total = event.failure_rate + (1 / event.repair_time if event.repair_time else 0)
        return event.failure_rate / total * (1 - math.exp(-total * tree.mission_time))

    found = 0
    for states in product([False, True], repeat=len(tree.events)):
        state = dict(zip(tree.events, states, strict=True))
        weight = math.prod(chance(each) if state[name] else 1 - chance(each) for name, each in tree.events.items())
        for name, gate in tree.gates.items():
            down = sum(state[each] for each in gate.inputs)
            rules = {"and": down == len(gate.inputs), "not": not down, "xor": down == 1}
            state[name] = rules.get(gate.type, down >= (gate.min or 1))
        found += weight * state[tree.top]
    return found


@pytest.mark.parametrize("seed", range(10))
def test_what_is_written_is_read_back(seed):
    tree = random_tree(seed)
    again = parse(FaultTreeDocument, read_open_psa(write_open_psa(tree)))
    assert again.model_dump(exclude={"gates"}) == tree.model_dump(exclude={"gates"})
    assert brute_force(again) == pytest.approx(brute_force(tree))


@pytest.mark.skipif(not shutil.which("scram"), reason="Install SCRAM: apt install scram")
@pytest.mark.parametrize("seed", range(20))
def test_scram_computes_the_same_probability_from_what_is_written(seed, tmp_path):
    tree = random_tree(seed)
    (tmp_path / "tree.xml").write_bytes(write_open_psa(tree))
    subprocess.run(["scram", "--bdd", "--probability", "true", "tree.xml", "-o", "out.xml"], cwd=tmp_path, check=True)
    found = parse_xml(tmp_path / "out.xml").find(".//sum-of-products[@name='gate_5']")
    assert float(found.get("probability")) == pytest.approx(brute_force(tree), rel=1e-5)


def model_with_scopes(chance):
    """Public and private events and parameters of the same names, whose probabilities are taken at several times."""

    def event(name):
        rate = chance.choice([number(chance.random() * 1e-4), P, f'<mul>{P}<int value="3"/></mul>'])
        time = chance.choice([TIME, TIME, number(24), f'<div>{TIME}<int value="2"/></div>'])
        return define("basic-event", name, f"<exponential>{rate}{time}</exponential>")

    def gate(name, *inputs):
        kind = chance.choice(["and", "or", "nand", "nor"])
        references = "".join(f'<event name="{each}"/>' for each in inputs)
        return define("gate", name, f"<{kind}>{references}</{kind}>")

    def rate():
        return define("parameter", "p", number(chance.random() * 1e-4), 'unit="hours-1"')

    house = define("house-event", "H", f'<constant value="{chance.choice(["true", "false"])}"/>')
    inner = define("component", "K", gate("G", "A", "B", "H") + event("B"))
    outer = define("component", "S", gate("G", "A", "B", "T.S.K.G") + event("A") + rate() + inner, 'role="private"')
    tree = define("fault-tree", "T", gate("Top", "A", "S.G", "T.S.K.B") + outer)
    return f"<opsa-mef>{tree}<model-data>{event('A')}{event('B')}{house}{rate()}</model-data></opsa-mef>".encode()


@pytest.mark.skipif(not shutil.which("scram"), reason="Install SCRAM: apt install scram")
@pytest.mark.parametrize("seed", range(10))
def test_scram_reads_private_names_parameters_and_times_as_we_do(seed, tmp_path):
    (tmp_path / "tree.xml").write_bytes(content := model_with_scopes(random.Random(seed)))
    subprocess.run(["scram", "--bdd", "--probability", "true", "tree.xml", "-o", "out.xml"], cwd=tmp_path, check=True)
    theirs = float(parse_xml(tmp_path / "out.xml").find(".//sum-of-products").get("probability"))
    ours = top_probability(NumberedTree(parse(FaultTreeDocument, read_open_psa(content))).task())
    assert ours == pytest.approx(theirs, rel=1e-5)
