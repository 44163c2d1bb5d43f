"""What every kind of study document can do: run in steps that may be spread over several processes."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from analysis.documents import Document, InvalidInput, Problem

MAX_CHUNKS = 20_000
MAX_DOCUMENT_BYTES = 60 * 2**20
Result = Mapping[str, Any]
# Long work calls this several times a second. It raises to stop the work.
Checkpoint = Callable[[], None]


class ChoiceNeeded(InvalidInput):
    """A file holds several models, and its reader must be told which of `options` to take."""

    def __init__(self, message: str, key: str, options: list[str]) -> None:
        super().__init__([Problem((key,), message)])
        self.options = options


class Plan(NamedTuple):
    """What every chunk and the merge need, as JSON data, and how many chunks there are."""

    shared: Any = None
    chunks: int = 0


class StudyDocument(Document):
    """Parsing one checks it whole. Each step depends on its arguments alone and returns JSON data with no NaN,
    so the result is the same wherever, how often and in whatever order the chunks run.
    """

    def prepare(self, checkpoint: Checkpoint) -> Plan:
        return Plan()

    def run_chunk(self, shared: Any, index: int, checkpoint: Checkpoint) -> Any:
        """About a second of work. Only a kind that plans chunks needs it."""
        raise NotImplementedError

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Result:
        """The result, with its `kind` and `warnings`. `parts` come in index order and can be read once."""
        raise NotImplementedError

    def run(self, progress: Callable[[int, int], None] = lambda done, total: None) -> Result:
        """All steps in this process, with the very numbers that a job gives."""
        shared, chunks = self.prepare(keep_going)
        shared = _as_stored(shared)

        def parts() -> Iterator[Any]:
            for index in range(chunks):
                progress(index, chunks)
                yield _as_stored(self.run_chunk(shared, index, keep_going))

        return self.merge(shared, parts(), keep_going)


def keep_going() -> None:
    """The checkpoint of work that nobody can cancel."""


def _as_stored(data: Any) -> Any:
    return json.loads(json.dumps(data, allow_nan=False))
