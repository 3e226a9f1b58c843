"""The examples of the manual, and the demo."""

import os
import re
import sys

from support.harness import BUILD, LEDPANELD, SOURCE, eventually, needs_plain_library, run, section

EXAMPLES = SOURCE / "docs/examples"
KEYS = section("tm1637-clock", "key.up = k1/ks1", "key.down = k1/ks2", "long-press = off",
               "repeat = off")


def count_with(system, *command):
    panel = system.start(KEYS)
    example = system.spawn_listener(*command, "--user")
    eventually(lambda: panel.reads() == "___0")
    for key, seen in [("up", "___1"), ("down", "___0"), ("down", "__-1")]:
        panel.SetKey(key, True)
        eventually(lambda: panel.reads() == seen)
        panel.SetKey(key, False)
        eventually(lambda: not panel["Pressed"])
    example.kill()
    eventually(lambda: panel.reads() == "____")


def test_the_counter_in_c(system):
    count_with(system, BUILD / "docs/counter")


@needs_plain_library
def test_the_counter_in_python(system):
    system.environment["LEDPANEL_BUS"] = "user"
    count_with(system, sys.executable, EXAMPLES / "counter.py")


def test_the_egg_timer_in_shell(system):
    panel = system.start(KEYS)
    example = system.spawn_listener(EXAMPLES / "egg-timer.sh", "1s", "--user")
    for text, key in [("EGG", "up"), ("donE", "down")]:
        eventually(lambda: panel["Text"] == text)
        # The script shows its text before it listens, so the first tap may come too early.
        eventually(lambda: system.ctl("sim", "tap", key) and panel["Text"] != text)
    assert example.wait(30) == 0
    assert panel["Layers"] == []


def test_the_demo_plays_its_tour_without_a_terminal():
    tour = run(SOURCE / "scripts/demo", env={**os.environ, "LEDPANEL_BUILD": str(BUILD)}).stdout
    for chip in ("aip1637", "gn1637", "aip1640", "aip1623", "aip1721"):
        assert f"simulated {chip}" in tour
    assert "up press" in tour and "No datasheet rule was broken" in tour


def test_every_configuration_in_the_docs_is_valid(system):
    pages = "".join(page.read_text() for page in [SOURCE / "README.md", *SOURCE.glob("docs/*.md")])
    blocks = re.findall(r"^(\[panel .*?)^(?:```|END)$", pages, re.M | re.S)
    assert len(blocks) >= 6
    for block in blocks:
        system.config.write_text(block)
        run(LEDPANELD, "--check", "--config", system.config)
