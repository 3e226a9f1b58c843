"""What the daemon reads from the machine, in namespaces in which the test is the machine."""

import datetime
import itertools
import os
import shlex

import pytest

from support.files import write_tree
from support.harness import eventually, run, section
from support.namespaces import needs_namespaces, start_with, zone

pytestmark = needs_namespaces
HWMON = {"hwmon/hwmon0/name": "nvme", "hwmon/hwmon0/temp1_input": "30000",
         "hwmon/hwmon1/name": "coretemp", "hwmon/hwmon1/temp1_input": "61499"}


@pytest.mark.parametrize("files, text, warning", [
    ({**zone(0, "ddr", "20000"), **zone(1, "CPU-thermal", "47500"), **HWMON}, "48", ""),
    ({**zone(0, "acpitz", "20000"), **HWMON}, "61", ""),
    (zone(0, "acpitz", "-5500"), "-6", ""),
    (zone(0, "cpu", "hot"), "--", "number"),
    ({}, "--", "no known temperature sensor"),
], ids=["zone", "hwmon", "any", "junk", "none"])
def test_the_processors_sensor_is_found(system, files, text, warning):
    panel = start_with(system, {"/sys/class": write_tree(system.directory / "class", files)},
                       "page.a = 1h text {temp}")
    eventually(lambda: panel["Text"] == text and warning in panel["Warnings"].get("value.temp", ""))
    assert bool(warning) == ("value.temp" in panel["Warnings"])


def test_memory_and_load_are_those_of_the_kernels_files(system):
    proc = write_tree(system.directory / "proc", {
        "meminfo": "MemTotal: 1000 kB\nMemFree: 100 kB\nMemAvailable: 630 kB",
        "loadavg": "1.25 2.50 3.75 1/99 123"})
    panel = start_with(system, {f"/proc/{path.name}": path for path in proc.iterdir()},
                       "page.a = 1h text {memory} and {load}")
    assert panel["Text"] == "37 and 1.25"


def in_daemons_namespaces(system, command):
    user = ["--user", "--preserve-credentials"] if os.geteuid() else []
    run("nsenter", "-t", system.daemon.pid, *user, "--mount", "--uts", *shlex.split(command))


@pytest.mark.skipif(os.geteuid() != 0, reason="only root keeps its rights in another's namespace")
def test_a_new_host_name_shows_at_once(system):
    panel = start_with(system, {}, "page.a = 1h text {host}")
    in_daemons_namespaces(system, "hostname kitchen.example")
    eventually(lambda: panel["Text"] == "kitchen")


def test_a_new_time_zone_shows_at_once_also_behind_a_second_link(system):
    def hour_in(offset):
        return f"{(datetime.datetime.now(datetime.timezone.utc).hour + offset) % 24:02}"

    def relink(link, target):
        (system.directory / "new").symlink_to(target)
        (system.directory / "new").rename(etc / link)
    etc = write_tree(system.directory / "etc", {"writable/x": "", "passwd": "root:x:0:0::/:"})
    relink("localtime", "/usr/share/zoneinfo/UTC")
    del system.environment["TZ"]
    panel = start_with(system, {"/etc": etc}, "idle = clock %H")
    relink("writable/zone", "/usr/share/zoneinfo/Etc/GMT-9")
    relink("localtime", "writable/zone")
    eventually(lambda: panel["Text"] == hour_in(9))
    relink("writable/zone", "/usr/share/zoneinfo/Etc/GMT+3")
    eventually(lambda: panel["Text"] == hour_in(-3))
    relink("localtime", "later/zone")
    eventually(lambda: panel["Text"] == hour_in(0))
    (etc / "staged").mkdir()
    relink("staged/zone", "/usr/share/zoneinfo/Etc/GMT-9")
    (etc / "staged").rename(etc / "later")
    eventually(lambda: panel["Text"] == hour_in(9))
    assert "Cannot monitor" not in system.log()


def test_the_processor_is_busy_while_it_is_neither_idle_nor_waiting(system):
    stat = system.directory / "stat"
    rounds = itertools.count(1)

    def count_on():
        ticks = next(rounds)
        with stat.open("r+") as file:
            file.write("cpu " + "".join(f"{9**9 + share * ticks:12}" for share in (
                11, 2, 7, 600, 363, 4, 5, 8, 500, 500)) + "\n")
    stat.touch()
    count_on()
    panel = start_with(system, {"/proc/stat": stat}, "value.c = cpu decimals 1 every 100ms",
                       "page.a = 1h text {c} {cpu}")
    eventually(lambda: count_on() or panel["Text"] == "3.7 4")


def test_a_disk_is_found_by_its_name_and_a_card_by_its_type(system):
    def add(name, kind):
        device = root / f"devices/{name}-bus/{name}"
        write_tree(device.parent, {"uevent": "", "type": kind, f"{name}/uevent": ""})
        (device / "device").symlink_to("..")
        (device / "subsystem").symlink_to("../../../class/block")
        (root / "class/block" / name).symlink_to(f"../../devices/{name}-bus/{name}")
    root = write_tree(system.directory / "sys", {"devices/uevent": "", "class/block/.keep": ""})
    add("mmcblk0", "MMC")
    system.environment["SYSTEMD_DEVICE_VERIFY_SYSFS"] = "0"
    panel = start_with(system, {"/sys": root}, "indicator.card = grid5/seg1 sd-card",
                       "indicator.usb = grid5/seg2 block:sd*", "indicator.other = grid5/seg3")
    for name, kind, lit in [("sda", "SD", ["usb"]), ("mmcblk1", "SD", ["card", "usb"])]:
        assert panel["Lit"] != lit
        add(name, kind)
        system.ctl("reload")
        assert panel["Lit"] == lit


def test_under_the_unit_a_directory_that_it_hides_is_named(system, state):
    system.environment["INVOCATION_ID"] = "1"
    panel = system.start(section("aip1637", "value.d = disk /home", "value.f = file /root/none",
                                 "page.a = 1h text {d}{f}"))
    eventually(lambda: "the service cannot see the contents of /root" in panel["Warnings"].get(
        "value.f", "") and "the service cannot see /home" in panel["Warnings"].get("value.d", ""))
