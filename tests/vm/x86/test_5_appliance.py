"""Pages, the time of day and commands, under the real unit."""

import ctypes
import pathlib
import re

import pytest

from guest import (CLOCK, CONFIG, MEMBER, STRANGER, as_user, ctl, digits, doctor, eventually, model,
                   restart_with, run, status, tap)

RAN = pathlib.Path("/run/ran")
COMMANDS = CLOCK + """key.a = k1/ks1
key.b = k1/ks2
action.a = run echo a >>/run/ran
action.b = run echo b >>/run/ran; echo said; false
"""


def text():
    return status("front")["text"]


def test_every_built_in_value():
    restart_with(CLOCK + "page.a = 1h text {temp} {load} {cpu} {memory} {disk} {uptime} "
                 "{host} {ip}")
    # This module has no points, so the page rounds the load.
    eventually(lambda: re.fullmatch(r"48 \d+ \d+ [1-9]\d? \d+ 0h\d\d guest --", text()))
    assert re.fullmatch(r"\d+\.\d\d", status("front")["values"]["load"])
    assert list(status("front")["warnings"]) == ["value.ip"]
    pathlib.Path("/proc/sys/kernel/hostname").write_text("attic.example")
    eventually(lambda: " attic " in text())
    pathlib.Path("/proc/sys/kernel/hostname").write_text("guest")
    for number in (1, 2):
        run("sh", "-ec", f"ip link add net{number} up type dummy; "
                         f"ip address add 10.0.{number}.9/24 dev net{number}")
    eventually(lambda: text().endswith(" 10.0.1.9"))
    run("ip", "route", "add", "default", "via", "10.0.2.1")
    eventually(lambda: text().endswith(" 10.0.2.9"))
    run("sh", "-ec", "ip link delete net1; ip link delete net2")


def test_a_member_sets_a_value_whose_condition_runs_a_command():
    run("sh", "-ec", "mkdir -p /srv; mount -t tmpfs -o size=4M none /srv; "
                     "head -c 1M /dev/zero >/srv/a")
    restart_with(CLOCK + "value.n = client\nvalue.data = disk /srv\nvalue.home = disk /home\n"
                 "zone = Asia/Tokyo\ncondition.big = n > 5\naction.big.on = run touch /run/big\n"
                 "page.a = 1h text {data} {home} {n}\npage.b = while big clock %Z\n")
    ctl("set", "n", "3")
    eventually(lambda: text() == "25 -- 3")
    assert "cannot see /home" in status("front")["warnings"]["value.home"]
    ctl("set", "n", "6")
    assert text() == "JST"
    run("systemctl", "start", "ledpanel-actions")
    eventually(pathlib.Path("/run/big").exists)
    run("sh", "-ec", "systemctl stop ledpanel-actions; umount /srv")


def test_a_file_that_the_service_cannot_see_says_where_to_put_it():
    for path, mode in [("/tmp/a", 0o644), ("/run/b", 0o600), ("/run/c", 0o644)]:
        pathlib.Path(path).write_text("5\n")
        pathlib.Path(path).chmod(mode)
    restart_with(CLOCK + "value.a = file /tmp/a\nvalue.b = file /run/b\nvalue.c = file /run/c\n"
                 "page.a = 1h text {a} {b} {c}\n")
    warnings = eventually(lambda: len(found := status("front")["warnings"]) == 2 and found)
    assert "under /run" in warnings["value.a"] and "user ledpaneld can read" in warnings["value.b"]
    eventually(lambda: text() == "-- -- 5")


def test_the_remedies_for_a_disk_that_the_service_cannot_see_work():
    run("sh", "-ec", "mkdir -p /run/media/usb; chmod 700 /run/media; "
                     "mount -t tmpfs -o size=4M none /run/media/usb; "
                     "head -c 1M /dev/zero >/run/media/usb/a")
    restart_with(CLOCK + "value.usb = disk /run/media/usb\nvalue.home = disk /home\n"
                 "value.tmp = disk /tmp\npage.a = 1h text {usb} {home} {tmp}\n")
    warnings = eventually(lambda: len(found := status("front")["warnings"]) == 3 and found)
    run("sh", "-c", warnings["value.usb"].split("sudo ")[1])
    settings = [re.search(r"add (\S+) under \[Service]", warnings[name])[1]
                for name in ("value.home", "value.tmp")]
    override = pathlib.Path("/run/systemd/system/ledpaneld.service.d/override.conf")
    override.parent.mkdir(exist_ok=True)
    override.write_text("\n".join(["[Service]", *settings]))
    run("sh", "-ec", "systemctl daemon-reload; systemctl restart ledpaneld")
    eventually(lambda: re.fullmatch(r"25 \d+ \d+", text()))
    override.unlink()
    run("sh", "-ec", "systemctl daemon-reload; umount /run/media/usb")


def test_a_file_that_hangs_delays_nothing():
    # Nobody serves this mount, so every access to it blocks forever.
    run("sh", "-ec", "modprobe fuse; mkdir /run/hung")
    with open("/dev/fuse", "r+b", 0) as fuse:
        options = f"fd={fuse.fileno()},rootmode=40000,user_id=0,group_id=0,allow_other"
        assert ctypes.CDLL(None).mount(b"hung", b"/run/hung", b"fuse", 0, options.encode()) == 0
        CONFIG.write_text(CLOCK + "value.a = file /run/hung/a\nvalue.c = file /run/c\n"
                          "page.a = 1h text {a}{c}\n")
        ctl("reload")
        eventually(lambda: "more than 3 s" in status("front")["warnings"].get("value.a", ""))
        assert digits("aip1637") == "40406d00"
        run("systemctl", "stop", "ledpaneld")
        assert run("systemctl", "show", "-P", "Result", "ledpaneld") == "success\n"
    run("umount", "-l", "/run/hung")


