"""Puts the templates, the manual and the static files, vendored ones included, inside the wheel's fmea_site package."""

import shutil
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).parent))

from fmea_site.vendoring import NODE_WHEEL, ensure_vendored

CARRIED = ("templates", "static", "docs", "README.md")


class AssetsHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        return [] if shutil.which("npm") else [NODE_WHEEL]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        ensure_vendored()
        if version != "editable":
            build_data["force_include"] |= {name: f"fmea_site/{name}" for name in CARRIED}
