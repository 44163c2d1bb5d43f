"""What the tests share: real servers, a real PostgreSQL, a real browser and the sample files."""

from tests.support.machine import shared_file
from tests.support.server import Server, fmea

__all__ = ["Server", "fmea", "shared_file"]
