import pytest

from analysis.documents import parse
from analysis.ranking.document import RankingDocument


def _run(*ratings, **settings):
    rows = [
        {"failure_mode": f"Row {index}", **dict(zip(("severity", "occurrence", "detection"), row, strict=False))}
        for index, row in enumerate(ratings)
    ]
    return parse(RankingDocument, {"rows": rows, "settings": settings}).run()


@pytest.fixture(scope="session")
def run():
    """Ranks rows given as (S, O, D), with settings as keywords."""
    return _run
