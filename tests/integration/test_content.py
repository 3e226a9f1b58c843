"""Units, bars, frames, timers and glyphs, as the chip models show them."""

import subprocess

import dbus
import pytest

from support.harness import COLON, DIGITS, NAME, PROPERTIES, eventually, fails, run, section

DEGREE, LETTER_C = 0x63, 0x39


def watch_segments(panel, n_frames):
    """The next frames, each once, as the daemon signals them."""
    changes = panel.listen("PropertiesChanged")
    panel.Watch()

    def frames():
        return {tuple(change[1]["Segments"]) for change in changes if "Segments" in change[1]}
    eventually(lambda: len(frames()) >= n_frames)
    return frames()


@pytest.mark.parametrize("words, seen", [
    (["number", "23456", "--scale", "0.001", "--unit", "°"], [0x5B, 0x4F | 0x80, 0x6D, DEGREE]),
    (["number", "23456", "--scale", "0,001", "--unit", "°C"], [0x5B, 0x4F, DEGREE, LETTER_C]),
    (["number", "23000", "--scale", "1e-3"], [0x5B, 0x4F | 0x80, 0x3F, 0x3F]),
    (["number", "7", "--scale", "10"], [0, 0, 0x07, 0x3F]),
    (["bar", "0%"], [0, 0, 0, 0]),
    (["bar", "40%"], [0x36, 0x30, 0, 0]),
    (["bar", "100"], [0x36] * 4),
    (["bar", "25%", "--align", "right"], [0, 0, 0, 0x36]),
    (["text", "НОРА"], [0x76, 0x3F, 0x73, 0x77]),
    (["text", "ГПЧ↓"], [0x31, 0x37, 0x66, 0x1C]),
])
def test_one_command_lights_the_right_segments(system, words, seen):
    panel = system.start(section("tm1637-decimal", "glyph.down = ↓ c d e"))
    system.ctl(*words)
    assert panel["ShownSegments"] == seen


def test_on_fourteen_segments_g_is_both_halves_of_the_middle(system):
    panel = system.start(section("aip1623", "digits = 1", "segments = seg1..seg14",
                                 "glyph.a = A g"))
    panel.ShowText("A")
    assert panel["ShownLeds"] == ["grid1/seg7", "grid1/seg8"]


def test_a_share_of_the_brightness_is_of_the_chips_own_levels(system):
    panel = system.start(section("fd655"))
    system.ctl("brightness", "50%")
    assert panel["Brightness"] == 1


def test_a_turned_panel_and_a_matrix_show_bars_and_glyphs(system):
    turned = system.start(section("aip1637", "rotate = 180")
                          + section("tm1640-8x8", "glyph.a = A 01 7f 01", name="dots", line=11))
    system.ctl("bar", "12%")
    assert sorted(turned["ShownLeds"]) == ["grid4/seg2", "grid4/seg3"]
    dots = system.panel("dots")
    dots.ShowBar(40)
    assert dots["ShownSegments"] == [0xFF] * 3 + [0] * 5
    dots.ShowText("A", align="left")
    assert dots["ShownSegments"] == [0x01, 0x7F, 0x01] + [0] * 5
    with fails("NotSupported", "a matrix has no digits"):
        dots.ShowText("1", blink_mask=1)


def test_frames_and_the_spinner_loop_in_the_daemon(system):
    panel = system.start(section("aip1637", "digits = 1"))
    system.ctl("raw", "01", "/", "40", "/", "08", "--frame", "50ms")
    assert watch_segments(panel, 3) == {(0x01,), (0x40,), (0x08,)}
    system.ctl("spinner", "--frame", "50ms")
    assert system.status()["layers"][0]["kind"] == "spinner"
    assert watch_segments(panel, 6) - {(0x40,)} <= {(1 << bit,) for bit in range(6)}


def test_only_the_chosen_digits_blink(system):
    panel = system.start(section("tm1637-clock"))
    system.ctl("text", "12:34", "--blink-digits", "1-2,4")
    assert watch_segments(panel, 2) == {(DIGITS[1], DIGITS[2] | COLON, DIGITS[3], DIGITS[4]),
                                        (0, COLON, DIGITS[3], 0)}


def test_any_digit_of_a_wide_display_can_blink_also_after_a_restart(system, state):
    panel = system.start(section("max7219-8digit", "chain = 16"))
    system.ctl("text", "1", "--blink-digits", ",".join(map(str, range(1, 129))))
    with fails("InvalidArgument", "as in 1,2 or 3-4, not '129'"):
        panel.ShowText("1", blink_digits="129")
    panel.ShowText("1" * 128, blink_digits="33,127-128", blink_mask=2)
    system.stop()
    system.start()
    assert watch_segments(panel, 2) == {
        (6,) * 128, tuple(0 if digit in (2, 33, 127, 128) else 6 for digit in range(1, 129))}


