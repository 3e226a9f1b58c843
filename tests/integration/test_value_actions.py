"""The commands of action.VALUE.changed, and what clients see of choices."""

from support.actions import lines_until, start_runner
from support.bus import try_section
from support.harness import eventually, fails, section

SAY = 'run echo "=$LEDPANEL_INPUT $LEDPANEL_EVENT ${LEDPANEL_VALUE-unset}"'
VOLUME = section("tm1637-clock", "value.n = client start 30 scale 0.5 range -50 50",
                 f"action.n.changed = {SAY}")


def said(runner):
    return lines_until(runner, "=")[-1].strip()


def test_the_command_runs_once_at_boot_even_if_its_runner_starts_later(system, state):
    system.start(VOLUME)
    runner = start_runner(system)
    assert said(runner) == "=n changed 15"
    system.reload(VOLUME + "brightness = 1\n")
    system.restart()
    system.ctl("set", "n", "-7")
    assert said(runner) == "=n changed -3.5"
    system.stop()
    state.unlink()
    system.start()
    assert said(runner) == "=n changed 15"


def test_a_slow_command_runs_once_more_for_the_last_value(system):
    panel = system.start(VOLUME.replace('}"', '}"; until [ -e go ]; do sleep 0.05; done'))
    values = panel.listen("RunWithValue")
    runner = start_runner(system)
    assert said(runner) == "=n changed 15"
    for number in (2, 4, 6):
        panel.SetValue("n", str(number))
        eventually(lambda: ("n.changed", str(number // 2)) in values)
    # The runner reads its signals in order, so it has the last value once it answers this.
    system.bus.call_blocking("org.ledpanel1.Actions", "/", "org.freedesktop.DBus.Peer", "Ping", "",
                             [])
    (system.directory / "go").touch()
    assert said(runner) == "=n changed 3"
    panel.SetValue("n", "8")
    assert said(runner) == "=n changed 4"


def test_a_trial_does_not_run_the_command_with_its_own_value(system):
    panel = system.start(VOLUME)
    runner = start_runner(system)
    assert said(runner) == "=n changed 15"
    panel.SetValue("n", "2")
    assert said(runner) == "=n changed 1"
    for text in (VOLUME, ""):
        try_section(system.bus, text)
        panel.SetValue("n", "4" if text else "6")
    assert said(runner) == "=n changed 3"


def test_an_edited_command_and_a_restarted_runner_get_the_current_value(system):
    system.start(VOLUME)
    runner = start_runner(system)
    assert said(runner) == "=n changed 15"
    system.reload(VOLUME.replace("=$", "=new $"))
    assert said(runner) == "=new n changed 15"
    runner.terminate()
    eventually(lambda: not system.bus.name_has_owner("org.ledpanel1.Actions"))
    assert said(start_runner(system)) == "=new n changed 15"


def test_free_text_never_reaches_a_command(system):
    system.environment["LEDPANEL_VALUE"] = "inherited"
    free = section("tm1637-clock", "value.n = client", f"action.n.changed = {SAY}")
    panel = system.start(free)
    runner = start_runner(system)
    assert said(runner) == "=n changed unset"
    panel.SetValue("n", "; reboot")
    assert said(runner) == "=n changed unset"


def test_the_runner_checks_the_value_against_its_own_configuration(system):
    panel = system.start(VOLUME.replace("start 30 scale 0.5 range -50 50", "choices a;b, 7"))
    system.config.write_text(VOLUME)
    runner = start_runner(system, "--dry-run")
    assert lines_until(runner, "Not running action.n.changed of panel front")
    panel.SetValue("n", "7")
    assert lines_until(runner, "action.n.changed would run with LEDPANEL_VALUE=7: echo")
    assert "can trigger the command of action.n.changed" in system.ctl(
        "doctor", system.config, status=None).stdout.replace("\n     ", "")


def test_clients_see_the_choices_and_cannot_set_anything_else(system):
    panel = system.start(section("tm1637-clock", 'value.in = client choices "CD, Line In"',
                                 "value.n = client", "value.on = client choices no, yes"))
    assert system.status()["choices"] == {"in": ["CD", "Line In"], "on": ["no", "yes"]}
    assert system.completions("set", "in", "") == ["CD", "Line In"]
    assert "'DC' is not CD or Line In" in system.ctl("set", "in", "DC", status=2).stderr
    with fails("InvalidArgument", "a whole number of steps"):
        panel.AddToValue("in", 0.5)
    assert panel["Values"]["in"] == "CD"
    system.ctl("set", "in", "line", "in")
    assert panel["Values"]["in"] == "Line In"
