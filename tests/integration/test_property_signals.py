"""PropertiesChanged gives a client the same state as reading the properties does."""

from support.actions import start_runner
from support.harness import PROPERTIES, eventually, section

SIGNALLED = ["State", "Problem", "Brightness", "Enabled", "Indicators", "Pwms", "Text", "Segments",
             "Lit", "Page", "Warnings", "Conditions", "Pressed", "Switches"]


def test_each_change_is_signalled(system):
    panel = system.start(section(
        "aip1721", "digits = 2", "key.ok = key0/ks0", "switch.door = sw0", "pwm.lamp = pwm3",
        "indicator.fan = com0/seg11", "value.v = client", "condition.c = v",
        "page.a = manual text a", "action.ok = run true"))
    eventually(lambda: panel["Wire"]["frames"] > 3)
    signals = panel.listen("PropertiesChanged")

    def ask():
        everything = panel.call(PROPERTIES, "GetAll", "s", "")
        return {name: everything[name] for name in SIGNALLED}

    def heard():
        return {name: value for _, changed, _ in signals for name, value in changed.items()}

    known = ask()
    for step, name in [
        (lambda: panel.SetPwm("lamp", 9), "Pwms"), (panel.Toggle, "Enabled"),
        (panel.Toggle, "Enabled"), (lambda: panel.StepBrightness(-1), "Brightness"),
        (lambda: panel.SetIndicator("fan", "on"), "Lit"), (lambda: panel.ShowText("1"), "Text"),
        (lambda: panel.ShowPage("a", timeout_ms=600000), "Page"),
        (lambda: panel.SetValue("v", "1"), "Conditions"),
        (lambda: panel.SetKey("ok", True), "Pressed"),
        (lambda: panel.SetSwitch("door", True), "Switches"),
        (lambda: start_runner(system), "Warnings"),
        (lambda: system.children[-1].kill(), "Warnings"),
        (lambda: panel.Inject("unplug", 0), "Problem"),
    ]:
        signals.clear()
        step()
        eventually(lambda: (now := ask())[name] != known[name]
                   and now.items() <= {**known, **heard()}.items())
        assert name == "Pwms" or "Pwms" not in heard()
        known = ask()


def test_frames_are_not_signalled_once_the_last_watcher_has_said_so(system):
    panel = system.start(section("aip1637") + section("aip1637", name="b", line=5))
    other = system.panel("b")
    for each in (panel, other):
        each.Watch()
    panel.Unwatch()
    still, moving = panel.listen("PropertiesChanged"), other.listen("PropertiesChanged")
    for each in (panel, other):
        each.ShowSpinner(frame_ms=30)
    eventually(lambda: len(moving) > 6)
    assert len(still) <= 2


def test_an_expired_value_and_an_indicator_that_follows_a_file_are_signalled(system):
    (flag := system.directory / "flag").write_text("0")
    panel = system.start(section(
        "aip1637", "digits = 2", "value.v = client max-age 1s",
        f"indicator.a = grid5/seg1 file:{flag}=1", "indicator.b = grid5/seg2 blink"))
    signals = panel.listen("PropertiesChanged")
    panel.SetValue("v", "1")
    eventually(lambda: sum("Values" in invalid for _, _, invalid in signals) == 2)
    assert panel["Values"]["v"] == ""
    flag.write_text("1")
    eventually(lambda: any("a" in changed.get("Lit", []) for _, changed, _ in signals))
    assert len(signals) <= 4
