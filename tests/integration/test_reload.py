"""A reload: what it changes, what it rejects, and what it reports."""

import os
import signal

import pytest

from support.harness import LEDPANELD, MANAGER, NAME, SOURCE, decode_spi, eventually, run, section

OVEN = section("aip1721", "digits = 4", "pwm.lamp = pwm3")


def on_one_clock(count, *keys, clock="GPIO1", first=0):
    return "".join(f"[panel p{i}]\nchip = aip1640\nclk = {clock}\ndio = GPIO{100 + i}\n"
                   + "".join(key + "\n" for key in keys) for i in range(first, first + count))


def test_reload_touches_only_the_panels_that_changed(system):
    front = section("aip1637", "refresh = 24h")
    panel = system.start(front + section("aip1640", name="old", line=11))
    panel.ShowText("1234")
    calls = panel["GpioCalls"]
    system.config.write_text("# the same, retyped\n" + front.replace(" = ", "="))
    drop_ins = system.directory / "ledpaneld.conf.d"
    drop_ins.mkdir()
    (drop_ins / "new.conf").write_text(section("aip1623", "idle = text 77", name="new-1", line=21))
    system.ctl("reload")
    assert [line.split()[0] for line in system.ctl("list").stdout.splitlines()] == [
        "front", "new-1"]
    assert (panel.reads(), panel["GpioCalls"]) == ("1234", calls)
    assert system.panel("new-1").reads() == "77__"


def test_a_new_neighbour_on_the_clock_does_not_blank_a_panel(system):
    panel = system.start(section("aip1637", "brightness = 7"))
    panel.ShowText("1234")
    count = len(panel["Frames"])
    system.config.write_text(section("aip1637", "brightness = 7")
                             + "[panel b]\nchip = aip1637\nclk = GPIO1\ndio = GPIO9\n")
    system.ctl("reload")
    assert {bytes(frame).hex() for frame in panel["Frames"][count:]} == {
        "40", "c0065b4f660000", "8f"}


def test_reload_names_a_panel_that_is_offline(system):
    system.start(section("aip1637"))
    system.config.write_text("[panel a]\nchip = aip1637\nclk = GPIO1\ndio = gpiochip0:1\n")
    assert "panel 'a' is offline: clk and dio are the same line" in system.ctl("reload").stderr


def test_a_bad_reload_changes_nothing(system):
    panel = system.start(section("aip1637"))
    panel.ShowText("1234")
    system.config.write_text(section("aip1637", "digits = 6", "brightnes = 1", "scan = 5"))
    errors = system.ctl("reload", status=1).stderr
    assert f"{system.config}:6: unknown setting 'brightnes'" in errors and ":7: scan" in errors
    assert panel.reads() == "1234"
    assert run(LEDPANELD, "--check", "-c", system.config, status=1).stderr.splitlines() == (
        errors.splitlines()[:2])


def test_a_reload_may_not_change_the_mode_of_an_aip1721(system):
    panel = system.start(OVEN)
    system.config.write_text(OVEN + "switch.door = sw3\n")
    assert "from 10 to 11" in system.ctl("reload", status=1).stderr
    assert (panel["Mode"], panel["Violations"]) == (0x10, {})


def test_with_no_panel_the_daemon_says_what_to_do(system):
    system.start((SOURCE / "config/ledpaneld.conf").read_text())
    assert "No panel is configured" in system.log()
    assert "ledpaneld.conf(5)" in system.ctl("text", "1", status=1).stderr


def test_the_examples_in_the_default_file_are_valid(system):
    lines = (SOURCE / "config/ledpaneld.conf").read_text().splitlines()
    system.config.write_text("\n".join(line[1:] for line in lines if line[1:2].strip()))
    assert "with 2 panels" in run(LEDPANELD, "--check", "-c", system.config).stdout


def test_an_aip1721_cannot_come_back_in_another_mode(system):
    system.start(OVEN)
    system.reload("")
    other = OVEN.replace("front", "other").replace("GPIO3", "gpiochip0:3")
    assert "from 10 to 11" in system.reload(other + "switch.door = sw3\n", status=1).stderr
    system.reload(other)


@pytest.mark.parametrize("new", [
    section("aip1637", "key.b = k1/ks1", "refresh = 24h"),
    section("aip1637", "key.a = k1/ks1", "refresh = 24h", name="renamed"),
], ids=["key", "panel"])
def test_renaming_causes_no_blink(system, new):
    panel = system.start(section("aip1637", "key.a = k1/ks1", "refresh = 24h"))
    panel.ShowText("1234", bound=True)
    panel["Brightness"] = 6
    eventually(lambda: all(frame == [0x42] for frame in panel["Frames"][-3:]))
    count = sum(frame != [0x42] for frame in panel["Frames"])
    system.reload(new)
    frames = [bytes(frame).hex() for frame in system.panel("_default")["Frames"] if frame != [0x42]]
    assert set(frames[count:]) <= {"40", "c0065b4f660000", "8e"} and frames[-1] == "8e"
    system.bus.close()
    system.bus = system.connect()
    eventually(lambda: system.panel("_default").reads() == "____")


