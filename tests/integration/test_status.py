"""What status, --check and doctor report about a panel, and the report that a user can post."""

import json
import os
import socket
import sys

import pytest

from support.harness import LEDPANELD, eventually, needs_plain_library, run, section


def on_bus(chip, bus, *settings):
    return "\n".join(["[panel front]", f"chip = {chip}", f"bus = {bus}", *settings, ""])


@pytest.mark.parametrize("config, unknown", [
    (section("aip1637"), set()),
    (section("tm1638"), set()),
    (section("aip1640"), {"rise_ns", "failed"}),
    (section("aip1637", "ack = no"), {"rise_ns", "failed"}),
    (section("tm1650"), {"failed"}),
    (section("tm1650", "keys = all"), set()),
    (on_bus("tm1638", "spidev0.0"), {"rise_ns"}),
    (on_bus("tm1650", "i2c-1"), {"hz", "rise_ns"}),
], ids=["ack", "probe", "write-only", "no-ack", "never-asked", "keys", "spi", "i2c"])
def test_what_the_chip_or_the_bus_cannot_tell_is_null(system, config, unknown):
    panel = system.start(config)
    wire = system.status()["wire"]
    assert {name for name, value in wire.items() if value is None} == unknown
    assert set(panel["Wire"]) == {"hz", "rise_ns", "frames", "failed"} - unknown
    assert wire["frames"] > 0 and not wire["failed"]
    assert ("failures cannot be detected" in system.ctl("status").stdout) == ("failed" in unknown)


def test_every_frame_is_counted_and_none_is_signalled(system):
    panel = system.start(section("aip1637", "speed = 20kHz", "sim-rise = 120us", "refresh = 24h"))
    signals = panel.listen("PropertiesChanged")
    panel.ShowText("1234")
    eventually(lambda: signals)
    assert not any("Wire" in {*changed, *invalidated} for _, changed, invalidated in signals)
    wire = system.status()["wire"]
    assert (wire["hz"], wire["frames"], wire["failed"]) == (20000, len(panel["Frames"]), 0)
    # The model's host sees the line as high after 11/24 of the chip's rise time.
    assert wire["rise_ns"] >= 55_000
    assert f" µs, {wire['frames']} frames, 0 failed\n" in system.ctl("status").stdout
    assert "Wire: 20 kHz, rise time " in system.ctl("status").stdout


@pytest.mark.parametrize("chip", ["aip1637", "tm1638", "aip1721", "tm1650"])
def test_frames_that_go_wrong_are_counted_for_as_long_as_the_panel_runs(system, chip):
    panel = system.start(section(chip, "keys = all"))
    panel.Inject("unplug", 0)
    eventually(lambda: panel["State"] == "offline")
    panel.Inject("plug", 0)
    eventually(lambda: panel["State"] == "online")
    wire = system.status()["wire"]
    assert wire["frames"] > wire["failed"] > 0


@needs_plain_library
def test_python_has_the_wire_and_the_lines(system):
    system.start(section("aip1640", "speed = 10kHz"))
    script = ("import ledpanel; info = ledpanel.Panel(bus='user').info(); "
              "print(info.wire.hz, info.wire.rise_ns, info.wire.frames > 0, info.lines)")
    assert run(sys.executable, "-c", script, env=system.environment).stdout == (
        "10000 None True {'clk': 'ledpanel-sim:1', 'dio': 'ledpanel-sim:2'}\n")


