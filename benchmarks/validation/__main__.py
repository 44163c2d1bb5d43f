"""Writes docs/validation.md."""

from inspect import getdoc

from benchmarks.validation.comparing import table
from benchmarks.validation.sources import SOURCES
from fmea_site.paths import DOCS_DIR

PAGE = DOCS_DIR / "validation.md"
INTRODUCTION = """# Validation

What each source prints, beside what the product computes. A rounded number agrees when the two differ by less than
one unit of the last digit printed; anything else must be the same. `.venv/bin/python -m benchmarks.validation`
writes this page, and a test fails when it is out of date."""


def page() -> str:
    sections = [f"## {title}\n\n{getdoc(lines)}\n\n{table(lines())}" for title, lines in SOURCES.items()]
    return "\n\n".join([INTRODUCTION, *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
