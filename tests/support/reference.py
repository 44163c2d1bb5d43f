"""The reference documents, and whether a result holds what their expected files do."""

import json
from pathlib import Path

import pytest

REFERENCE = Path(__file__).parent.parent / "reference"


def reference(name):
    return json.loads((REFERENCE / f"{name}.json").read_text(encoding="utf-8"))


def assert_contains(actual, expected, path="result"):
    """A result may have more keys than expected. Numbers agree to 1e-6, relatively."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_contains(actual[key], value, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), path
        for index, (found, wanted) in enumerate(zip(actual, expected, strict=True)):
            assert_contains(found, wanted, f"{path}[{index}]")
    elif isinstance(expected, float):
        assert actual == pytest.approx(expected, rel=1e-6, abs=0 if expected else 1e-12), path
    else:
        assert actual == expected, path