def test_a_changed_panel_is_announced_as_removed_and_added(system):
    other = section("aip1637", name="b", line=11)
    system.start(section("aip1637") + other)
    heard = []
    for member in ("InterfacesRemoved", "InterfacesAdded", "PropertiesChanged"):
        system.bus.add_signal_receiver(lambda what, *_, member=member: heard.append((member, what)),
                                       member, path="/org/ledpanel1")
    system.reload(section("aip1637", "digits = 6") + other)
    eventually(lambda: len(heard) == 3)
    assert heard == [("InterfacesRemoved", "/org/ledpanel1/panel/front"),
                     ("InterfacesAdded", "/org/ledpanel1/panel/front"),
                     ("PropertiesChanged", NAME + ".Manager")]


def test_each_removed_panel_on_one_clock_shows_its_on_stop(system):
    def shared(*names):
        return "".join(f"[panel {name}]\nchip = aip1623\nclk = GPIO1\ndio = GPIO2\nstb = {name}\n"
                       "idle = text 1\non-stop = text 7\n" for name in names)
    trace = system.directory / "trace.vcd"
    system.start(shared("a", "b", "c"), "--trace", trace)
    system.reload("")
    system.stop()
    for name in "abc":
        assert decode_spi(trace, "dio", name)[-1] == "C0 07"


def test_too_many_shared_lines_are_refused_by_the_files(system):
    system.start(on_one_clock(31))
    eventually(lambda: system.panel("p30")["State"] == "online")
    message = "at most 32 lines together, but with this panel they would use 33"
    assert message in system.reload(on_one_clock(32), status=1).stderr
    assert message in run(LEDPANELD, "--check", "-c", system.config, status=1).stderr
    assert system.panel("p30")["State"] == "online"


def test_too_many_shared_lines_under_two_spellings_cost_only_the_newcomer(system):
    system.start(on_one_clock(31))
    errors = system.reload(on_one_clock(31) + on_one_clock(1, clock="gpiochip0:1", first=31)).stderr
    assert "'p31' is offline: panels that share lines can use at most 32" in errors
    assert system.ctl("list").stdout.count("online") == 31


@pytest.mark.parametrize("new, answer, seen", [
    ("digits = 15", "done", "8" * 15), ("digits = 4", "DoesNotFit", "____"),
    (None, "PanelGone", None),
], ids=["fits", "no-longer-fits", "removed"])
def test_a_call_that_waits_during_a_reload_gets_a_true_answer(system, new, answer, seen):
    panel = system.start(section("aip1640", "digits = 16", "speed = 1kHz"))
    system.config.write_text(section("aip1640", new, "speed = 1kHz") if new else "")
    answers = []
    # The daemon finds both calls waiting, and reloads long before the slow wire is done.
    system.daemon.send_signal(signal.SIGSTOP)
    system.bus.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}",
                          ["8" * 15, {"overflow": "error"}], lambda: answers.append("done"),
                          lambda error: answers.append(error.get_dbus_name().split(".")[-1]))
    system.bus.call_async(*MANAGER, "Reload", "", [], None, None)
    system.bus.get_name_owner(NAME)
    system.daemon.send_signal(signal.SIGCONT)
    assert eventually(lambda: answers) == [answer]
    assert not new or panel.reads() == seen


def test_sighup_reloads(system):
    panel = system.start(section("aip1637"))
    system.config.write_text(section("aip1637", "idle = text 5"))
    system.daemon.send_signal(signal.SIGHUP)
    eventually(lambda: panel.reads() == "5___")


def test_modules_and_drop_ins_are_found_whatever_their_directory_is_called(system):
    directory = system.directory / "a[1]*"
    (directory / "ledpanel/modules").mkdir(parents=True)
    (directory / "ledpanel/modules/my-board.conf").write_text("chip = aip1637\n")
    (directory / "my.conf.d").mkdir()
    for name in ("a.conf", ".hidden.conf", "a.conf.bak"):
        (directory / "my.conf.d" / name).write_text(section("my-board"))
    (directory / "my.conf").touch()
    assert "with 1 panel." in run(LEDPANELD, "--check", "-c", directory / "my.conf").stdout


def test_a_reload_notices_that_two_lines_were_swapped(system):
    panel = system.start(section("aip1637"))
    for other in range(3, 10):
        for clk, dio in [(2, other), (other, 2)]:
            system.reload(f"[panel front]\nchip = aip1637\nclk = gpio1:{clk}\ndio = gpio1:{dio}\n")
            assert panel["Settings"]["clk"] == f"gpio1:{clk}"


def test_reloads_and_readings_leave_no_descriptor_open(system):
    def count():
        return len(os.listdir(f"/proc/{system.daemon.pid}/fd"))

    (path := system.directory / "v").write_text("1\n")
    plain = section("aip1637", "digits = 4")
    busy = plain + (f"value.v = file {path}\npage.a = 1s text {{v}}{{host}}{{ip}}\n"
                    "indicator.a = grid5/seg1 block:sd*\n")
    panel = system.start(plain)
    system.reload(plain)
    before = count()
    for _ in range(5):
        system.reload(busy)
        eventually(lambda: panel["Text"].startswith("1"))
        system.reload(plain)
    eventually(lambda: count() <= before)


def test_panels_that_swap_their_lines_keep_their_own_layers(system):
    system.start(section("aip1637") + section("aip1637", name="b", line=11)).ShowText("1")
    system.panel("b").ShowText("2")
    system.reload(section("aip1637", line=11) + section("aip1637", name="b"))
    assert [system.panel(name)["Text"] for name in ("front", "b")] == ["1", "2"]
