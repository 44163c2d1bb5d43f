"""A fault tree's whole result as one long table, to filter or pivot in a spreadsheet."""

from collections.abc import Iterator, Sequence

from analysis.fault_tree.model import FaultTree
from analysis.study import Result
from worksheets.studies.kinds.fault_tree.words import INDEX_NAMES, set_text
from worksheets.studies.kinds.kind import Sheet

Line = Sequence[str | float | None]
HEADER = ("Result", "Of", "Value", "Mission time (h)", "Spread", "Bounds", "Alpha", "Least", "Greatest")


def sheet(tree: FaultTree, result: Result) -> Sheet:
    lines = [(*line, result["mission_time"]) for line in _crisp(result)] + [tuple(line) for line in _vague(result)]
    return HEADER, [(*line, *[None] * (len(HEADER) - len(line))) for line in lines]


def _crisp(result: Result) -> Iterator[Line]:
    yield "Top event probability", result["top"], result["probability"]
    yield from (("Warning", warning, None) for warning in result["warnings"])
    yield from ((f"Left out: {each['result']}", each["reason"], None) for each in result["left_out"])
    if indices := result["lambda_tau"]:
        yield from (("Lambda-tau", name.title, indices[index]) for index, name in INDEX_NAMES.items())
    for part, title in (("steady_state", "Steady state"), ("cut_off", "Lambda-tau cut-off")):
        yield from ((title, key.replace("_", " "), value) for key, value in (result[part] or {}).items())
    for key, title in (("cut_set", "Cut set"), ("path_set", "Path set")):
        yield f"{title} count", result["top"], result[f"{key}_count"]
        for events, chance in zip(result[f"{key}s"], result[f"{key}_probabilities"], strict=True):
            yield f"{title} probability", set_text(events), chance
    for key, title in (("fussell_vesely", "Fussell-Vesely"), ("birnbaum", "Birnbaum")):
        yield from ((title, row["event"], row[key]) for row in result["importance"])
    for key, title in (("event_probabilities", "Event probability"), ("gate_probabilities", "Gate probability")):
        yield from ((title, name, chance) for name, chance in result[key].items())


def _vague(result: Result) -> Iterator[Line]:
    entries = {(entry["spread"], entry["mission_time"]): entry for entry in (*result["vague"], *result["sweep"])}
    for (spread, time), entry in entries.items():
        tight = {f"tight, by {entry['tight']['method']}": entry["tight"]} if entry["tight"] else {}
        for index, name in INDEX_NAMES.items():
            yield "Crisp", name.title, entry["crisp"][index], time, spread
            for method, bounds in ({"interval": entry} | tight).items():
                yield "Centroid", name.title, bounds["centroids"][index], time, spread, method
                for key, title in (("truth", "Truth"), ("non_falsity", "Non-falsity"), ("fuzzy", "Plain fuzzy")):
                    for cut in bounds[key]:
                        yield title, name.title, None, time, spread, method, cut["alpha"], *cut[index]
