"""The actions of inputs, and the program that runs their commands."""

import os

import dbus.lowlevel
import pytest

from support.actions import hold, lines_until, start_runner
from support.harness import LEDPANEL_ACTIONS, NAME, eventually, run, section

HOLDS = section("tm1638-led-key", "long-press = 1s", "action.s1 = run plain",
                "action.s1.long = run long", "action.s1.2s = run longest",
                "action.s1.release = run release", "action.s2 = run other")


def actions_until_s2(panel, runs):
    hold(panel, "s2", lambda: ("s2",) in runs)
    return [action for action, in runs[:-1]]


def test_the_runner_ends_with_its_bus_so_that_systemd_starts_it_again(system):
    system.start(HOLDS)
    runner = start_runner(system)
    system.stop()
    system.stop_bus()
    assert runner.wait(30) == 1


def test_one_press_runs_one_action(system):
    panel = system.start(HOLDS)
    runs, keys = panel.listen("Run"), panel.listen("Key")
    hold(panel, "s1")
    hold(panel, "s1", lambda: any(key[1] == "long" for key in keys))
    hold(panel, "s1", lambda: ("s1.2s",) in runs)
    assert actions_until_s2(panel, runs) == ["s1", "s1.release", "s1.long", "s1.release",
                                             "s1.2s", "s1.release"]


@pytest.mark.parametrize("cause", ["fault", "reload"])
def test_what_the_user_did_not_do_runs_nothing(system, cause):
    panel = system.start(HOLDS)
    runs, keys = panel.listen("Run"), panel.listen("Key")
    panel.SetKey("s1", True)
    eventually(lambda: keys)
    if cause == "fault":
        panel.Inject("stuck-low", 0)
        eventually(lambda: panel["State"] == "offline")
        panel.Inject("mend", 0)
    else:
        system.reload(HOLDS + "brightness = 1\n")
    # The key is down when the scans begin again, and stays so for longer than the longest hold.
    eventually(lambda: [key[1] for key in keys].count("repeat") > 10)
    panel.SetKey("s1", False)
    eventually(lambda: not panel["Pressed"])
    assert actions_until_s2(panel, runs) == []


def test_switches_and_encoders_have_actions_too(system):
    panel = system.start(section(
        "aip1721", "switch.door = sw0", "encoder.knob = sw2 sw3", "page.open = manual text 0",
        "action.door.on = page open", "action.door.off = toggle",
        "action.knob.up = brightness  up", "action.knob.down = brightness down"))
    panel.Turn("knob", -3, 10)
    eventually(lambda: panel["Level"] == 4)
    panel.Turn("knob", 1, 10)
    eventually(lambda: panel["Level"] == 5)
    panel.SetSwitch("door", True)
    eventually(lambda: panel["Page"] == "open")
    panel.SetSwitch("door", False)
    eventually(lambda: not panel["DisplayOn"])


def test_taking_time_off_no_timer_starts_none(system):
    panel = system.start(section("tm1638-led-key", "action.s1 = timer add -1m"))
    panel.ShowText("1")
    hold(panel, "s1")
    assert panel["Text"] == "1"


def test_a_command_runs_as_written_with_the_event_and_follows_a_reload(system):
    config = section("tm1638-led-key", """action.s1.release = run echo "$LEDPANEL_PANEL  # ;" """
                     """$LEDPANEL_INPUT $LEDPANEL_EVENT; exit 3 # comment""")
    panel = system.start(config)
    for words in (["status"], ["reload"], ["doctor", system.config]):
        told = system.ctl(*words, status=None)
        assert "action.s1.release" in told.stdout + told.stderr
    runner = start_runner(system)
    eventually(lambda: "action.s1.release" not in panel["Warnings"])
    hold(panel, "s1")
    assert [runner.stdout.readline() for _ in range(3)][1:] == [
        "front  # ; s1 release\n", "action.s1.release of panel front failed with status 3\n"]
    system.reload(section("tm1638-led-key", "action.s2 = run echo new"))
    hold(panel, "s2")
    assert [runner.stdout.readline() for _ in range(2)][1] == "new\n"
    runner.terminate()
    assert runner.wait(30) == 0


