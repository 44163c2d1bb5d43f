import pytest

from benchmarks.validation.__main__ import PAGE, page
from benchmarks.validation.comparing import number


def test_the_validation_page_is_what_its_command_writes():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run `python -m benchmarks.validation`, and read what changed."


@pytest.mark.parametrize(
    ("printed", "value", "agrees"),
    [("0.66", 2 / 3, True), ("0.66", 0.67, False), ("0.660", 2 / 3, False), ("1.08e-06", 1.1e-6, False)],
)
def test_agreement_is_to_the_last_digit_printed(printed, value, agrees):
    assert number("Any", printed, value).agrees == agrees