def test_a_timer_pauses_grows_and_resumes(system):
    panel = system.start(section("tm1637-clock"))
    system.ctl("timer", "add", "1:00:30")
    system.ctl("timer", "pause")
    layer = system.status()["layers"][0]
    assert layer["paused"] and 3600000 < layer["timer_ms"] <= 3630000
    system.ctl("timer", "add", f"-{layer['timer_ms'] - 150000}ms")
    assert panel.reads() == "02:30"
    assert system.status()["layers"][0]["timer_ms"] == 150000
    system.ctl("timer", "resume")
    eventually(lambda: panel.reads() != "02:30")
    assert not system.status()["layers"][0]["paused"]


def test_a_timer_at_its_end_does_not_pause_and_one_at_its_limit_does_not_grow(system):
    panel = system.start(section("aip1637"))
    system.ctl("timer", "10ms", "--wait")
    system.ctl("timer", "pause")
    assert not system.status()["layers"][0]["paused"]
    system.ctl("timer", "add", "9999:00:00")
    said = system.ctl("timer", "add", "2h", status=1).stderr
    assert "the limit for a timer is 10000 hours" in said
    assert 9998 * 3600000 < panel["Timers"][0][2] <= 9999 * 3600000


def test_whoever_waits_for_a_timer_waits_through_changes_to_it(system):
    panel = system.start(section("tm1637-clock"))
    first = system.spawn_ctl("timer", "1h", "--wait")
    eventually(panel.layers)
    second = system.spawn_ctl("timer", "add", "10h", "--wait")
    eventually(lambda: panel["Timers"][0][2] > 36000000)
    assert first.poll() is None
    system.ctl("timer", "pause")
    system.ctl("timer", "add", "-12h")
    assert (first.wait(30), second.wait(30)) == (0, 0)
    assert panel.reads() == "00:00"


def test_text_that_scrolls_once_is_a_notice_that_goes_at_its_end(system):
    panel = system.start(section("aip1637"))
    system.ctl("text", "9")
    client = system.spawn_ctl("text", "123456", "--overflow", "once", "--wait", "--scroll", "20ms")
    eventually(lambda: panel.reads() == "3456")
    assert panel.layers() == ["notice", "default"]
    assert client.wait(30) == 0
    assert panel.reads() == "9___"


def test_each_new_kind_is_back_after_a_restart(system, state):
    panel = system.start(section("tm1637-decimal"))
    system.ctl("number", "23456", "--scale", "0.001", "--unit", "°", "--layer", "number")
    system.ctl("bar", "40%", "--layer", "bar")
    system.ctl("raw", "1", "2", "/", "4", "--frame", "1h", "--layer", "frames")
    system.ctl("spinner", "--frame", "1h", "--layer", "spinner")
    system.ctl("text", "123456", "--overflow", "loop", "--scroll", "1h", "--layer", "loop")
    system.ctl("timer", "30:00:30", "--layer", "timer")
    system.ctl("timer", "pause", "--layer", "timer")
    timers = panel["Timers"]
    system.stop()
    system.start()
    assert panel["Timers"] == timers
    for layer, seen in [("timer", [0x4F, 0x3F, 0x74, 0]), ("loop", DIGITS[1:5]),
                        ("spinner", [1, 0, 0, 0]), ("frames", [1, 2, 0, 0]),
                        ("bar", [0x36, 0x30, 0, 0]), ("number", [0x5B, 0xCF, 0x6D, DEGREE])]:
        assert panel["ShownSegments"] == seen
        panel.Clear(layer)


def test_steps_stop_at_the_ends_and_a_pattern_sets_many(system):
    panel = system.start(section("tm1638-led-key", "brightness = 100%"))
    assert panel["Keys"] == [f"s{i}" for i in range(1, 9)]
    system.ctl("brightness", "up")
    system.ctl("brightness", "down")
    assert panel["Level"] == 6
    panel.call(PROPERTIES, "Set", "ssv", NAME + ".Panel", "Brightness", dbus.Int32(0))
    system.ctl("brightness", "down")
    assert panel["Level"] == 0
    system.ctl("indicator", "led[1-3]", "on")
    assert panel["ShownIndicators"] == ["led1", "led2", "led3"]
    assert "did you mean 'led1'" in system.ctl("indicator", "lde1", "on", status=1).stderr
    for lit in (False, True):
        system.ctl("toggle")
        assert panel["DisplayOn"] == lit


