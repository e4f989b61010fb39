"""Builds the Python package's one extension with CMake.

The environment variable ANTIQUAD_FORMULA_LIBRARY may name a libantiquad_formula.a of this same source, which is then
linked in place of a new one.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = Path(self.build_temp).resolve()
        library = os.environ.get("ANTIQUAD_FORMULA_LIBRARY", "")
        settings = {
            "Python3_EXECUTABLE": sys.executable,
            "ANTIQUAD_FORMULA_LIBRARY": library and Path(library).resolve(),
            "ANTIQUAD_MODULE_FILE": Path(self.get_ext_fullpath(extension.name)).resolve(),
        }
        definitions = [f"-D{name}={value}" for name, value in settings.items()]
        subprocess.run(["cmake", "-S", ROOT / "src/python", "-B", folder, *definitions], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)


setup(
    version=re.findall(r"project\(antiquad VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0],
    ext_modules=[Extension("antiquad._engine", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
)
