"""Runs clang-tidy on the files that it has not yet passed in their present form.

Usage: tidy.py BUILD-DIRECTORY FILE...

A pass is recorded under a hash of all that decides it: the linter, its settings, the compiler's
options, and the text of the file and of every header that the file includes now.
"""

import concurrent.futures
import hashlib
import json
import os
import pathlib
import shlex
import shutil
import subprocess
import sys

CACHE = pathlib.Path(os.environ.get("XDG_CACHE_HOME") or pathlib.Path.home() / ".cache")
PASSES = CACHE / "ledpanel" / "clang-tidy"


def text_with_headers(command: list[str], directory: pathlib.Path) -> bytes:
    """Meson puts the options that name output files between -MD and the source file."""
    options = command[:command.index("-MD")]
    return subprocess.run([*options, "-E", "-frewrite-includes", command[-1]], cwd=directory,
                          stdout=subprocess.PIPE, check=True).stdout


class Linter:
    def __init__(self, build: pathlib.Path) -> None:
        self.build = build
        self.tidy = ["clang-tidy", "-p", str(build), "--quiet"]
        self.program = hashlib.sha256(pathlib.Path(shutil.which("clang-tidy") or "").read_bytes())
        self.commands: dict[pathlib.Path, list[str]] = {}
        for entry in json.loads((build / "compile_commands.json").read_text()):
            self.commands.setdefault((build / entry["file"]).resolve(), []).append(entry["command"])

    def record_of(self, file: pathlib.Path) -> pathlib.Path:
        digest = self.program.copy()
        digest.update(repr(self.tidy).encode())
        for directory in file.parents:
            if (directory / ".clang-tidy").exists():
                digest.update((directory / ".clang-tidy").read_bytes())
        for command in self.commands[file]:
            # The checkout's own path is in some macros, and differs between runs.
            digest.update(command.replace(os.getcwd(), "").encode())
            digest.update(text_with_headers(shlex.split(command), self.build))
        return PASSES / digest.hexdigest()

    def passes(self, name: str) -> bool:
        file = pathlib.Path(name).resolve()
        # For a file that the build does not compile, clang-tidy guesses the options.
        record = self.record_of(file) if file in self.commands else None
        if record and record.exists():
            return True
        result = subprocess.run([*self.tidy, name], stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, text=True)
        if result.returncode != 0:
            print(result.stdout, end="")
        elif record:
            record.touch()
        return result.returncode == 0


if __name__ == "__main__":
    PASSES.mkdir(parents=True, exist_ok=True)
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(Linter(pathlib.Path(sys.argv[1])).passes, sys.argv[2:]))
    sys.exit(not all(results))