def test_each_action_runs_one_command_at_a_time(system):
    panel = system.start(section(
        "tm1638-led-key", "action.s2 = run touch go",
        "action.s1 = run echo in >>trace; until [ -e go ]; do sleep 0.01; done; echo out >>trace"))
    start_runner(system)
    for key in ("s1", "s1", "s2"):
        hold(panel, key)
    trace = system.directory / "trace"
    eventually(lambda: trace.exists() and trace.read_text().count("out") == 2)
    assert trace.read_text().split() == ["in", "out", "in", "out"]


@pytest.mark.parametrize("edit, n_runs", [
    (lambda config: config, 4),
    (lambda config: config + "brightness = 1\n", 4),
    (lambda config: config.replace("echo ran", "echo  ran"), 1),
    (lambda config: config.replace("action.s1", "action.s3"), 1),
    (lambda config: config.replace("[panel front]", "[panel rear]"), 1),
    (lambda config: config + "typo\n", 1),
], ids=["same", "other-setting", "other-command", "deleted", "other-panel", "refused"])
def test_waiting_commands_outlast_a_reload_only_if_the_files_still_have_them(system, edit, n_runs):
    config = section("tm1638-led-key", "action.s2 = run echo end",
                     "action.s1 = run until [ -e go ]; do sleep 0.01; done; echo ran; exit 1")
    panel = system.start(config)
    runner = start_runner(system)
    for key in ("s1", "s1", "s1", "s1", "s2"):
        hold(panel, key)
    said = lines_until(runner, "end")
    system.reload(edit(config), status=None)
    if n_runs == 1:
        assert "(3 queued)" in lines_until(runner, "Dropping")[-1]
    else:
        hold(panel, "s2")
        said += lines_until(runner, "end")
    (system.directory / "go").touch()
    for _ in range(n_runs):
        said += lines_until(runner, "action.s1 of panel front failed")
    runner.terminate()
    said += runner.stdout.readlines()
    assert sum(line.startswith("Running action.s1") for line in said) == n_runs


def test_after_a_refused_reload_no_command_runs_until_a_good_one(system):
    config = section("tm1638-led-key", "action.s2 = run echo kept")
    panel = system.start(config + "action.s1 = run echo deleted\n")
    assert "'run' action" not in system.reload(config + "typo\n", status=1).stderr
    system.reload(config + "action.s1 = run echo deleted\n")
    runner = start_runner(system)
    eventually(lambda: not panel["Warnings"].get("action.s1"))
    assert "'run' actions are disabled" in system.reload(config + "typo\n", status=1).stderr
    eventually(lambda: "has rejected" in panel["Warnings"].get("action.s1", ""))
    hold(panel, "s1")
    system.reload(config)
    hold(panel, "s2")
    assert "deleted" not in "".join(lines_until(runner, "kept"))
    eventually(lambda: "action.s2" not in panel["Warnings"])


def test_a_forged_signal_runs_nothing(system):
    panel = system.start(section("tm1638-led-key", "action.s1 = run echo forged",
                                 "action.s2 = run echo real"))
    runner = start_runner(system)
    for destination in (None, NAME + ".Actions"):
        signal = dbus.lowlevel.SignalMessage(panel.path, NAME + ".Panel", "Run")
        if destination:
            signal.set_destination(destination)
        signal.append("s1")
        system.bus.send_message(signal)
    hold(panel, "s2")
    while (line := runner.stdout.readline()) != "real\n":
        assert line and "forged" not in line