@pytest.mark.parametrize("verb, lines, seen", [
    ("number", "\ufeff1\r\nx\n\n2,5\n", [0, 0, 0xDB, 0x6D]),
    ("raw", "01\nzz\n1 2 3 4 5\n3f  06", [0x3F, 0x06, 0, 0]),
    ("bar", "10\n-1\n200%\n50%\n", [0x36, 0x36, 0, 0]),
    ("text", "1\n" + "a" * 2000 + "\n" + "b" * 9000 + "\n2\n", [0x5B, 0, 0, 0]),
], ids=["number", "raw", "bar", "text"])
def test_each_refused_line_of_a_stream_is_reported(system, verb, lines, seen):
    panel = system.start(section("tm1637-decimal"))
    reports = system.ctl(verb, "-", input=lines, status=1).stderr.splitlines()
    assert [report.split(": ")[1] for report in reports] == ["line 2", "line 3"]
    assert panel["ShownSegments"] == seen


def test_a_lasting_fault_of_a_stream_is_reported_once(system):
    panel = system.start(section("aip1637"))
    panel.Inject("unplug", 0)
    assert len(system.ctl("text", "-", input="1\n2\n3\n", status=1).stderr.splitlines()) == 1


def test_a_stream_survives_a_line_that_is_too_long_and_a_daemon_that_is_away(system):
    panel = system.start(section("aip1637"))
    client = system.spawn_ctl("number", "-", stderr=subprocess.PIPE)
    print("0" * 5000 + "\n1", file=client.stdin, flush=True)
    assert client.stderr.readline() == "ledpanelctl: line 1: the line is too long\n"
    eventually(lambda: panel.reads() == "___1")
    system.stop()
    print("2", file=client.stdin, flush=True)
    assert "ledpaneld is not" in client.stderr.readline()
    system.start()
    assert client.communicate("3\n")[1] == "" and panel.reads() == "___3"
    system.stop()
    told = system.ctl("number", "-", input="x\n1\ny\n", status=1).stderr
    assert "ledpaneld is not" in told and "line 3" not in told


def test_a_stream_can_wait_for_each_line_to_pass(system):
    panel = system.start(section("aip1637"))
    words = ["text", "-", "--overflow", "once", "--wait", "--layer", "news", "--scroll"]
    client = system.spawn_ctl(*words, "10s", stderr=subprocess.PIPE)
    print("first line\nsecond line", file=client.stdin, flush=True)
    for text in ("first line", "second line"):
        eventually(lambda: panel["Text"] == text)
        panel.Clear("news")
        assert "the layer 'news' was replaced or removed" in client.stderr.readline()
    client.stdin.close()
    assert client.wait(30) == 1


def test_one_frame_is_plain_segments(system):
    panel = system.start(section("aip1637"))
    for words, kind in [("06", "segments"), ("06 / 5b", "frames")]:
        system.ctl("raw", *words.split())
        assert panel["Layers"][0][2] == kind


def test_keys_can_wait_for_one_action_of_one_key(system):
    panel = system.start(section("tm1638-led-key", "long-press = 2s"))
    assert "did you mean 's1'" in system.ctl("keys", "s11", status=1).stderr
    assert "did you mean 'long'" in system.ctl("keys", "s1", "lnog", status=2).stderr
    client = system.spawn_listener("ledpanelctl", "--user", "keys", "S2", "long", "--count", "1")
    panel.SetKey("s1", True)
    system.ctl("sim", "tap", "s2")
    panel.SetKey("s2", True)
    assert (client.stdout.read(), client.wait()) == ("s2 long\n", 0)


def test_a_tap_is_one_press_however_slow_the_scan(system):
    panel = system.start(section("aip1637", "key.a = k1/ks1", "scan = 600ms", "long-press = off",
                                 "repeat = off"))
    events = panel.listen("Key")
    system.ctl("sim", "tap", "a")
    system.ctl("sim", "tap", "a")
    eventually(lambda: len(events) == 4)
    assert [event[1] for event in events] == ["press", "release"] * 2


def test_days_have_their_names_from_the_locale_and_numbers_do_not_change(system):
    run("localedef", "-i", "de_DE", "-f", "UTF-8", system.directory / "de_DE.UTF-8")
    # glibc's newlocale() never frees its own copy of LOCPATH, which it makes with this function.
    leaks = system.directory / "leaks"
    leaks.write_text("leak:__argz_add_sep\n")
    system.environment.update(LOCPATH=str(system.directory), LANG="de_DE.UTF-8",
                              LSAN_OPTIONS=f"suppressions={leaks}:print_suppressions=0")
    panel = system.start(section("tm1640-16digit", "idle = clock %w%A", "refresh = 1.5s"))
    days = "Sonntag Montag Dienstag Mittwoch Donnerstag Freitag Samstag".split()
    text = panel["Text"]
    assert text[1:] == days[int(text[0])]
    system.ctl("number", "1.5")
    assert panel["Text"] == "1.5"
