"""try, and what doctor can find without real lines."""

import json
import os
import pathlib
import pty
import select
import signal
import subprocess
import sys

import dbus
import pytest

from support.harness import LEDPANELCTL, NAME, PATIENCE, eventually, run, section

ACTION = section("tm1638-led-key", "action.s1 = run touch ran")


def processes_marked(mark):
    def has_mark(path):
        try:
            return mark.encode() in (path / "environ").read_bytes()
        except OSError:
            return False
    return [path for path in pathlib.Path("/proc").glob("[0-9]*") if has_mark(path)]


def test_a_command_gets_its_words_both_buses_and_its_status(system):
    system.config.write_text(section("aip1637"))
    script = 'echo "$@"; ledpanelctl --system text 12; ledpanelctl --user --json status; exit 7'
    words, status = run(LEDPANELCTL, "try", system.config, "sh", "-c", script, "sh", "--json",
                        "--help", "--", "-for", status=7).stdout.splitlines()
    assert words == "--json --help -- -for"
    assert json.loads(status)["shown_segments"] == [0x06, 0x5B, 0, 0]


def test_a_shell_is_told_how_to_watch_from_a_second_terminal(system):
    system.config.write_text(section("aip1640"))
    screen, terminal = pty.openpty()
    client = system.spawn_ctl("try", system.config, "head", "-n1", stderr=terminal)
    with open(screen, newline="\n") as screen, open(terminal):
        assert "simulated until 'head' ends" in screen.readline()
        command = eventually(lambda: "watch\r" in (line := screen.readline()) and line)
        assert "simulated aip1640" in run("sh", "-c", command.strip() + " --once").stdout
        assert client.communicate("end\n", 30)[0] == "end\n"
    assert system.ctl("try", system.config, "true").stderr == ""


def test_errors_are_told(system):
    system.config.write_text(section("aip1637", "digits = 9"))
    told = system.ctl("try", system.config, "true", status=1).stderr
    assert "conf:5: digits" in told and "dbus-daemon" not in told
    assert "No such file" in system.ctl("try", "/none", status=1).stderr
    system.config.write_text(section("aip1637"))
    assert "cannot run nonesuch" in system.ctl("try", system.config, "nonesuch", status=127).stderr


@pytest.mark.parametrize("end", [None, signal.SIGINT, signal.SIGTERM, signal.SIGHUP,
                                 signal.SIGKILL])
def test_nothing_is_left_behind(system, end):
    system.config.write_text(section("aip1637"))
    scratch = system.directory / "scratch"
    scratch.mkdir()
    system.environment.update(TMPDIR=str(scratch), XDG_RUNTIME_DIR=str(scratch))
    stray = "" if end == signal.SIGKILL else "setsid sleep 600 >/dev/null &"
    client = system.spawn_ctl("try", system.config, "sh", "-c", f"{stray} echo up; read line")
    assert client.stdout.readline() == "up\n"
    assert len(processes_marked(str(scratch))) >= 5
    if end:
        client.send_signal(end)
    else:
        print(file=client.stdin, flush=True)
    assert client.wait(30) == (-9 if end == signal.SIGKILL else 128 + end if end else 0)
    if end == signal.SIGKILL:
        eventually(lambda: not processes_marked(str(scratch)))
    assert processes_marked(str(scratch)) == [] and list(scratch.iterdir()) == []


def test_a_daemon_that_does_not_end_keeps_its_bus_until_it_is_killed(system):
    system.config.write_text(section("aip1637"))
    client = system.spawn_ctl("try", system.config, "sh", "-c",
                              "echo $DBUS_SESSION_BUS_ADDRESS; read line")
    bus = system.connect(client.stdout.readline().strip())
    daemon, broker = (bus.call_blocking(dbus.BUS_DAEMON_NAME, dbus.BUS_DAEMON_PATH,
                                        dbus.BUS_DAEMON_IFACE, "GetConnectionUnixProcessID", "s",
                                        [name]) for name in (NAME, dbus.BUS_DAEMON_NAME))
    with open(os.pidfd_open(daemon)) as daemon_end, open(os.pidfd_open(broker)) as broker_end:
        os.kill(daemon, signal.SIGSTOP)
        print(file=client.stdin, flush=True)
        assert select.select([broker_end], [], [], PATIENCE)[0]
        assert select.select([daemon_end], [], [], 0)[0]
    assert client.wait(PATIENCE) == 0


@pytest.mark.parametrize("options", [[], ["--run-actions"]])
def test_a_command_of_an_action_is_printed_and_run_only_if_asked(system, options):
    system.config.write_text(ACTION)
    client = system.spawn_ctl("try", system.config, *options, "sh", "-c",
                              "ledpanelctl sim tap s1; read line", stderr=subprocess.PIPE,
                              cwd=system.directory)
    assert client.stderr.readline().endswith(": touch ran\n")
    if options:
        eventually((system.directory / "ran").exists)
    client.communicate("\n")
    assert (system.directory / "ran").exists() == bool(options)


def test_try_passes_the_panel_on_and_names_a_missing_bus(system):
    system.config.write_text(section("aip1637") + section("aip1640", name="b", line=5))
    assert "aip1640" in system.ctl("try", system.config, "-p", "b", "ledpanelctl", "status").stdout
    system.environment["PATH"] = str(system.directory)
    assert "needs the package dbus-daemon" in system.ctl("try", system.config, status=1).stderr


def test_try_ends_only_what_it_started(system):
    system.config.write_text(section("aip1637"))
    shell = system.spawn("bash", "-c", f"exec 3<&0; cat <&3 & exec ledpanelctl try {system.config} "
                         "ledpanelctl list </dev/null > >(sleep 0.2; sort)")
    assert shell.wait(30) == 0
    assert "front" in shell.communicate("still here\n")[0].replace("still here", "", 1)
    shell = system.spawn("bash", "-c", f"cat <&0 & exec ledpanelctl try {system.config} true")
    assert shell.wait(30) == 0 and shell.communicate("still here\n")[0] == "still here\n"


