"""What the kernel, the service manager and the package manager can do to the daemon."""

import subprocess

import pytest

from guest import (FIVE_CHIPS, await_all_online, ctl, digits, eventually, model, restart_with, run,
                   service, status, tell)

pytestmark = pytest.mark.usefixtures("five_chips")


def device_of(label):
    return [line.split()[0] for line in run("gpiodetect").splitlines() if label in line]


def test_a_gpio_chip_that_comes_late():
    run("systemctl", "stop", "ledpaneld")
    tell("control", "remove 0")
    run("systemctl", "start", "ledpaneld")
    assert "GPIO line GPIO23 was not found" in ctl("text", "1234", status=1)
    tell("control", "add 0")
    await_all_online()
    assert digits("aip1637") == "065b4f66"


def test_a_gpio_chip_that_vanishes_and_returns_under_another_number():
    before = device_of("test-soc")
    tell("control", "remove 0")
    tell("control", "remove 1")
    eventually(lambda: service("StatusText").startswith("0 of 5"))
    ctl("-p", "gn1637", "text", "4321", status=1)
    tell("control", "add 1")
    tell("control", "add 0")
    await_all_online()
    assert device_of("test-soc") != before
    assert digits("gn1637") == "664f5b06"


def test_a_line_held_by_someone_else():
    chip = device_of("test-soc")[0]
    run("systemctl", "stop", "ledpaneld")
    hold = (["--mode=signal", chip] if "v1." in run("gpioset", "--version") else ["-c", chip])
    with subprocess.Popen(["gpioset", *hold, "6=1"]) as holder:
        eventually(lambda: "gpioset" in run("gpioinfo"))
        edges = model("aip1640")["edges"]
        run("systemctl", "start", "ledpaneld")
        problem, edges_since = status("aip1640")["problem"], model("aip1640")["edges"] - edges
        holder.terminate()
    assert (problem, edges_since) == (
        "GPIO line GPIO6 is held by gpioset; stop that program, or if it is a driver, run: "
        "sudo ledpanelctl doctor", 0)
    await_all_online()


@pytest.mark.parametrize("signal", ["KILL", "STOP"], ids=["crash", "watchdog"])
def test_what_clients_set_survives(signal):
    pid = service("MainPID")
    ctl("-p", "aip1623", "text", pid[-4:])
    shown = digits("aip1623")
    eventually(lambda: f"text={pid[-4:]} " in run("cat", "/run/ledpanel/aip1623.state",
                                                  status=None))
    run("systemctl", "kill", "-s", signal, "ledpaneld")
    eventually(lambda: service("MainPID") not in (pid, "0") and service("SubState") == "running")
    await_all_online()
    assert status("aip1623")["text"] == pid[-4:] and digits("aip1623") == shown


def test_a_restart_of_the_bus():
    run("systemctl", "restart", "dbus")
    eventually(lambda: ctl("-p", "aip1640", "text", "8", status=None) == "")
    assert digits("aip1640") == "7f000000"


def test_a_pi_5_whose_writes_wait_on_their_link_and_whose_lines_have_no_names():
    run("systemctl", "stop", "ledpaneld")
    tell("control", "pi5 1")
    tell("aip1640", "forget")
    restart_with("[panel front]\nchip = aip1640\nclk = GPIO5\ndio = GPIO6\n")
    ctl("text", "2468")
    assert (digits("aip1640"), model("aip1640")["broken"]) == ("5b667d7f", "")
    assert status("front")["lines"] == {"clk": "pinctrl-rp1:5", "dio": "pinctrl-rp1:6"}
    run("systemctl", "stop", "ledpaneld")
    tell("control", "pi5 0")
    restart_with(FIVE_CHIPS)
    await_all_online()


def test_removing_the_package_frees_the_lines():
    run("systemctl", "restart", "ledpanel-actions")
    run("dpkg", "--purge", "ledpanel")
    assert run("systemctl", "is-active", "ledpanel-actions", status=None) != "active\n"
    assert run("find", "/etc/systemd", "/etc/udev", "-path", "*ledpanel*", "!", "-type", "d") == ""
    assert "ledpaneld" not in run("gpioinfo") and not model("aip1637")["on"]
