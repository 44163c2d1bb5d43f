import pytest


@pytest.fixture
def in_process(monkeypatch):
    """The same diagram work without a child process, for tests that solve many trees."""
    monkeypatch.setattr("analysis.fault_tree.findings.stream_limited", lambda work, task, **limits: work(task))