def test_try_reads_the_drop_ins_beside_a_link(system):
    system.config.write_text(section("aip1637"))
    (system.directory / "link.conf").symlink_to(system.config)
    (system.directory / "link.conf.d").mkdir()
    (system.directory / "link.conf.d/a.conf").write_text(section("aip1640", name="side", line=5))
    assert "side" in system.ctl("try", "link.conf", "sh", "-c", "cd /; ledpanelctl reload; "
                                "ledpanelctl list", cwd=system.directory).stdout
    with system.config.open() as file:
        assert "front" in system.ctl("try", "/dev/stdin", "ledpanelctl", "list", stdin=file).stdout


def test_try_goes_on_under_nohup(system):
    system.config.write_text(section("aip1637"))
    client = system.spawn("nohup", LEDPANELCTL, "try", system.config, "sh", "-c",
                          "echo up; read line; ledpanelctl list", start_new_session=True)
    assert client.stdout.readline() == "up\n"
    os.killpg(client.pid, signal.SIGHUP)
    assert "front" in client.communicate("\n")[0] and client.returncode == 0


def test_try_neither_reads_nor_writes_the_state_of_the_real_service(system, state):
    system.start(section("aip1637")).ShowText("real")
    system.stop()
    before = state.read_text()
    assert "real" not in system.ctl("try", system.config, "sh", "-c",
                                    "ledpanelctl status; ledpanelctl text 1").stdout
    assert state.read_text() == before


def test_a_command_that_a_signal_ends_gives_the_shells_status(system):
    system.config.write_text(section("aip1637"))
    system.ctl("try", system.config, "sh", "-c", "kill -TERM $$", status=128 + signal.SIGTERM,
               preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))


def test_a_command_finds_the_file_and_not_the_callers_service_manager(system):
    system.config.write_text(section("aip1637"))
    system.environment["NOTIFY_SOCKET"] = str(system.directory / "notify")
    lines = system.ctl("try", system.config, "env").stdout.splitlines()
    assert f"LEDPANEL_CONFIG={system.config}" in lines and "NOTIFY_SOCKET" not in str(lines)


TRAPS = """import signal, sys
signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
print("up", flush=True)
print(signal.sigwait({signal.SIGHUP, signal.SIGINT, signal.SIGTERM}).name, flush=True)
sys.stdin.readline()
"""


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGKILL])
def test_a_command_is_hung_up_on_as_a_shell_ignores_other_signals(system, end):
    system.config.write_text(section("aip1637"))
    client = system.spawn_ctl("try", system.config, sys.executable, "-c", TRAPS)
    assert client.stdout.readline() == "up\n"
    client.send_signal(end)
    assert client.stdout.readline() == "SIGHUP\n"


def test_ctrl_c_is_for_the_command_and_leaves_the_panel(system):
    system.config.write_text(section("aip1637"))
    keyboard, terminal = pty.openpty()
    with open(keyboard, "wb", 0) as keyboard, open(terminal) as terminal:
        client = system.spawn("setsid", "-c", LEDPANELCTL, "try", system.config, sys.executable,
                              "-c", TRAPS + "import os; os.execlp('ledpanelctl', 'ctl', 'list')",
                              stdin=terminal)
        assert client.stdout.readline() == "up\n"
        keyboard.write(b"\x03")
        assert client.stdout.readline() == "SIGINT\n"
        keyboard.write(b"\n")
        assert "front" in client.stdout.read() and client.wait() == 0


def findings(system, *words, status=1):
    report = json.loads(system.ctl("doctor", "--json", *words, status=status).stdout)
    assert all(item["remedy"] for item in report["findings"] if item["level"] in ("fault",
                                                                                  "warning"))
    return {(item["level"], item["check"]): item["text"] for item in report["findings"]}


def test_doctor_works_without_a_daemon(system):
    system.config.write_text(section("aip1637", "digits = 9"))
    found = findings(system, system.config)
    assert "conf:5: digits" in found["fault", "configuration"] and ("fault", "service") in found
    system.config.write_text("")
    assert "does not define any panel" in findings(system, system.config)["fault", "configuration"]


def test_doctor_knows_each_panels_state(system):
    system.environment["LEDPANEL_CONFIG"] = str(system.config)
    config = section("aip1637", "idle = clock", "key.a = k1/ks1 KEY_SLEEP")
    panel = system.start(config, "--no-uinput")
    assert "sends KEY_SLEEP" in findings(system, status=0)["warning", "logind"]
    panel["Enabled"] = False
    assert "the display is off" in findings(system, status=0)["warning", "panel"]
    system.config.write_text(config + "brightness = 1\n")
    panel.Inject("unplug", 0)
    eventually(lambda: panel["Problem"])
    found = findings(system)
    assert "does not respond" in found["fault", "panel"] and ("fault", "reload") in found
    system.reload(config + section("aip1640", name="gone", line=11))
    system.config.write_text(config)
    assert "2 faults were found" in system.ctl("doctor", status=1).stdout


def test_the_configuration_may_come_through_a_pipe():
    script = "ledpanelctl reload && ledpanelctl --json status"
    said = run(LEDPANELCTL, "try", "/dev/stdin", "sh", "-c", script, input=section("aip1637"))
    assert json.loads(said.stdout)["chip"] == "aip1637"
    said = run(LEDPANELCTL, "try", "/dev/stdin", "true", input="[panel a]\nchip = x\n", status=1)
    assert "/dev/stdin:2: " in said.stderr and "/proc" not in said.stderr
