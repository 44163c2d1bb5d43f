"""What the commands that read a file and print a result share."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from analysis.documents import invalid


def read_file(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise invalid(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > limit:
        raise invalid(f"{path} is too large: a file may have {limit >> 20} MB.")
    return content


def print_json(result: object) -> None:
    print(json.dumps(result, ensure_ascii=False, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
