"""The inside of the virtual machine: its users, its service and the chip models."""

import json
import pathlib
import pty
import re
import subprocess
import time

import pytest

MODELS = pathlib.Path("/sys/kernel/debug/ledpanel")
CONFIG = pathlib.Path("/etc/ledpaneld.conf")
MEMBER = "builder"
STRANGER = "nobody"

# The x86 guests have the same kernel. They differ in libgpiod, the D-Bus broker and systemd.
in_one_guest = pytest.mark.skipif(
    not pathlib.Path("/etc/debian_version").read_text().startswith("12"),
    reason="this depends only on the kernel, so the Debian 12 guest tests it")

# The wiring is that of module/gpio-chip.c, in each of the ways to name a line.
# No input code is one that logind acts on, such as KEY_POWER or SW_LID.
FIVE_CHIPS = """
[panel aip1637]
chip = aip1637
clk = GPIO23
dio = GPIO24
key.play = k2/ks3 KEY_PLAY
repeat = off
long-press = off
idle = clock
digits = 4
indicator.net = grid5/seg1 link:panel*
indicator.disk = grid5/seg2 block:loop7?

[panel gn1637]
chip = gn1637
clk = test-soc:23
dio = test-soc:25
key.a = k1/ks8
on-stop = keep

[panel aip1640]
chip = aip1640
clk = GPIO5
dio = GPIO6
on-stop = text 0123

[panel aip1623]
chip = aip1623
clk = GPIO17
din = GPIO27
stb = GPIO22
dout = GPIO4
key.a = k3/ks10

[panel aip1721]
chip = aip1721
clk = GPIO10
dio = GPIO9
stb = test-expander:0
key.a = key3/ks5
pwm.lamp = pwm3
switch.jack = sw0 SW_HEADPHONE_INSERT
encoder.knob = sw2 sw3 1 REL_DIAL
"""

CLOCK = """
[panel front]
module = tm1637-clock
clk = GPIO23
dio = GPIO24
"""


def as_user(user, *command):
    return ["setpriv", f"--reuid={user}", "--regid=nogroup", "--init-groups", *map(str, command)]


def run(*command, status=0, **arguments):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            timeout=600, **arguments)
    assert status is None or result.returncode == status, result.stdout
    return result.stdout


def spawn(user, *command):
    return subprocess.Popen(as_user(user, *command), stdout=subprocess.PIPE, text=True)


def ctl(*words, user=MEMBER, **arguments):
    return run(*as_user(user, "ledpanelctl", *words), **arguments)


def status(panel):
    return json.loads(ctl("-p", panel, "--json", "status"))


def eventually(condition):
    deadline = time.monotonic() + 90
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.1)
    return result


def model(chip):
    return json.loads((MODELS / chip).read_text())


def tell(name, command):
    (MODELS / name).write_text(command)


def digits(chip):
    """The bytes of the first four digits."""
    ram = bytes.fromhex(model(chip)["ram"])
    return (ram[:8:2] if chip == "aip1623" else ram[:4]).hex()


def service(name, unit="ledpaneld"):
    return run("systemctl", "show", "--value", "-p", name, unit).strip()


def journal(*options):
    return run("journalctl", "-u", "ledpaneld", "-o", "cat", *options)


def await_all_online():
    eventually(lambda: service("StatusText") == "5 of 5 panels online")


def restart_with(config):
    """A fresh daemon, with nothing that clients have set."""
    run("systemctl", "stop", "ledpaneld")
    CONFIG.write_text(config)
    run("systemctl", "start", "ledpaneld")


def doctor(*words, user="root", status=1, **arguments):
    """The findings other than "ok", as (level, check, text)."""
    report = json.loads(ctl("doctor", "--json", *words, user=user, status=status, **arguments))
    found = [item for item in report["findings"] if item["level"] != "ok"]
    assert all(item["remedy"] for item in found)
    return [(item["level"], item["check"], item["text"] + "; " + item["remedy"]) for item in found]


def tap(chip, key):
    for pressed in (1, 0):
        tell(chip, f"key {key} {pressed}")
        time.sleep(0.3)


def press_s1_and_pull_the_cable(panel, chip, key):
    """The panel reports the key, the loss of its chip and the chip's return."""
    tell(chip, f"key {key} 1")
    eventually(lambda: status(panel)["pressed"] == ["s1"])
    tell(chip, f"key {key} 0")
    assert model(chip)["broken"] == ""
    tell(chip, "unplug 1")
    eventually(lambda: "does not respond" in status(panel)["problem"])
    tell(chip, "unplug 0")
    eventually(lambda: status(panel)["state"] == "online")


def is_bound(device):
    return pathlib.Path("/sys/bus/platform/devices", device, "driver").exists()


def unbind_rules():
    return sorted(path.name for path in pathlib.Path("/etc/udev/rules.d").glob("*ledpanel-unbind*"))


def install(*options):
    return run(*as_user(MEMBER, f"/home/{MEMBER}/ledpanel/scripts/install", "--from",
                        f"/home/{MEMBER}", *options))


def follow(steps):
    """Runs commands of the README as an ordinary user."""
    script = pathlib.Path(steps).read_text()
    assert script.strip()
    return run(*as_user(MEMBER, "env", f"USER={MEMBER}", "bash", "-ec", script),
               cwd=f"/home/{MEMBER}/ledpanel")


def on_terminal(*command, typed, status=0):
    keyboard, terminal = pty.openpty()
    with open(keyboard, "r+b", 0) as keyboard, open(terminal, "r+b", 0) as terminal:
        keyboard.write(typed.encode())
        result = subprocess.run(command, stdin=terminal, stdout=terminal, stderr=terminal)
        terminal.write(b"\0")
        said = b""
        while not said.endswith(b"\0"):
            said += keyboard.read(4096)
    assert result.returncode == status, said
    return said.decode()


def level_of_output(number):
    """What the kernel reports for a line of the Raspberry Pi's header that the daemon drives."""
    return re.search(rf"\(GPIO{number} +\|ledpaneld +\) out (\w+)",
                     pathlib.Path("/sys/kernel/debug/gpio").read_text())[1]
