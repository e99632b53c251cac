"""Compiles the translations, and puts the site's assets inside the package of a wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        runpy.run_path(str(root / "emicert/translations/catalogues.py"))["compile_catalogues"](root / "locale")
        if version != "editable":
            build_data["force_include"].update({name: f"emicert/{name}" for name in ("templates", "static", "locale")})
