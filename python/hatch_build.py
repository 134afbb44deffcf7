"""Builds the jar from the checkout around this folder, and puts it into the wheel."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root).parent
        maven = shutil.which("mvn")
        if maven is None or not (root / "pom.xml").exists():
            raise RuntimeError(
                "Building the wheel needs the whole Covary checkout, a JDK 17 and Maven. "
                "Use `pip wheel ./python` there, or install a wheel that is already built."
            )
        build = [maven, "--batch-mode", "--quiet", "--projects", "spark-module", "-Dmaven.test.skip", "package"]
        subprocess.run(build, cwd=root, check=True)
        for source in ("spark-module/target/covary.jar", "conf/jvm.options", "LICENSE", "NOTICE"):
            build_data["force_include"][str(root / source)] = f"covary/lib/{Path(source).name}"
