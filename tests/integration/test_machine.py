"""What the daemon reads from the machine, in namespaces in which the test is the machine."""

import datetime
import os
import shlex

import pytest

from harness import eventually, run, section
from test_network import AS_USER, pytestmark  # noqa: F401


def start_with(system, files, *settings):
    """Lays each of our files or folders over the machine's."""
    script = "".join(f"mount --bind {ours} {theirs}; " for theirs, ours in files.items())
    return system.start(section("aip1637", *settings), wrapper=[
        "unshare", *AS_USER, "--mount", "--uts", "sh", "-ec", script + 'exec "$@"', "sh"])


def write_tree(root, files):
    root.mkdir()
    for path, text in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text + "\n")
    return root


def zone(number, kind, reading):
    folder = f"thermal/thermal_zone{number}"
    return {f"{folder}/type": kind, f"{folder}/temp": reading}


HWMON = {"hwmon/hwmon0/name": "nvme", "hwmon/hwmon0/temp1_input": "30000",
         "hwmon/hwmon1/name": "coretemp", "hwmon/hwmon1/temp1_input": "61499"}


@pytest.mark.parametrize("files, text, warning", [
    ({**zone(0, "ddr", "20000"), **zone(1, "CPU-thermal", "47500"), **HWMON}, "48", ""),
    ({**zone(0, "acpitz", "20000"), **HWMON}, "61", ""),
    (zone(0, "acpitz", "-5500"), "-6", ""),
    (zone(0, "cpu", "hot"), "--", "number"),
    ({}, "--", "no temperature sensor"),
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
        (etc / "new").symlink_to(target)
        (etc / "new").rename(etc / link)
    etc = write_tree(system.directory / "etc", {"writable/x": "", "passwd": "root:x:0:0::/:"})
    relink("localtime", "/usr/share/zoneinfo/UTC")
    del system.environment["TZ"]
    panel = start_with(system, {"/etc": etc}, "idle = clock %H")
    relink("writable/zone", "/usr/share/zoneinfo/Etc/GMT-9")
    relink("localtime", "writable/zone")
    eventually(lambda: panel["Text"] == hour_in(9))
    relink("writable/zone", "/usr/share/zoneinfo/Etc/GMT+3")
    eventually(lambda: panel["Text"] == hour_in(-3))
