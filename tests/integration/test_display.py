"""What clients show, as the chip models received it."""

import time

import dbus
import pytest

from support.harness import COLON, NAME, SOURCE, eventually, fails, run, section

MODULES = sorted(path.stem for path in (SOURCE / "config/modules").glob("*.conf"))


@pytest.mark.parametrize("rise", [0, 3, 12, 120])
@pytest.mark.parametrize("chip", ["aip1637", "gn1637", "aip1640", "aip1623", "aip1721"])
def test_text_reaches_each_core_chip(system, chip, rise):
    panel = system.start(section(chip, f"sim-rise = {rise}us"))
    system.ctl("text", "12.34")
    ram = bytes(panel["Ram"])
    assert (ram[:8:2] if chip == "aip1623" else ram[:4]).hex() == "06db4f66"
    assert panel["DisplayOn"]
    assert panel["Violations"] == {}


def test_no_call_is_answered_before_a_slow_wire_has_carried_it(system):
    # A look at the model waits for the end of a frame, so only the clock can tell. This is a lower
    # bound that the bits themselves set, and no slow machine can fail it.
    panel = system.start(section("aip1640", "digits = 16", "speed = 1kHz", "refresh = 24h"))
    for change, n_bytes in [(lambda: panel.ShowText("8" * 16), 17),
                            (lambda: panel.Clear(""), 17),
                            (lambda: panel.__setitem__("Brightness", 0), 1)]:
        start = time.monotonic()
        change()
        assert time.monotonic() - start >= n_bytes * 8 / 1000
    assert (panel.reads(), panel["Level"]) == ("_" * 16, 0)


def test_busctl_is_a_client(system):
    panel = system.start(section("tm1637-clock"))
    busctl = ["busctl", f"--address={system.address}"]
    target = [NAME, panel.path, NAME + ".Panel"]
    run(*busctl, "call", *target, "ShowText", "sa{sv}", "12:34", 0)
    run(*busctl, "set-property", *target, "Brightness", "u", 0)
    assert panel.reads() == "12:34"
    assert bytes(panel["Frames"][-1]) == b"\x88"
    assert run(*busctl, "get-property", *target, "Text").stdout == 's "12:34"\n'


@pytest.mark.parametrize("module", MODULES)
def test_each_module_shows_text(system, module):
    panel = system.start(section(module))
    panel.ShowText("71")
    expected = {
        "tm1637-6digit": "grid3/seg1 grid3/seg2 grid3/seg3 grid2/seg2 grid2/seg3",
        "tm1638-qyf": "grid1/seg8 grid2/seg8 grid3/seg8 grid2/seg7 grid3/seg7",
        "max7219-8digit": "dig7/seg1 dig7/seg2 dig7/seg3 dig6/seg2 dig6/seg3",
        "ht16k33-sparkfun-14seg": "com0/row0 com1/row0 com2/row0 com1/row1 com2/row1",
    }.get(module, "com0/row0 com0/row1 com0/row2 com1/row1 com1/row2" if "ht16k33" in module
          else "grid1/seg1 grid1/seg2 grid1/seg3 grid2/seg2 grid2/seg3")
    if panel["Kind"] == "matrix":
        if panel["Digits"] < 24:
            assert panel["ShownSegments"][:7] == [0x01, 0x79, 0x07, 0, 0x42, 0x7F, 0x40]
        panel.ShowSegments([1])
        expected = {"tm1640-8x8": "grid8/seg1", "max7219-8x8": "dig0/seg7",
                    "max7219-32x8": "dig0/seg8",
                    "ht16k33-8x8": "com0/row7"}.get(module, "grid1/seg1")
    assert set(panel["ShownLeds"]) == set(expected.split())
    assert panel["Violations"] == {}


def test_users_add_modules_of_their_own(system):
    modules = system.directory / "ledpanel/modules"
    modules.mkdir(parents=True)
    (modules / "my-board.conf").write_text("chip = aip1640\ndigits = grid9 grid3\n")
    panel = system.start(section("my-board"))
    panel.ShowText("1")
    assert panel["ShownLeds"] == ["grid9/seg2", "grid9/seg3"]


def test_segments_and_leds(system):
    panel = system.start(section("tm1637-clock"))
    panel.ShowSegments([0x3F, 0x06 | COLON])
    assert panel.reads() == "01:__"
    system.ctl("raw", "5b", "4F", "--align", "right")
    assert panel.reads() == "__23"
    system.ctl("leds", "grid6/seg8", "seg1/grid5")
    assert panel["ShownLeds"] == ["grid5/seg1", "grid6/seg8"]


