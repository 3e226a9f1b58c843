"""A TM1638 behind the kernel's spidev, and a TM1650 behind its i2c-dev."""

import pathlib
import re

import pytest

from guest import (ctl, doctor, eventually, in_one_guest, model, press_s1_and_pull_the_cable,
                   restart_with, run, service, status, tell)

BUSES = """
[panel tm1638]
module = tm1638-led-key
bus = spidev7.0

[panel tm1650]
module = tm1650-clock
bus = /dev/i2c-7
key.s1 = ki3/grid1
"""
I2C = pathlib.Path("/sys/bus/i2c/devices/i2c-7")


def test_the_service_gets_only_the_devices_that_are_allowed():
    run("modprobe", "-a", "spidev", "i2c-dev")
    restart_with(BUSES)
    for chip, device in [("tm1638", "spidev7.0"), ("tm1650", "i2c-7")]:
        assert f"sudo ledpanel-allow {device}" in status(chip)["problem"]
        assert any(check == "access" and device in text for _, check, text in doctor())
        run("ledpanel-allow", device)
        eventually(lambda: status(chip)["state"] == "online")
    assert [item for item in doctor(status=0) if item[0] != "note"] == []


@pytest.mark.parametrize("chip, start, ram, key", [
    ("tm1638", 0, "06005b004f006600", "3 1"), ("tm1650", 2, "065b4f66", "3 1")])
def test_text_keys_and_a_pulled_cable(chip, start, ram, key):
    ctl("-p", chip, "text", "1234")
    assert model(chip)["ram"][start:].startswith(ram) and model(chip)["on"]
    press_s1_and_pull_the_cable(chip, chip, key)


@in_one_guest
def test_a_speed_below_the_controllers_lowest():
    restart_with(BUSES.replace("spidev7.0", "spidev7.0\nspeed = 20kHz"))
    ctl("-p", "tm1638", "text", "1")
    assert model("tm1638")["ram"].startswith("06") and model("tm1638")["broken"] == ""
    assert 100_000 <= status("tm1638")["wire"]["hz"] < 104_000
    assert "cannot run that slowly" in status("tm1638")["warnings"]["speed"]


@in_one_guest
def test_amlogics_short_bursts_carry_a_tm1638_and_a_short_chain_but_no_long_one():
    sign = "[panel sign]\nmodule = max7219-32x8\nbus = spidev8.1\n"
    for device in ["spidev8.0", "spidev8.1"]:
        run("ledpanel-allow", device)
    restart_with(BUSES.replace("spidev7.0", "spidev8.0\nrefresh = 24h") + sign)
    ctl("-p", "tm1638", "text", "12345678")
    assert model("tm1638")["ram"] == "06005b004f0066006d007d0007007f00"
    press_s1_and_pull_the_cable("tm1638", "tm1638", "3 1")
    assert model("tm1638")["ram"] == "06005b004f0066006d007d0007007f00"
    ctl("-p", "sign", "bar", "100%")
    assert (model("max7219-bus")["ram"], model("max7219-bus")["broken"]) == ("ff" * 32, "")

    restart_with("")
    ctl("setup", "max7219-32x8", user="root", input="spidev8.1\ny\n4 right\nleft\ntop\ny\n")
    assert (status("front")["state"], status("front")["digits"]) == ("online", 32)
    pathlib.Path("/etc/ledpaneld.conf.d/front.conf").unlink()

    restart_with(sign + "chain = 8\n")
    assert status("sign")["state"] == "offline" and "cs-gpios" in status("sign")["problem"]
    assert any(check == "bus" and "cs-gpios" in text for _, check, text in doctor())


@in_one_guest
def test_a_controller_that_ignores_a_nak_without_saying_so():
    tell("tm1650", "mute 1")
    restart_with(BUSES.replace("key.s1 = ki3/grid1", "ack = no"))
    said = ctl("-p", "tm1650", "text", "77", status=None)
    tell("tm1650", "mute 0")
    assert (said, model("tm1650")["ram"][2:6]) == ("", "0707")


@in_one_guest
def test_four_digits_and_a_scan_take_few_system_calls():
    restart_with(BUSES.replace("bus =", "refresh = 24h\nscan = 1s\nbus ="))
    trace = run("sh", "-ec", f"""strace -fye ioctl,ppoll -o /run/trace -p {service("MainPID")} &
        sleep 2; ledpanelctl -p tm1638 text 5678; ledpanelctl -p tm1650 text 5678; sleep 2
        kill $!; wait; cat /run/trace""")
    threads = {}
    for thread, call in re.findall(r"^(\d+) +(ioctl\(\d+</dev/|ppoll\()", trace, re.M):
        threads[thread] = threads.get(thread, "") + call[0]
    rounds = [sorted(map(len, calls.strip("p").split("p"))) for calls in threads.values()
              if "i" in calls]
    assert len(rounds) == 2
    for counts in rounds:
        assert set(counts[:-1]) <= {0, 1} and 1 in counts and 2 <= counts[-1] <= 6


@in_one_guest
def test_an_address_of_a_kernel_driver_is_left_alone():
    restart_with(BUSES)
    (I2C / "new_device").write_text("dummy 0x34")
    eventually(lambda: "address 0x34" in status("tm1650")["problem"])
    edges = model("tm1650")["edges"]
    assert "address 0x34" in ctl("-p", "tm1650", "text", "1", status=1)
    assert model("tm1650")["edges"] == edges
    (I2C / "delete_device").write_text("0x34")
    eventually(lambda: status("tm1650")["state"] == "online")


def test_the_permission_survives_the_device_and_can_be_taken_back():
    run("sh", "-ec", "systemctl stop ledpaneld; rmmod i2c-dev; systemctl start ledpaneld")
    eventually(lambda: status("tm1650")["state"] == "online")
    run("ledpanel-allow", "--undo", "spidev7.0")
    assert "ledpanel-allow" in status("tm1638")["problem"]
