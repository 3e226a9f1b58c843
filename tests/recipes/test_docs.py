"""The code of the tutorial and the cookbook, as it is printed."""

import os
import re
import signal
import socket
import sys
import time
import wave

import pytest

from support.harness import LEDPANELCTL, SOURCE, eventually, run, section


def block(page, mark):
    text = (SOURCE / "docs" / page).read_text()
    return re.search(rf"^<!-- {mark} -->\n```\w+\n(.*?)^```", text, re.M | re.S)[1]


@pytest.fixture
def start_recipe(system):
    """A pipeline has children of its own, which end with it."""
    system.environment["LEDPANEL_BUS"] = "user"
    shells = []
    yield lambda mark: shells.append(
        system.spawn("sh", "-c", block("cookbook.md", mark), start_new_session=True))
    for shell in shells:
        os.killpg(shell.pid, signal.SIGKILL)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def test_what_mpd_is_playing(system, start_recipe):
    music, port = system.directory / "music", free_port()
    music.mkdir()
    with wave.open(str(music / "1234.wav"), "wb") as song:
        song.setparams((1, 1, 8000, 0, "NONE", ""))
        song.writeframes(bytes(8000 * 60))
    (system.directory / "mpd.conf").write_text(
        f'music_directory "{music}"\ndb_file "{system.directory}/db"\nbind_to_address "127.0.0.1"\n'
        f'port "{port}"\nzeroconf_enabled "no"\naudio_output {{\ntype "null"\nname "none"\n}}\n')
    system.environment.update(MPD_HOST="127.0.0.1", MPD_PORT=str(port))
    system.spawn("mpd", "--no-daemon", system.directory / "mpd.conf")
    panel = system.start(section("tm1637-clock"))

    def mpc(*words):
        return run("mpc", *words, env=system.environment, status=None).returncode == 0
    eventually(lambda: mpc("update", "--wait") and mpc("add", "1234.wav"))
    start_recipe("mpd")
    eventually(lambda: mpc("stop") and mpc("play") and not time.sleep(0.3)
               and panel.reads() == "1234")
    assert (panel["Text"], panel.layers()) == ("1234.wav", ["song"])


def test_the_messages_at_boot_and_shutdown(system):
    unit = system.directory / "panel-boot.service"
    unit.write_text(block("cookbook.md", "boot").replace("=ledpanelctl", f"={LEDPANELCTL}"))
    assert run("systemd-analyze", "verify", unit).stderr == ""
    on_stop = re.search("`(on-stop = .*?)`", (SOURCE / "docs/cookbook.md").read_text())[1]
    panel = system.start(section("tm1637-clock", on_stop))
    system.ctl(*re.search("ExecStart=(.*)", unit.read_text())[1].split()[1:])
    assert panel["ShownSegments"] == [0x7C, 0x5C, 0x5C, 0x78]


def test_messages_from_several_programs(system):
    system.environment["LEDPANEL_BUS"] = "user"
    changes = system.start(section("tm1637-clock")).listen("PropertiesChanged")
    run("bash", "-ec", block("cookbook.md", "notify") + "wait", env=system.environment)
    eventually(lambda: {"door", "backup done"} <= {new.get("Text") for _, new, _ in changes})


def test_setting_a_value_with_a_knob(system):
    system.environment["LEDPANEL_BUS"] = "user"
    panel = system.start(section("aip1721", "encoder.knob = sw2 sw3", "key.ok = key3/ks0"))
    recipe = system.spawn(sys.executable, "-c", block("cookbook.md", "knob"))
    eventually(lambda: panel["Text"] == "180°")
    panel.Turn("knob", 3, 10)
    eventually(lambda: panel.reads() == "___?" and panel["Text"] == "195°")
    system.ctl("sim", "tap", "ok")
    assert (recipe.stdout.read(), recipe.wait(), panel.reads()) == ("195\n", 0, "195?")


def test_the_tutorial_without_the_parts(system):
    night = block("tutorial.md", "night")
    (system.directory / "clock.conf").write_text(block("tutorial.md", "simulated"))
    look = "ledpanelctl --json status | grep -o '\"shown_segments\":[^]]*'\n"
    steps = "".join(line + look for line in block("tutorial.md", "show").splitlines(True))
    seen = run(LEDPANELCTL, "try", "clock.conf", "bash", "-e", cwd=system.directory,
               input=f"{steps}echo '{night}' >clock.conf; "
                     "ledpanelctl reload; ledpanelctl brightness",
               env=system.environment).stdout.split()
    masks = [line.split("[")[1] for line in seen[:4]]
    assert masks[:3] == ["118,121,56,63", "1,64,8,54", "0,0,102,91"]
    assert int(masks[3].split(",")[1]) >> 31 and seen[4] in ("0", "6")


@pytest.mark.parametrize("mark, seen", [("python", "12:34"), ("tm1637", "12:59")])
def test_the_python_of_the_manual(system, mark, seen):
    system.environment["LEDPANEL_BUS"] = "user"
    panel = system.start(section("tm1637-clock", line=23))
    run(sys.executable, "-c", block("programming.md", mark), env=system.environment)
    eventually(lambda: panel.reads() == seen)