@pytest.mark.parametrize("config, faults, words", [
    (on_bus("tm1638", "spidev0.0", "keys = all"), ["stuck-low"], "MISO of spidev0.0 is stuck low"),
    (on_bus("tm1638", "spidev0.0", "keys = all"), ["fast-bus", "unplug"], "CLK is on SCLK"),
    (on_bus("tm1650", "i2c-1", "keys = all"), ["stuck-low"], "SDA or SCL of i2c-1 is stuck low"),
    (on_bus("tm1650", "i2c-1", "keys = all"), ["unplug"], "set 'clk' and 'dio' to the bus's pins"),
    (on_bus("tm1650", "i2c-1", "ack = no", "refresh = 10ms"), ["strict-bus", "unplug"],
     "cannot ignore a NAK"),
], ids=["miso", "silent-spi", "sda", "silent-i2c", "nak"])
def test_a_fault_on_a_bus_has_words_that_fit_the_bus(system, config, faults, words):
    panel = system.start(config)
    for fault in faults:
        panel.Inject(fault, 325)
    eventually(lambda: words in panel["Problem"])
    assert "i2c" not in config or "ack = no" not in panel["Problem"]
    panel.Inject("mend", 0)
    eventually(lambda: panel["State"] == "online")


def test_a_speed_that_the_bus_cannot_keep_is_a_warning(system):
    panel = system.start(on_bus("aip1623", "spidev0.0", "speed = 100kHz"))
    signals = panel.listen("PropertiesChanged")
    assert panel["Warnings"].keys() <= {"real-time"}
    panel.Inject("fast-bus", 325)
    panel.ShowText("1")
    eventually(lambda: any("speed" in changed.get("Warnings", ()) for _, changed, _ in signals))
    assert "spidev0.0 cannot run that slowly, and runs at 3" in panel["Warnings"]["speed"]
    assert (panel["State"], panel.reads()) == ("online", "1___") and "bus" not in panel["Warnings"]
    for fault in ("mend", "busy", "mend"):
        panel.Inject(fault, 0)
    eventually(lambda: panel["State"] == "online" and panel["Wire"]["hz"] == 100000)


def test_a_bus_that_is_too_fast_for_a_read_is_a_warning_and_a_speed_that_it_has_is_kept(system):
    panel = system.start(on_bus("tm1638", "spidev0.0", "speed = 326kHz", "keys = all"))
    panel.Inject("fast-bus", 325)
    eventually(lambda: "keys may be misread" in panel["Warnings"].get("bus", ""))
    assert "speed" not in panel["Warnings"] and panel["Wire"]["hz"] == 326000


def check(system, config, *options, **arguments):
    system.config.write_text(config)
    return run(LEDPANELD, "--check", "--config", system.config, *options, **arguments).stderr


def test_a_module_that_cannot_answer_loses_its_keys_with_one_warning(system):
    config = section("tm1638-led-key", "ack = no")
    assert check(system, config).count("keys are disabled") == 1
    panel = system.start()
    assert (panel["Keys"], len(panel["Indicators"])) == ([], 8)
    assert "keys are disabled" in panel["Warnings"]["ack"]
    system.environment["LEDPANEL_CONFIG"] = str(system.config)
    assert system.ctl("doctor").stdout.count("keys are disabled") == 1
    errors = check(system, config + "key.s1 = k3/ks1\n", status=1)
    assert errors.count("\n") == 1 and ":7: key.s1: 'ack = no' disables reading" in errors
    assert "disables reading; remove" in check(system, config + "action.s1 = toggle\n", status=1)


@pytest.mark.parametrize("setting", ["value.t = file /home/pi/t.txt",
                                     "indicator.t = grid5/seg1 file:/tmp/door=open"])
def test_a_file_that_the_service_cannot_see_is_named_beforehand(system, setting):
    config = section("tm1637-clock", setting)
    assert ".t: the service cannot see the contents of /" in check(system, config)
    assert check(system, config, "--user") == ""
    assert check(system, config.replace("/home", "/run").replace("/tmp", "/run")) == ""
    system.start(config)
    said = system.ctl("doctor", system.config).stdout
    assert "the service cannot see" in said and "No fault was found" not in said