@pytest.mark.skipif(os.geteuid() != 0, reason="only root's files are vetted")
@pytest.mark.parametrize("spoil", [
    "chmod g+w etc/main.conf", "chown 1 etc/main.conf", "chmod o+w etc", "chown 1 etc",
    "chmod o+w etc/main.conf.d", "chown -h 1 etc/main.conf.d/link.conf", "chmod o+w far",
    "chmod o+w etc/ledpanel/modules/mine.conf",
])
def test_root_takes_commands_only_from_files_that_are_its_alone(system, spoil):
    run("sh", "-ec", """umask 022; mkdir -p etc/main.conf.d etc/ledpanel/modules far
        printf '[panel a]\\nmodule = mine\\nclk = A\\ndio = B\\n' >etc/main.conf
        echo 'chip = tm1637' >etc/ledpanel/modules/mine.conf
        touch far/file; ln -s ../../far/file etc/main.conf.d/link.conf; chmod 1777 .""",
        cwd=system.directory)
    system.config = system.directory / "etc/main.conf"
    start_runner(system).kill()
    run("sh", "-ec", spoil, cwd=system.directory)
    assert "its commands are not run" in run(
        LEDPANEL_ACTIONS, "--user", "-c", system.config, env=system.environment, status=78).stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root's files are vetted")
def test_root_takes_commands_from_drop_ins_when_there_is_no_main_file(system):
    etc = system.directory / "etc"
    for directory in (etc, etc / "ledpaneld.conf.d"):
        directory.mkdir(0o755)
    (etc / "ledpaneld.conf.d/front.conf").touch(0o644)
    (etc / "ledpaneld.conf.d/front.conf").write_text(HOLDS)
    runner = system.spawn("unshare", "--mount", "sh", "-ec",
                          'mount --bind "$0" /etc; exec "$1" --user', etc, LEDPANEL_ACTIONS)
    eventually(lambda: runner.poll() or system.bus.name_has_owner(NAME + ".Actions"))
    assert runner.poll() is None


def test_the_runner_refuses_a_link_that_leads_to_itself(system):
    system.config.symlink_to(system.config.name)
    assert "link" in run(LEDPANEL_ACTIONS, "--user", "-c", system.config, status=78,
                         env=system.environment).stderr


def test_the_runner_reads_the_files_again_with_a_daemon_that_restarts(system):
    system.start(section("tm1638-led-key", "action.s1 = run echo old"))
    runner = start_runner(system)
    system.stop()
    panel = system.start(section("tm1638-led-key", "action.s1 = run echo new"))
    eventually(lambda: panel["Wire"]["frames"] > 10)
    hold(panel, "s1")
    assert lines_until(runner, "Running")[-1].endswith("echo new\n")
    assert "another ledpanel-actions" in run(LEDPANEL_ACTIONS, "--user", "--config", system.config,
                                             env=system.environment, status=1).stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root is so careful")
def test_a_dry_run_takes_any_file(system):
    system.start(section("tm1638-led-key", "action.s1 = run true"))
    system.config.chmod(0o666)
    assert start_runner(system, "--dry-run").poll() is None


def test_a_command_starts_as_from_a_shell_and_does_not_hold_up_the_runners_end(system, manager):
    panel = system.start(section(
        "tm1638-led-key",
        "action.s2 = run until [ -e go ] || [ ! -e log ]; do sleep 0.01; done; false",
        "action.s3 = run ledpanelctl text 3; while [ -e log ]; do sleep 0.1; done",
        "action.s1 = run exec grep -h SigBlk - /proc/self/status"))
    runner = start_runner(system)
    eventually(lambda: manager.recv(999) == b"READY=1")
    for key in ("s1", "s2", "s3"):
        hold(panel, key)
    assert int(lines_until(runner, "SigBlk")[-1].split()[1], 16) == 0
    eventually(lambda: panel["Text"] == "3")
    (system.directory / "go").touch()
    lines_until(runner, "action.s2 of panel front failed")
    runner.terminate()
    assert runner.wait(30) == 0
