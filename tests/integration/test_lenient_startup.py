"""Lines that an earlier release accepted, or that an upgrade broke, do not leave a panel dark."""

import pytest

from support.harness import LEDPANELCTL, LEDPANELD, LEDPANEL_ACTIONS, NAME, eventually, run, section

BASE = section("tm1637-clock", "value.a = client start on", "value.b = client start on",
               "page.idle = 1h text 1")


def check(system, status):
    return run(LEDPANELD, "--check", "--config", system.config, status=status).stderr


@pytest.mark.parametrize("tests, said", [
    ("a = on && b = on", "write 'and'"), ("a != on&&b = on", "write 'and'"),
    ('"a != x && b = on"', "write 'and'"), ("a != on || b = on", "joined only with 'and'"),
    ("not a = off && b = on", "write 'and'"), ("a != " + "x" * 255, "at most 254 bytes")])
def test_a_condition_that_was_misread_is_refused_but_only_disabled_at_startup(system, tests, said):
    panel = system.start(BASE + f"condition.c = {tests}\npage.c = while c text 2\n")
    status = system.status()
    assert panel.reads() == "1___" and said in status["warnings"]["condition.c"]
    assert "has an error" in status["hidden_pages"]["c"] and "stays off" in system.log()
    assert said in check(system, 1) and said in system.ctl("reload", status=1).stderr
    system.spawn(LEDPANEL_ACTIONS, "--user", "--dry-run", "--config", system.config)
    eventually(lambda: system.bus.name_has_owner(NAME + ".Actions"))


def test_a_disabled_condition_does_not_come_back_on_from_saved_state(system, state):
    panel = system.start(BASE + "condition.c = a != 'on && b'\npage.c = while c text 2\n")
    assert panel.reads() == "2___" and check(system, 0) == ""
    system.stop()
    assert system.start(system.config.read_text().replace("'", "")).reads() == "1___"


@pytest.mark.parametrize("joint", ["&", ",", ""])
def test_a_text_that_looks_like_another_test_keeps_its_meaning_with_a_warning(system, joint):
    system.config.write_text(BASE + f"condition.c = a = on {joint} b = on")
    assert "a is compared with the whole text 'on " in check(system, 0)


def test_a_missing_zone_names_its_package_and_falls_back_at_startup(system):
    panel = system.start(section("tm1637-clock", "idle = clock %z", "zone = US/Nowhere"))
    assert panel["Text"] == "+0000" and "tzdata-legacy" in panel["Warnings"]["zone"]
    assert "tzdata-legacy" in check(system, 1)
    assert "tzdata-legacy" in system.ctl("reload", status=1).stderr
    assert "tzdata-legacy" in run(LEDPANELCTL, "try", system.config, "true", status=1).stderr
