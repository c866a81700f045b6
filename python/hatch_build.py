"""The build hook that compiles the Go core into the wheel."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest macOS that Go supports.
MACOS = "12.0"


def platform_tag() -> str:
    if sys.platform == "darwin":
        # Python's own tag may say universal2, but the library has one architecture.
        return f"macosx_{MACOS}_{platform.machine()}".replace(".", "_")
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


class GoHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not (Path(self.root).parent / "go.mod").exists():
            raise RuntimeError("Dikin builds only in a whole clone: the Go core lies above python/.")
        if shutil.which("go") is None:
            raise RuntimeError("Building Dikin needs Go on the PATH (https://go.dev/dl) and a C compiler.")

        package = Path(self.root, "src", "dikin")
        library = package / {"darwin": "libdikin.dylib", "win32": "libdikin.dll"}.get(
            sys.platform, "libdikin.so"
        )
        self.go("build", "-buildmode=c-shared", "-ldflags=-s -w", "-o", str(library), "./python/libdikin")
        library.with_suffix(".h").unlink(missing_ok=True)
        notices = package / "LICENSES.txt"
        notices.write_bytes(self.go("run", "./build/notices", "./python/libdikin"))

        build_data["artifacts"] += [library.name, notices.name]
        build_data["pure_python"] = False
        # Through ctypes, the library depends on no version of Python.
        build_data["tag"] = f"py3-none-{platform_tag()}"

    def go(self, verb: str, *arguments: str) -> bytes:
        return subprocess.check_output(
            ["go", verb, "-trimpath", "-buildvcs=false", *arguments],
            cwd=Path(self.root).parent,
            env=os.environ | {"CGO_ENABLED": "1", "MACOSX_DEPLOYMENT_TARGET": MACOS},
        )
