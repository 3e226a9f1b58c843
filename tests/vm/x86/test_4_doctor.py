"""Each of doctor's findings, caused for real; and what import and setup make of this machine."""

import pathlib
import re
import subprocess

import pytest

from guest import (CLOCK, CONFIG, MEMBER, STRANGER, ctl, digits, doctor, eventually, model,
                   restart_with, run, service, status, tell)

DROP_IN = pathlib.Path("/etc/systemd/system/ledpaneld.service.d/test.conf")
FILE = pathlib.Path("/run/other.conf")


@pytest.fixture(scope="module", autouse=True)
def clock():
    restart_with(CLOCK + "idle = clock\n")


def only_fault(*words, **arguments):
    [(check, text)] = [item[1:] for item in doctor(*words, **arguments) if item[0] == "fault"]
    return check, text


def test_lines_that_are_misnamed_or_a_controllers():
    cases = [("BCM23", "did you mean GPIO23?"), ("pin 16", "did you mean GPIO23?"),
             ("test-soc:99", "has only 32 lines"), ("GPIO14", "the serial port fe201000.serial"),
             ("GPIO15", "the SPI controller"), ("GPIO18", "the I²C controller"),
             ("GPIO19", "the SDIO or card controller")]
    FILE.write_text("".join(f"[panel p{i}]\nchip = tm1637\nclk = {line}\n"
                            f"dio = test-expander:{i + 1}\n"
                            for i, (line, _) in enumerate(cases)))
    found = doctor(FILE)
    assert len(found) == len(cases)
    for (level, _, text), (_, words) in zip(found, cases):
        assert level == "fault" and words in text
    assert "could not check" in doctor(FILE, user=MEMBER, status=0)[0][2]


def test_a_stopped_service_is_not_started_and_no_edge_is_sent():
    run("systemctl", "disable", "--now", "ledpaneld")
    edges = model("aip1637")["edges"]
    found = doctor()
    assert (service("ActiveState"), model("aip1637")["edges"]) == ("inactive", edges)
    assert [level for level, _, _ in found] == ["fault", "warning"]
    assert "systemctl start" in found[0][2] and "systemctl enable" in found[1][2]
    run("systemctl", "enable", "--now", "ledpaneld")


def test_the_callers_group():
    assert "is not in the group" in only_fault(user=STRANGER)[1]
    before_login = ["setpriv", f"--reuid={MEMBER}", "--regid=nogroup", "--clear-groups"]
    assert "has not logged in again" in run(*before_login, "ledpanelctl", "doctor", status=1)


def test_a_libgpiod_that_the_kernel_cannot_speak_to():
    run("cc", "-shared", "-fPIC", "-o", "/run/old-kernel.so", "old-kernel.c")
    check, text = only_fault(env={"PATH": "/usr/bin", "LD_PRELOAD": "/run/old-kernel.so"})
    assert check == "libgpiod" and re.search(r"libgpiod (.) .* lacks version \1 of the GPIO", text)
    assert "libgpiod 1" not in text.split(";")[0] or "upgrade to Debian 13" in text


def test_a_line_may_be_named_in_any_letter_case():
    FILE.write_text(CLOCK.replace("GPIO23", "gpio23").replace("GPIO24", "Test-SoC:24"))
    assert doctor(FILE, status=0) == []


def test_a_line_that_is_held():
    FILE.write_text(CLOCK.replace("GPIO24", "GPIO2"))
    hold = (["--mode=signal", "test-soc"] if "v1." in run("gpioset", "--version")
            else ["-c", "gpiochip0"])
    with subprocess.Popen(["gpioset", *hold, "2=1"]) as holder:
        eventually(lambda: "gpioset" in run("gpioinfo"))
        found = doctor(FILE, status=None)
        holder.terminate()
    assert "GPIO2 is held by gpioset" in found[0][2]


def test_a_chip_that_the_service_may_not_open():
    run("setfacl", "-b", "/dev/gpiochip0")
    check, text = only_fault()
    assert check == "access"
    run("sh", "-c", text.split("sudo ")[1] + " --settle")
    assert doctor(status=0) == []


def test_another_driver():
    run("insmod", "/lib/modules/openvfd.ko")
    found = doctor(status=None)
    run("rmmod", "openvfd")
    assert found[0][:2] == ("fault", "driver") and "rmmod openvfd" in found[0][2]


def test_a_refused_priority_a_key_for_logind_and_a_missing_chip():
    DROP_IN.parent.mkdir(exist_ok=True)
    DROP_IN.write_text("[Service]\nLimitRTPRIO=0\n")
    run("systemctl", "daemon-reload")
    tell("aip1637", "unplug 1")
    restart_with(CLOCK + "key.off = k1/ks1 KEY_POWER\n")
    found = {check: level for level, check, _ in doctor()}
    tell("aip1637", "unplug 0")
    DROP_IN.unlink()
    run("systemctl", "daemon-reload")
    assert found == {"logind": "warning", "panel": "fault", "real-time": "warning"}


@pytest.mark.parametrize("n_lines, clk", [(85, 64), (86, 65), (100, 65)])
def test_the_importer_looks_at_the_running_chip(n_lines, clk):
    FILE.write_text("options openvfd vfd_gpio_clk=0,65,0 vfd_gpio_dat=0,64,0 vfd_chars=0,1,2,3,4 "
                    "vfd_dot_bits=0,1,2,3,4,5,6 vfd_display_type=0,0,0,6\n")
    tell("control", f"amlogic {n_lines}")
    text = ctl("import", FILE, user="root")
    tell("control", "amlogic 0")
    assert f"\nclk = periphs-banks:{clk}\ndio = periphs-banks:{clk - 1}\n" in text


def test_setup_refuses_the_serial_port_and_finds_a_chip_by_its_answers():
    restart_with("")
    # The chip is given as another, and its first line as one of the serial port.
    answers = ["tm1650", "19", "GPIO14 GPIO24", "y", "GPIO23 GPIO24", "y", "y", "1", "2 colon",
               "3", "4",
               "", "", *"abcdefg", "colon", "", "y"]
    said = ctl("setup", user="root", input="\n".join(answers) + "\n")
    assert "serial port" in said and said.count("Is anything lit") == 1
    assert "Does the panel show 12:34?" in said
    assert status("front")["chip"] == "tm1637" and re.fullmatch(r"\d\d:\d\d",
                                                                status("front")["text"])
    ctl("text", "12:34")
    assert digits("aip1637") == "06db4f66" and CONFIG.read_text() == ""
    pathlib.Path("/etc/ledpaneld.conf.d/front.conf").unlink()
