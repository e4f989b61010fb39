#!/usr/bin/env python3
"""The examples in README.md and docs/.

A `cpp` or `python` block is a complete program that exits 0. A `console` block holds `$ command` lines, each followed
by its exact standard output, in which a line `...` matches any lines.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def blocks(language: str) -> Iterator[tuple[Path, int, str]]:
    """The page, first line and text of each fenced block in that language."""
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = page.read_text(encoding="utf-8")
        for block in re.finditer(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
            yield page, text.count("\n", 0, block.start(1)) + 1, block[1]


def write_programs(language: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for page, line, source in blocks(language):
        suffix, origin = ("py", "\n" * (line - 1)) if language == "python" else ("cpp", f'#line {line} "{page.name}"\n')
        (folder / f"{page.stem}_{line}.{suffix}").write_text(origin + source, encoding="utf-8")


def matches(expected: str, output: str) -> bool:
    lines = (r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in expected.splitlines())
    return re.fullmatch("".join(lines), output) is not None


def run_commands(program_folder: Path) -> int:
    """Runs the commands in order, in one scratch folder. Returns how many print something other than is shown."""
    environment = os.environ | {"PATH": f"{program_folder.resolve()}{os.pathsep}{os.environ['PATH']}"}
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for page, line, text in blocks("console"):
            for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                done = subprocess.run(
                    ["bash", "-c", command],
                    cwd=scratch,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    encoding="utf-8",
                    timeout=300,
                    check=False,
                )
                if not matches(expected, done.stdout):
                    failures += 1
                    print(f"{page.name}:{line}: $ {command}\nshows:\n{expected}but prints:\n{done.stdout}{done.stderr}")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["cpp", "python", "console"])
    parser.add_argument("folder", type=Path, help="where to write the programs; for console, where antiquad is")
    options = parser.parse_args()
    if options.kind != "console":
        write_programs(options.kind, options.folder)
        return 0
    return 1 if run_commands(options.folder) else 0


if __name__ == "__main__":
    sys.exit(main())