def test_the_report_has_the_wiring_and_nothing_private(system):
    (system.directory / "secret").write_text("secret\n")
    panel = system.start(section(
        "tm1638-led-key", "speed = 50kHz", f"value.v = file {system.directory}/secret scale 2",
        "page.a = 1h text secret {host} {ip} {v}", "on-stop = text secret",
        "action.s1 = run curl secret", "indicator.led1 = grid1/seg9 link:secret*"))
    eventually(lambda: "secret" in panel["Warnings"].get("value.v", ""))
    panel.ShowText("secret", layer="secret")
    system.environment["LEDPANEL_CONFIG"] = str(system.config)
    report = system.ctl("doctor", "--report", status=1).stdout
    assert report.startswith("```text\n") and report.endswith("\n```\n")
    for words in ("ledpanel:     0.", "libgpiod is version", "\nBoard: ",
                  f"Kernel:       Linux {os.uname().release}, ", "\nThe running panel front:\n",
                  "[panel front]\n", "module = tm1638-led-key\n", "clk = GPIO1\n",
                  "State:        on",
                  "key.s1 = k3/ks1\n", "led2 = grid2/seg9\n", "led1 = grid1/seg9 link:(omitted)\n",
                  "page.a = (omitted)\n", "Wire:         50 kHz", "clk ledpanel-sim:1, dio",
                  "warning  front: value.v (omitted)", "its command is not run"):
        assert words in report
    distribution = run("sh", "-c", '. /etc/os-release; echo "$PRETTY_NAME"').stdout
    assert "Distribution: " + distribution in report
    assert "secret" not in report and str(system.directory) not in report
    assert socket.gethostname() not in report.split()
    system.config.write_text("nonsense")
    assert system.ctl("doctor", "--report", status=1).stdout.count("\nmodule = ") == 1
    assert report.count("\nmodule = ") == 1


def test_a_remedy_is_told_from_a_cause_that_has_a_semicolon(system):
    panel = system.start(section("aip1637", "keys = all"))
    panel.Inject("unplug", 0)
    eventually(lambda: panel["State"] == "offline")
    system.config.write_text(section("aip1637", "ack = 'a; b'", "sped = 1"))
    told = system.ctl("doctor", "--json", system.config, status=1).stdout
    findings = json.loads(told)["findings"]
    faults = [(item["text"].split(": ")[-1], item["remedy"][:22]) for item in findings
              if item["level"] == "fault"]
    assert faults == [("'a; b' is not yes or no", "see ledpaneld.conf(5)"),
                      ("unknown setting 'sped'", "did you mean 'speed'?"),
                      ("the aip1637 does not respond on GPIO2", "check the wiring, the ")]


def test_a_report_needs_neither_a_daemon_nor_a_valid_file(system):
    system.config.write_text("[panel front]\nsecret\n")
    report = system.ctl("doctor", "--report", system.config, status=1).stdout
    assert "   ledpaneld.conf:2: (omitted)\n" in report and "not on the session bus" in report
    assert "secret" not in report
    system.config.write_text(section("tm1637-clock", "idle = text secret"))
    report = system.ctl("doctor", "--report", system.config, status=1).stdout
    assert "module = tm1637-clock\n" in report and "secret" not in report
    assert "--json" in system.ctl("doctor", "--report", "--json", status=2).stderr
    assert json.loads(system.ctl("doctor", "--json", system.config, status=1).stdout)["faults"]


@pytest.mark.parametrize("source, option", [("file /proc/uptime", "rat"), ("disk /pro?", "evry")])
def test_a_misspelled_option_that_became_part_of_a_path_is_a_warning(system, source, option):
    path = source.split()[1]
    assert f"there is no file '{path} {option}', although {path} exists; if '{option}'" in check(
        system, section("tm1637-clock", f"value.a = {source} {option}"))
    (system.directory / "a").touch()
    (system.directory / "a b").touch()
    assert check(system, section("tm1637-clock", f"value.a = file {system.directory}/a b",
                                 "value.b = file /run/not yet"), "--user") == ""


def test_a_disk_that_the_unit_hides_comes_with_the_setting_that_shows_it(system):
    said = check(system, section("tm1637-clock", "value.a = disk /home", "value.b = disk /tmp/a",
                                 "value.c = disk /homework"))
    assert "ProtectHome=read-only" in said and "PrivateTmp=no" in said and "value.c" not in said