def test_leds_switch_the_mode_for_as_long_as_they_show(system):
    panel = system.start(section("aip1623"))
    panel.ShowLeds(["grid7/seg11"], layer="probe")
    assert (panel["Mode"], panel["ShownLeds"]) == (3, ["grid7/seg11"])
    panel.Clear("probe")
    assert (panel["Mode"], panel["DisplayOn"]) == (0, True)


def test_leds_are_told_as_the_segments_and_icons_that_they_are(system):
    panel = system.start(section("aip1637", "digits = 2", "indicator.a = grid5/seg1"))
    panel.ShowLeds(["grid2/seg3", "grid5/seg1", "grid6/seg1"])
    assert (panel["Segments"], panel["Lit"]) == ([0, 4], ["a"])


def test_a_notice_covers_and_gives_back(system):
    panel = system.start(section("aip1637", "idle = text 0000"))
    assert panel.reads() == "0000"
    system.ctl("text", "1111")
    system.ctl("text", "2222", "--for", "1h")
    system.ctl("text", "3333")
    assert panel.reads() == "2222"
    assert [(layer["name"], layer["priority"]) for layer in system.status()["layers"]] == [
        ("notice", 10), ("default", 0)]
    system.ctl("text", "4444", "--for", "50ms")
    eventually(lambda: panel.reads() == "3333")
    system.ctl("clear")
    assert panel.reads() == "0000"


def test_a_bound_layer_names_its_client_and_goes_with_it(system):
    panel = system.start(section("aip1637"))
    client = system.spawn_ctl("text", "8", "--bound")
    eventually(lambda: f"bound to ledpanelctl[{client.pid}]" in system.ctl("status").stdout)
    assert panel.reads() == "8___"
    client.kill()
    eventually(lambda: panel.reads() == "____")


@pytest.mark.parametrize("words, seen", [
    (["37.10"], "37.10"), (["37,5"], "_37.5"), (["-7", "--zero-pad"], "-007"),
    (["--decimals=1", "3.14159"], "__3.1"), (["−0.001", "--decimals", "1"], "__0.0"),
])
def test_numbers_keep_their_decimals_as_typed(system, words, seen):
    panel = system.start(section("aip1637"))
    system.ctl("number", *words)
    assert panel.reads() == seen


def test_a_number_that_does_not_fit_is_dashes_and_an_error(system):
    panel = system.start(section("aip1637"))
    for value in (10000.0, float("nan")):
        panel.ShowNumber(1.0)
        with fails("DoesNotFit"):
            panel.ShowNumber(value)
        assert panel.reads() == "----"


def test_the_clock_shows_the_time_and_stays_dark_when_off(system):
    panel = system.start(section("tm1637-clock"))
    system.ctl("clock")
    eventually(lambda: panel.reads() == time.strftime("%H:%M", time.gmtime()))
    system.ctl("clock", "%M:%S")
    system.ctl("off")
    ram = panel["Ram"]
    eventually(lambda: panel["Ram"] != ram)
    assert not panel["DisplayOn"]
    system.ctl("on")
    assert panel["DisplayOn"]


def test_a_timer_signals_its_end(system):
    panel = system.start(section("tm1637-clock"))
    ends = panel.listen("TimerDone")
    system.ctl("timer", "100ms", "--wait", "--layer", "egg")
    assert eventually(lambda: ends) == [("egg",)]
    assert panel.reads() == "00:00"
    panel.ShowTimer(59_900, up=True)
    eventually(lambda: panel.reads().startswith("01:0"))


@pytest.mark.parametrize("display", [
    section("aip1637"), section("aip1623", "segments = seg1..seg14"), section("tm1640-16x8"),
], ids=["7-segment", "14-segment", "matrix"])
def test_every_kind_of_content_works_on_every_kind_of_display(system, display):
    panel = system.start(display)
    for words, text in [(["number", "42"], "42"), (["timer", "0s"], "00:00"),
                        (["clock", "%C"], "20"), (["text", "Hi"], "Hi")]:
        system.ctl(*words)
        assert panel["Text"] == text
        assert panel["ShownSegments"] == panel["Segments"] and any(panel["Segments"])
    for words in (["long enough to scroll", "--scroll", "10ms"], ["Hi", "--blink"]):
        system.ctl("text", *words)
        first = panel["ShownSegments"]
        eventually(lambda: panel["ShownSegments"] != first)


def test_frames_are_signalled_only_while_someone_watches(system):
    panel = system.start(section("aip1637"))
    changes = panel.listen("PropertiesChanged")
    panel.ShowText("0123456789" * 99, scroll_ms=10)
    eventually(lambda: changes)
    for _ in range(10):
        before = panel["Segments"]
        eventually(lambda: panel["Segments"] != before)
    assert len(changes) == 1
    panel.Watch()
    eventually(lambda: len(changes) > 5)


