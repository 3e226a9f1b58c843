"""The manual says what the programs do: its messages, names and links are checked here."""

import dataclasses
import inspect
import re

import pytest

from support.harness import BUILD, LEDPANELD, SOURCE, needs_plain_library

PAGES = [SOURCE / "README.md", SOURCE / "CONTRIBUTING.md", *sorted(SOURCE.glob("docs/*.md"))]


def test_the_programs_have_every_message_that_the_troubleshooting_page_quotes():
    programs = b"".join(path.read_bytes() for path in (LEDPANELD, BUILD / "cli/ledpanelctl"))
    quotes = re.findall(r'"(.+?)"', (SOURCE / "docs/troubleshooting.md").read_text())
    assert len(quotes) > 10
    assert [quote for quote in quotes if quote.replace("…", "%s").encode() not in programs] == []


def test_every_verb_that_the_manual_has_one_type_exists():
    verbs = set(re.findall(r'^    {"([\w-]+)"', (SOURCE / "cli/usage/table.c").read_text(), re.M))
    typed = {verb for page in PAGES for verb in re.findall(
        r"(?:^|`|sudo |\| )ledpanelctl (?:-p \S+ )?([a-z][\w-]*)", page.read_text(), re.M)}
    assert len(typed) > 15 and typed - verbs == set()


def python_members(kind):
    names = {name for name in vars(kind) if not name.startswith("_")}
    if dataclasses.is_dataclass(kind) or issubclass(kind, dict):
        names |= set(kind.__annotations__)
    return names


def as_in_the_reference(name, function):
    """The call without its annotations and options, such as `clear(layer="default")`."""
    parameters = [each.replace(annotation=each.empty)
                  for each in inspect.signature(function).parameters.values()
                  if each.name != "self" and each.kind != each.VAR_KEYWORD]
    return f"`{name}{inspect.Signature(parameters)}`".replace("'", '"')


@needs_plain_library
def test_the_python_reference_has_every_public_name_and_signature(python_package, monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    import ledpanel

    page, wanted = (SOURCE / "docs/python.md").read_text(), []
    for name in ledpanel.__all__:
        thing = getattr(ledpanel, name)
        if inspect.isfunction(thing):
            wanted.append(as_in_the_reference(name, thing))
        elif f"## {name}\n" not in page:
            wanted.append(f"`{name}`")
        for member in python_members(thing) if inspect.isclass(thing) else []:
            is_method = inspect.isfunction(value := vars(thing).get(member))
            wanted.append(as_in_the_reference(member, value) if is_method else f"`{member}`")
    assert len(wanted) > 100
    assert [text for text in wanted if text not in page] == []


def test_the_manual_of_the_bus_has_every_option_of_a_layer():
    table = (SOURCE / "daemon/store/records.c").read_text()
    rows = re.findall(r'^    {\w+\("([\w-]+)".*\), [~A-Z].*?(?:"(.*)".*)?},$', table, re.M)
    manual = (SOURCE / "docs/man/org.ledpanel1.5.scd").read_text()
    assert len(rows) > 15
    assert [name for field, option in rows if f"*{(name := option or field)}*" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            assert anchor in [re.sub(r"[^a-z0-9 -]", "", heading.lower()).replace(" ", "-")
                              for heading in re.findall(r"^#+ (.*)", path.read_text(), re.M)]


def test_every_path_that_contributors_are_sent_to_exists():
    pages = "".join((SOURCE / name).read_text() for name in (
        "CONTRIBUTING.md", "docs/architecture.md", "docs/adding-a-chip.md", "docs/testing.md",
        "docs/faults.md"))
    paths = re.findall(r"`((?:daemon|cli|libclient|common|tests|config|scripts)/[\w./-]+)`", pages)
    assert [path for path in paths if not (SOURCE / path).exists()] == []
    assert {f"daemon/{path.name}" for path in SOURCE.glob("daemon/*/")
            if path.is_dir()} <= set(paths)