def test_the_sd_icon_follows_a_card():
    restart_with(CLOCK + "indicator.sd = grid5/seg1 sd-card\n")
    run("modprobe", "-a", "sdhci-pci", "mmc_block")
    eventually(lambda: status("front")["lit"] == ["sd"])
    run("rmmod", "sdhci-pci")
    eventually(lambda: status("front")["lit"] == [])


def test_the_schedule_follows_a_set_time_and_days_are_named_by_the_locale():
    run("sh", "-ec", """ln -sf /usr/share/zoneinfo/UTC /etc/localtime; date -s '2031-01-23 12:00'
        systemctl set-environment LANG=de_DE.UTF-8""")
    restart_with(CLOCK + "idle = clock %a\nbrightness-at = 07:00 6, 22:00 1, 01:00 off\n")
    run("systemctl", "unset-environment", "LANG")
    assert (text(), status("front")["brightness"]) == ("Do", 6)
    ctl("brightness", "3")
    run("date", "-s", "2031-01-23 13:00")
    eventually(lambda: status("front")["brightness"] == 6)
    run("ln", "-sf", "/usr/share/zoneinfo/Asia/Tokyo", "/etc/localtime")
    eventually(lambda: status("front")["brightness"] == 1)
    run("date", "-s", "2031-01-24 02:00")
    eventually(lambda: not model("aip1637")["on"])


def test_a_clock_is_dashes_until_the_time_is_synchronised():
    restart_with(CLOCK + "idle = clock\nunsynced-clock = dashes\n")
    eventually(lambda: run("systemctl", "is-active", "systemd-timedated",
                           status=None) == "active\n")
    assert digits("aip1637") == "40c04040"
    assert "not synchronised" in ctl("status")
    assert [check for _, check, _ in doctor(status=0)] == ["unsynced-clock"]
    # As a time service does: ADJ_MAXERROR and ADJ_STATUS, with no error and no flag.
    assert ctypes.CDLL(None).adjtimex((ctypes.c_long * 64)(0x14)) >= 0
    eventually(lambda: text().startswith("02:"))
    assert status("front")["warnings"] == {}


def test_logind_lets_the_service_delay_a_suspend():
    eventually(lambda: re.search(r"ledpaneld .* sleep .* delay", run("systemd-inhibit", "--list")))


def test_a_command_runs_once_its_unit_is_on():
    restart_with(COMMANDS)
    assert "enable --now ledpanel-actions" in ctl("reload")
    assert [check for level, check, _ in doctor() if level == "fault"] == ["action.a", "action.b"]
    run("systemctl", "enable", "--now", "ledpanel-actions")
    assert status("front")["warnings"] == {}
    eventually(lambda: tap("aip1637", "1 2") or RAN.exists())
    eventually(lambda: re.search(r"said\n.*failed with status 1",
                                 run("journalctl", "-u", "ledpanel-actions", "-o", "cat")))


def assert_a_has_not_run():
    RAN.write_text(RAN.read_text().replace("b\n", ""))
    eventually(lambda: tap("aip1637", "1 2") or "b" in RAN.read_text())
    assert "a" not in RAN.read_text()


FORGER = """if True:
    import dbus, dbus.lowlevel, sys, time
    bus = dbus.SystemBus()
    for name in sys.argv[1:]:
        print(bus.request_name(name, dbus.bus.NAME_FLAG_REPLACE_EXISTING))
    for destination in ("", "org.ledpanel1.Actions"):
        signal = dbus.lowlevel.SignalMessage("/org/ledpanel1/panel/front", "org.ledpanel1.Panel",
                                             "Run")
        if destination:
            signal.set_destination(destination)
        signal.append("a")
        bus.send_message(signal)
    bus.flush()
    time.sleep(2)"""


@pytest.mark.parametrize("user", [MEMBER, STRANGER])
def test_a_forged_signal_runs_nothing(user):
    run(*as_user(user, "python3", "-c", FORGER))
    for name in ("org.ledpanel1", "org.ledpanel1.Actions"):
        assert "AccessDenied" in run(*as_user(user, "python3", "-c", FORGER, name), status=1)
    assert_a_has_not_run()


def test_another_owner_of_the_name_runs_nothing():
    policy = pathlib.Path("/etc/dbus-1/system.d/loose.conf")
    policy.write_text(f'<busconfig><policy user="{MEMBER}"><allow own="org.ledpanel1"/></policy>'
                      '</busconfig>')
    run("systemctl", "reload", "dbus")
    assert run(*as_user(MEMBER, "python3", "-c", FORGER, "org.ledpanel1")) == "1\n"
    policy.unlink()
    run("sh", "-ec", "systemctl reload dbus; systemctl restart ledpaneld")
    assert_a_has_not_run()


def test_a_configuration_that_others_can_write_runs_nothing():
    run("setfacl", "-m", f"u:{MEMBER}:rw", CONFIG)
    ctl("reload")
    eventually(lambda: "action.a" in status("front")["warnings"])
    tap("aip1637", "1 1")
    run("setfacl", "-b", CONFIG)
    ctl("reload")
    assert_a_has_not_run()
    assert "is writable by users other than root" in run("journalctl", "-u", "ledpanel-actions")
    run("systemctl", "disable", "--now", "ledpanel-actions")
