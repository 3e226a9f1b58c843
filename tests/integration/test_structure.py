"""The layout that docs/architecture.md describes, checked on what the compiler made of it."""

import collections
import graphlib
import json
import pathlib
import re

import pytest

from support.harness import BUILD, SOURCE, run


@pytest.fixture(scope="module")
def uses():
    """For each source file of the product, the files whose symbols it needs."""
    owners, needs = {}, collections.defaultdict(set)
    sources = {unit["output"]: (BUILD / unit["file"]).resolve().relative_to(SOURCE)
               for unit in json.loads((BUILD / "compile_commands.json").read_text())
               if not unit["output"].startswith(("tests/", "docs/"))}
    for line in run("readelf", "-sW", *sources, cwd=BUILD).stdout.splitlines():
        words = line.split()
        if line.startswith("File: "):
            source = sources[words[1]]
        elif "GLOBAL" in words and "UND" in words:
            needs[source].add(words[-1])
        elif "GLOBAL" in words:
            owners[source.parts[0], words[-1]] = source
    return {source: {owners[key] for symbol in symbols
                     if (key := (source.parts[0], symbol)) in owners}
            for source, symbols in needs.items()}


def test_no_files_depend_on_each_other_in_a_circle(uses):
    assert pathlib.Path("daemon/panel/display.c") in uses[pathlib.Path("daemon/panel/requests.c")]
    graphlib.TopologicalSorter(uses).prepare()


def test_no_directories_depend_on_each_other_in_a_circle(uses):
    directories = collections.defaultdict(set)
    for source, others in uses.items():
        directories[source.parent] |= {other.parent for other in others} - {source.parent}
    assert pathlib.Path("cli/import") in directories[pathlib.Path("cli/setup")]
    assert pathlib.Path("daemon/wire") in directories[pathlib.Path("daemon/engine")]
    graphlib.TopologicalSorter(directories).prepare()


@pytest.mark.parametrize("program", ["daemon", "cli"])
def test_no_directories_include_each_others_headers_in_a_circle(program):
    directories = collections.defaultdict(set)
    for path in (SOURCE / program).rglob("*.[ch]"):
        own = path.relative_to(SOURCE / program).parent
        for header in re.findall(r'#include "(.*)"', path.read_text()):
            if (SOURCE / program / header).exists():
                directories[own] |= {pathlib.Path(header).parent} - {own}
    assert any(pathlib.Path("base") in others for others in directories.values())
    graphlib.TopologicalSorter(directories).prepare()


def test_only_main_knows_of_the_simulator(uses):
    def is_simulator(source):
        return source.parts[1] in ("sim", "simulate")
    assert {str(source) for source, others in uses.items()
            if not is_simulator(source) and any(map(is_simulator, others))} == {"daemon/main.c"}


def test_no_test_file_imports_another():
    assert [path.name for path in SOURCE.glob("tests/**/*.py")
            if re.search(r"^(from|import) test_", path.read_text(), re.M)] == []


def test_the_inside_of_a_panel_is_private():
    assert {path.parent.name for path in SOURCE.glob("daemon/**/*.[ch]")
            if '"panel/private.h"' in path.read_text()} == {"panel"}


def test_only_the_writer_makes_the_lines_of_a_configuration():
    line = re.compile(r'(append_string|xasprintf|xstrdup|fprintf|fputs)\([^;]*"'
                      r'(\[panel |#[ %]|(%s|[a-z.]+[%su]*) = [^"]*\\n)')
    assert {path.name for path in SOURCE.glob("cli/*/*.c")
            if path.parent.name in ("base", "identify", "import", "setup", "wiring")
            and line.search(path.read_text())} == {"writer.c"}


def test_the_threads_that_read_values_never_look_at_the_environment():
    """content/zone.c replaces it for a moment, on the main thread."""
    objects = list(BUILD.glob("daemon/libcore.a.p/sources_*.o"))
    symbols = run("readelf", "-sW", *objects).stdout.split()
    assert "reader_file" in symbols and not {"getenv", "secure_getenv", "environ"} & set(symbols)
