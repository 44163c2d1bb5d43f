"""A worksheet's report with every score written down, so that reading it back runs no formula of the ranking.

The format is JSON under zlib. Stored revisions are never rewritten: a change to the classes that are stored here needs
a default for what old ones lack, or a new `VERSION` and a reader for each.
"""

import json
import zlib
from base64 import b64decode, b64encode
from dataclasses import asdict, dataclass, fields
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from pydantic import TypeAdapter

from analysis.documents import invalid, parse
from analysis.ranking.cloud import Cloud, Weights
from analysis.ranking.pooling import Ratings
from analysis.ranking.ranking import MethodRanking, Ranking
from analysis.ranking.settings import RankingSettings
from analysis.ranking.uncertainty import Bands
from worksheets.reports.contents import WorksheetReport

VERSION = 1
# What a `Ranking` works out only when asked.
DERIVED = ("ten_point", "row_weights", "biased_numbers", "action_priorities", "high_severity", "cloud_inversions")
_RANKINGS = ("ranking", "action_ranking", "after")


@dataclass(frozen=True)
class FrozenRanking(Ranking):
    """`derived` is a field, so that a report's filtered copy of the ranking keeps it too."""

    derived: dict[str, Any]

    def __post_init__(self) -> None:
        self.__dict__.update(self.derived)  # Where a cached property looks first.
        self.__dict__["cloud_inversions"] = self.derived["cloud_inversions"] & self.rated


def pack(report: WorksheetReport) -> bytes:
    data = {
        name: adapter.dump_python(getattr(report, name), mode="json", exclude_defaults=True, warnings=False)
        for name, adapter in _plain_fields().items()
    }
    data |= {name: (ranking := getattr(report, name)) and _packed_ranking(ranking) for name in _RANKINGS}
    data |= {"ratings": _packed_arrays(report.ratings), "logo": report.logo and b64encode(report.logo).decode()}
    return zlib.compress(json.dumps({"version": VERSION, "report": data}, separators=(",", ":")).encode(), 3)


def unpack(packed: bytes) -> WorksheetReport:
    try:
        stored = json.loads(zlib.decompress(packed))
    except zlib.error:
        raise invalid("This revision is damaged in the database. Restore it from a backup.") from None
    if stored["version"] > VERSION:
        raise invalid("This revision was frozen by a newer FMEA Workbench. Update the server to read it.")
    data = stored["report"]
    rankings: dict[str, Any] = {name: data[name] and _ranking(data[name]) for name in _RANKINGS}
    return WorksheetReport(
        **{name: adapter.validate_python(data[name]) for name, adapter in _plain_fields().items() if name in data},
        **rankings,
        ratings=Ratings(**_arrays(data["ratings"])),
        logo=data["logo"] and b64decode(data["logo"]),
    )


@cache
def _plain_fields() -> dict[str, TypeAdapter[Any]]:
    hints = get_type_hints(WorksheetReport)
    return {name: TypeAdapter(hint) for name, hint in hints.items() if name not in (*_RANKINGS, "ratings", "logo")}


def _packed_ranking(ranking: Ranking) -> dict[str, Any]:
    return {
        "settings": ranking.settings.model_dump(mode="json"),
        "weights": asdict(ranking.weights),
        "methods": {method: _packed_arrays(found) for method, found in ranking.methods.items()},
        "bands": _packed_arrays(ranking.bands),
        "arrays": {name: _packed_array(getattr(ranking, name)) for name in ("ratings", "triples", *DERIVED)},
    }


def _ranking(data: dict[str, Any]) -> FrozenRanking:
    arrays, weights = _arrays(data["arrays"]), data["weights"]
    return FrozenRanking(
        settings=parse(RankingSettings, data["settings"]),
        ratings=arrays.pop("ratings"),
        triples=arrays.pop("triples"),
        weights=Weights(
            {name: Cloud(**cloud) for name, cloud in weights["clouds"].items()}, weights["consistency_ratio"]
        ),
        methods={method: MethodRanking(**_arrays(found)) for method, found in data["methods"].items()},
        derived=arrays | {"bands": Bands(**_arrays(data["bands"]))},
    )


def _packed_arrays(holder: Any) -> dict[str, Any]:
    return {field.name: _packed_array(getattr(holder, field.name)) for field in fields(holder)}


def _packed_array(array: Any) -> dict[str, Any]:
    """The bytes themselves, with their order in `type`: exact, NaN included."""
    return {"type": array.dtype.str, "shape": array.shape, "bytes": b64encode(array.tobytes()).decode()}


def _arrays(data: dict[str, Any]) -> dict[str, Any]:
    return {
        name: np.frombuffer(b64decode(array["bytes"]), array["type"]).reshape(array["shape"]).copy()
        for name, array in data.items()
    }
