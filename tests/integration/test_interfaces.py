"""What programs depend on: the bus's members, the library's symbols and its header."""

import re
import xml.etree.ElementTree as ElementTree

import pytest

from support.harness import BUILD, NAME, SOURCE, run, section

HEADER = SOURCE / "libclient/ledpanel.h"
LIBRARY = BUILD / "libclient/libledpanel.so"
RELEASED = SOURCE / "tests/released"


def members(xml):
    """One line for each method, signal and property, with everything that a client can notice."""
    def describe(element):
        attributes = {"direction": "out", **element.attrib} if element.tag == "arg" else (
            element.attrib)
        words = [attributes[key] for key in ("name", "type", "access", "direction", "value")
                 if key in attributes]
        return " ".join(words + [f"({describe(child)})" for child in element])

    return {f"{interface.get('name')} {member.tag} {describe(member)}"
            for interface in ElementTree.fromstring(xml).iter("interface")
            if interface.get("name").startswith(NAME) for member in interface}


def published_members():
    return members((SOURCE / "systemd/org.ledpanel1.xml").read_text())


def test_the_introspection_file_matches_the_daemon(system):
    panel = system.start(section("aip1637"))
    live = set()
    for path in ("/org/ledpanel1", panel.path):
        live |= members(system.bus.get_object(NAME, path, introspect=False).Introspect(
            dbus_interface="org.freedesktop.DBus.Introspectable"))
    assert live == published_members()


def test_no_released_bus_member_is_gone_or_changed():
    assert set((RELEASED / "dbus.txt").read_text().splitlines()) == published_members()


def test_the_object_manager_lists_the_panels(system):
    system.start(section("aip1637") + section("aip1640", name="side-2", line=11))
    objects = system.bus.get_object(NAME, "/org/ledpanel1").GetManagedObjects(
        dbus_interface="org.freedesktop.DBus.ObjectManager")
    assert {path: interfaces[NAME + ".Panel"]["Name"] for path, interfaces in objects.items()
            if "/panel/" in path} == {"/org/ledpanel1/panel/front": "front",
                                      "/org/ledpanel1/panel/side_2": "side-2"}


def test_the_library_exports_its_header_and_nothing_else():
    symbols = run("nm", "-D", "--defined-only", LIBRARY).stdout.splitlines()
    exported = {line.split()[2].split("@")[0] for line in symbols if line.split()[1] != "A"}
    code = re.sub(r"/\*.*?\*/", "", HEADER.read_text(), flags=re.S)
    assert exported == set(re.findall(r"\b(ledpanel_\w+)\(", code))
    assert "[libledpanel.so.1]" in run("readelf", "-d", LIBRARY).stdout


def test_no_released_symbol_is_gone():
    symbols = run("nm", "-D", "--defined-only", LIBRARY).stdout.split()
    assert set((RELEASED / "symbols.txt").read_text().split()) <= set(symbols)


@pytest.mark.parametrize("compiler", [["cc", "-xc", "-std=c99"], ["c++", "-xc++", "-std=c++11"]],
                         ids=["c99", "c++"])
def test_the_header_is_pedantic(compiler):
    run(*compiler, "-fsyntax-only", "-Werror", "-Wall", "-Wextra", "-pedantic", HEADER)


def test_every_function_of_the_header_has_a_comment_of_its_own():
    text = HEADER.read_text()
    declared = re.findall(r"(.*)\n\w[\w *]*\b(ledpanel_\w+)\(", text)
    assert len(declared) > 40
    assert [name for before, name in declared if not before.endswith("*/")] == []