def test_text_follows_a_pipe_past_a_bad_line(system):
    panel = system.start(section("aip1637"))
    client = system.spawn_ctl("text", "-", text=False)
    for line, seen in [(b"12\r\n", "12__"), (b"\xff\n34\n", "34__")]:
        client.stdin.write(line)
        client.stdin.flush()
        eventually(lambda: panel.reads() == seen)
    client.stdin.close()
    assert client.wait() == 1


def test_indicators_pwm_and_contrast(system):
    panel = system.start(section("aip1721", "indicator.fan = com2/seg9", "pwm.lamp = pwm2"))
    system.ctl("indicator", "fan", "on")
    system.ctl("pwm", "lamp", "63")
    system.ctl("brightness", "50%")
    assert bytes(panel["Ram"])[4] == 0x40
    assert bytes(panel["PwmRegisters"]) == b"\0\0\x3f\0"
    assert bytes(panel["Frames"][-1]) == b"\x94"
    panel.SetIndicator("F*", "blink")
    eventually(lambda: panel["ShownIndicators"] == [])
    eventually(lambda: panel["ShownIndicators"] == ["fan"])


def test_an_indicator_follows_a_link(system):
    panel = system.start(section("aip1637", "indicator.up = grid5/seg1 link:l[o]",
                                 "indicator.down = grid5/seg2 link:no-such-*",
                                 "indicator.disk = grid5/seg3 block:no-such-*"))
    assert panel["ShownIndicators"] == ["up"]
    panel.SetIndicator("up", "off")
    assert panel["ShownIndicators"] == []
    panel.SetIndicator("up", "auto")
    assert panel["ShownIndicators"] == ["up"]


def test_numeric_options_take_any_number_type(system):
    panel = system.start(section("aip1637"))
    for kind in (dbus.Byte, dbus.Int16, dbus.UInt16, dbus.Int32, dbus.UInt32, dbus.Int64,
                 dbus.UInt64, dbus.Double):
        panel.ShowText("1", priority=kind(5))
        assert panel["Layers"][0][1] == 5
        panel.Clear("*")


def test_bad_calls_have_named_errors_and_change_nothing(system):
    panel = system.start(section("aip1721", "digits = 4", "pwm.lamp = pwm3",
                                 "indicator.a = com0/seg9"))
    panel.ShowText("1234")
    before = panel.call("org.freedesktop.DBus.Properties", "GetAll", "s", "")
    for name, call in [
        ("InvalidArgument", lambda: panel.ShowText("1", layer="a b")),
        ("InvalidArgument", lambda: panel.ShowText("1", align="middle")),
        ("InvalidArgument", lambda: panel.ShowClock("%9999999Y")),
        ("InvalidArgument", lambda: panel.ShowLeds(["com0/seg23"])),
        ("InvalidArgument", lambda: panel.SetIndicator("a", "dim")),
        ("OutOfRange", lambda: panel.ShowText("1", priority=1.5)),
        ("OutOfRange", lambda: panel.ShowSegments([0x100])),
        ("OutOfRange", lambda: panel.SetPwm("lamp", 64)),
        ("OutOfRange", lambda: panel.__setitem__("Brightness", 8)),
        ("DoesNotFit", lambda: panel.ShowText("12345", overflow="error")),
        ("DoesNotFit", lambda: panel.ShowSegments([1] * 5)),
        ("NotFound", lambda: panel.SetIndicator("b", "on")),
        ("LimitExceeded", lambda: panel.ShowText("1" * 1025)),
    ]:
        with fails(name):
            call()
    for name, message, call in [
        ("InvalidArgument", r"did you mean 'blink'.* the options are: (?!.*decimals).*align",
         lambda: panel.ShowText("1", blnik=True)),
        ("InvalidArgument", "takes a boolean", lambda: panel.ShowText("1", blink="yes")),
        ("InvalidArgument", "takes a number", lambda: panel.ShowText("1", priority="high")),
        ("OutOfRange", "cannot be 0", lambda: panel.ShowNumber(1.0, scale=0.0)),
        ("OutOfRange", "cannot be nan", lambda: panel.ShowNumber(1.0, offset=float("nan"))),
        ("OutOfRange", "10000 hours", lambda: panel.ShowTimer(2**63)),
        ("OutOfRange", "10000 hours", lambda: panel.AddToTimer(-2**62)),
        ("LimitExceeded", "names of", lambda: panel.ShowLeds(["com0/seg1"] * 5000)),
        ("DoesNotFit", "", lambda: panel.ShowFrames([[1], [1] * 100000])),
        ("NotFound", "no value", lambda: panel.AddToValue("none", 1)),
    ]:
        with fails(name, message):
            call()
    after = panel.call("org.freedesktop.DBus.Properties", "GetAll", "s", "")
    for name in ("Ram", "Brightness", "Pwms", "Indicators", "Text"):
        assert after[name] == before[name]
