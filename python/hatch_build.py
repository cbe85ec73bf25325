"""Builds the engine from the TypeScript sources above this folder. A source distribution brings it along."""

import shutil
import subprocess
from pathlib import Path

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        clone = Path(self.root).parent
        if not (clone / "scripts" / "build-python.ts").exists():
            if (Path(self.root) / "src" / "dirac_sp" / "engine").exists():
                return
            raise RuntimeError("the engine's sources are missing; build from a whole clone of dirac-sp")
        node = shutil.which("node")
        if node is None:
            raise RuntimeError("building dirac-sp needs Node 20.19 or later on the PATH; a built wheel does not")
        subprocess.run([node, "scripts/build.js"], cwd=clone, check=True)
        subprocess.run([node, "--import", "tsx", "scripts/build-python.ts"], cwd=clone, check=True)
