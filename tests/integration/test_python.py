"""The Python package, against the real daemon."""

import asyncio
import concurrent.futures
import datetime
import re
import signal
import subprocess
import sys
import typing

import pytest

from support.harness import (COLON, DIGITS, NAME, SOURCE, eventually, needs_plain_library, run,
                             section)

pytestmark = needs_plain_library
PACKAGE = SOURCE / "libclient/python"
FRONT = section("tm1637-clock", "key.ok = k1/ks1", "long-press = off", "repeat = off",
                "indicator.a = grid5/seg1", "page.one = 1h text 1", "page.two = 1h text 2",
                "action.ok = run true", line=23)
OVEN = section("aip1721", "pwm.lamp = pwm3", "switch.door = sw0", "encoder.knob = sw2 sw3",
               name="oven", line=5)


@pytest.fixture
def ledpanel(system, python_package, monkeypatch):
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", system.address)
    monkeypatch.setenv("LEDPANEL_BUS", "user")
    monkeypatch.delenv("LEDPANEL_PANEL", raising=False)
    system.start(FRONT + OVEN)
    import ledpanel.tm1637
    return ledpanel


def test_it_binds_every_function_of_the_library():
    code = "".join(path.read_text() for path in PACKAGE.glob("ledpanel/*.py"))
    names = re.findall(r"^\w.*\bledpanel_(\w+)\(", (SOURCE / "libclient/ledpanel.h").read_text(),
                       re.M)
    short = {re.sub("^(show|options_set)_", "", name) for name in names} - {"get_info"}
    assert len(short) > 30
    assert [name for name in short if f'"{name}"' not in code and f"_{name}" not in code] == []


def test_each_kind_of_content_reaches_the_chip(system, ledpanel):
    panel, chip = ledpanel.Panel(), system.panel("front")
    for show, seen in [
        (lambda: panel.text("1:2", align="center"), [0, DIGITS[1] | COLON, DIGITS[2], 0]),
        (lambda: panel.number(-7, zero_pad=True), [0x40, 0x3F, 0x3F, 0x07]),
        (lambda: panel.number(23456, scale=0.001, unit="°"), [0, 0x5B, 0x4F, 0x63]),
        (lambda: panel.bar(40), [0x36, 0x30, 0, 0]),
        (lambda: panel.clock("%C"), [0x5B, 0x3F, 0, 0]),
        (lambda: panel.timer(datetime.timedelta(hours=100.5)), [0x06, 0x3F, 0x3F, 0x74]),
        (lambda: panel.segments([1, 2 | ledpanel.COLON]), [1, 2 | COLON, 0, 0]),
        (lambda: panel.frames([[8, 4], [1]], frame=3600), [8, 4, 0, 0]),
        (lambda: panel.spinner(frame=3600), [1, 0, 0, 0]),
        (lambda: panel.leds("grid1/seg2", "grid4/seg1"), [2, 0, 0, 1]),
        (panel.clear, [0x06, 0, 0, 0]),
        (panel.next_page, [0x5B, 0, 0, 0]),
        (lambda: panel.page("one"), [0x06, 0, 0, 0]),
    ]:
        show()
        assert chip["ShownSegments"] == panel.info().shown_segments == seen


def test_settings_layers_and_timers_come_back_in_a_snapshot(system, ledpanel, monkeypatch):
    assert ledpanel.panels() == ["front", "oven"]
    with ledpanel.Panel() as panel:
        panel.brightness = 2
        panel.step_brightness(1)
        panel.toggle()
        panel.indicator("a", True)
        panel.text("1", layer="mine", priority=-5, bound=True, timeout=100, blink_digits=[1])
        panel.add_to_timer(600)
        panel.pause_timer()
        timer, mine = panel.info().layers
        assert (panel.brightness, panel.enabled, panel.info().lit) == (3, False, ["a"])
        assert (mine.name, mine.priority, mine.bound, mine.timer) == ("mine", -5, True, None)
        assert 50 < mine.left <= 100 and timer.paused and 500 < timer.timer <= 600
        assert "action.ok" in panel.info().warnings and panel.info().pages == ["one", "two"]
        panel.resume_timer()
        assert not panel.info().layers[0].paused
    eventually(lambda: system.panel("front").layers() == ["default"])
    monkeypatch.setenv("LEDPANEL_PANEL", "oven")
    ledpanel.Panel().pwm("lamp", 9)
    assert ledpanel.Panel().info().pwms == {"lamp": 9}


def test_each_refusal_is_an_exception_with_the_daemons_words(system, ledpanel):
    panel = ledpanel.Panel()
    system.config.write_text("nonsense")
    for action, kind, words in [
        (lambda: ledpanel.Panel("ovne").clear(), ledpanel.NoSuchPanel, "did you mean 'oven'"),
        (lambda: panel.indicator("x", "on"), ledpanel.NotFound, "no indicator 'x'"),
        (lambda: panel.text("a", align="up"), ValueError, "left, center or right"),
        (lambda: panel.text("a\0b"), ledpanel.InvalidArgument, "zero character"),
        (lambda: panel.text("\udc80"), ledpanel.InvalidArgument, "not UTF-8"),
        (lambda: panel.text(5), TypeError, "a str is needed"),
        (lambda: panel.text("a", colour="red"), TypeError, "no option 'colour'"),
        (lambda: setattr(panel, "brightness", 8), ledpanel.OutOfRange, "use 0 to 7"),
        (lambda: setattr(panel, "brightness", 1 << 32), ledpanel.OutOfRange, "out of range"),
        (lambda: setattr(panel, "brightness", 0.5), TypeError, "an int from 0 to 7, not 0.5"),
        (lambda: panel.pwm("lamp", 0.5), TypeError, "an int from 0 to 63, not 0.5"),
        (lambda: panel.timer(-1), ledpanel.OutOfRange, "out of range"),
        (lambda: panel.number(1e6), ledpanel.DoesNotFit, "shows dashes"),
        (lambda: panel.text("a" * 2000), ledpanel.LimitExceeded, "the limit is 1024"),
        (ledpanel.reload, ledpanel.BadConfiguration, "ledpaneld.conf:1"),
        (lambda: panel.simulator.inject("unplug") or panel.text("1"), ledpanel.Offline, "respond"),
        (lambda: system.stop() or panel.clear(), ledpanel.NotRunning, "not running"),
        (lambda: panel.close() or panel.clear(), ledpanel.Error, "has been closed"),
    ]:
        with pytest.raises(kind, match=words):
            action()


def test_events_come_to_a_for_loop_and_outlive_a_restart(system, ledpanel):
    panel = ledpanel.Panel()
    events = panel.events(timers=True, runs=True, timeout=30)
    panel.simulator.press("ok")
    assert [(event.type, event.name, event.action) for _, event in zip(range(2), events)] == [
        ("key", "ok", "press"), ("run", "ok", "")]
    system.kill()
    assert next(events).action == "release"
    system.start()
    eventually(lambda: panel.timer(0) and (event := events.get(0.1)) and event.type == "timer")
    assert list(panel.events(timeout=0.05)) == []


def test_events_come_to_async_for(ledpanel):
    async def listen():
        oven, seen = ledpanel.Panel("oven"), []
        events = oven.events(timeout=30)
        asyncio.get_running_loop().call_later(0.05, oven.simulator.switch, "door", True)
        async for event in events:
            seen.append((event.name, event.action, event.value))
            if event.type == "encoder":
                return seen + [event async for event in oven.events(timeout=0.05)]
            oven.simulator.turn("knob", -1)
    assert asyncio.run(listen()) == [("door", "on", 1), ("knob", "turn", -1)]


def test_a_layer_can_be_waited_for_from_any_thread(ledpanel):
    panel = ledpanel.Panel()
    assert panel.timer(0.1).wait(30)
    shown = panel.timer(3600)
    assert not shown.wait(0.05) and shown.present and not shown.ended
    with concurrent.futures.ThreadPoolExecutor() as pool:
        waiting = pool.submit(shown.wait)
        list(pool.map(panel.number, range(50)))
        assert waiting.result(30) is False


def test_ctrl_c_ends_a_wait(system, ledpanel):
    system.environment["LEDPANEL_BUS"] = "user"
    script = ("import ledpanel, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
              "events = ledpanel.Panel().events(); print(flush=True); list(events)")
    child = system.spawn(sys.executable, "-c", script, stderr=subprocess.PIPE)
    child.stdout.readline()
    child.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt" in child.communicate(timeout=30)[1]


def test_ctrl_c_ends_a_wait_that_it_has_not_interrupted(system, ledpanel):
    """A signal on another thread is like one that comes just before the wait begins."""
    system.environment["LEDPANEL_BUS"] = "user"
    child = system.spawn(sys.executable, "-c", """if True:
        import ledpanel, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        events = ledpanel.Panel().events()
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        list(events)""", stderr=subprocess.PIPE)
    assert "KeyboardInterrupt" in child.communicate(timeout=30)[1]


def test_a_child_may_use_a_panel_that_another_thread_was_calling_at_the_fork(system, ledpanel):
    system.environment["LEDPANEL_BUS"] = "user"
    run(sys.executable, "-c", f"""if True:
        import ledpanel, os, signal, threading, time
        panel = ledpanel.Panel()
        os.kill({system.daemon.pid}, signal.SIGSTOP)
        threading.Thread(target=panel.text, args=["1"]).start()
        time.sleep(0.2)
        threading.Timer(0.2, os.kill, [{system.daemon.pid}, signal.SIGCONT]).start()
        is_child = os.fork() == 0
        signal.alarm(30)
        # The thread that has forked would get past a lock that it still holds.
        layer = "child" if is_child else "parent"
        user = threading.Thread(target=lambda: panel.text("2", layer=layer))
        user.start()
        user.join()
        os._exit(0) if is_child else os.wait()""", env=system.environment)
    assert sorted(system.panel("front").layers()) == ["child", "default", "parent"]


def test_a_missing_library_is_explained():
    script = "import ctypes; ctypes.CDLL = lambda name: None; import ledpanel"
    assert "needs libledpanel" in run(sys.executable, "-Bc", script, cwd=PACKAGE, status=1).stderr


def test_the_methods_of_tm1637(system, ledpanel):
    display, chip = ledpanel.tm1637.TM1637(clk=23, dio=24), system.panel("front")
    assert chip["Level"] == display.brightness() == 7
    for call, ram in [
        (lambda: display.show("help"), "76793873"),
        (lambda: display.write([0x80, 1], pos=1), "76800173"),
        (lambda: display.show("1234567", colon=True), "06db4f66"),
        (lambda: display.number(-5), "0000406d"),
        (lambda: display.number(12345), "6f6f6f6f"),
        (lambda: display.numbers(5, -20), "3fed406f"),
        (lambda: display.hex(255), "3f3f7171"),
        (lambda: display.temperature(23), "5b4f6339"),
        (lambda: display.temperature(-10), "383f6339"),
        (lambda: display.temperature(100), "76066339"),
        (lambda: display.time(datetime.time(9, 5)), "00ef3f6d"),
        (lambda: display.time(datetime.time(9, 5), colon=False, leadingZero=True), "3f6f3f6d"),
        (lambda: ledpanel.tm1637.TM1637(23, 24).write([1], 3), "3f6f3f01"),
        (lambda: display.scroll("12", delay=1), "00000000"),
    ]:
        call()
        assert bytes(chip["Ram"][:4]).hex() == ram
    assert [0xC2, 0x06, 0x5B] in [list(frame) for frame in chip["Frames"]]
    assert ledpanel.tm1637.TM1637Decimal(23, 24).encode_string("1.2..") == b"\x86\xdb\x80"
    assert (display.encode_digit(11), display.encode_char("*")) == (0x7C, 0x63)
    for call in (lambda: display.brightness(8), lambda: display.show("€"),
                 lambda: display.write([0], 6)):
        with pytest.raises(ValueError):
            call()


def test_tm1637_without_a_panel_gives_the_lines_to_add(system, ledpanel):
    with pytest.raises(ledpanel.NoSuchPanel) as error:
        ledpanel.tm1637.TM1637(clk=2, dio=3)
    system.reload(FRONT + str(error.value).split("\n\n")[1])
    ledpanel.tm1637.TM1637(clk=2, dio=3).number(1)
    assert system.panel("tm1637-3").reads() == "___1"


def test_closing_a_stream_ends_its_task_and_a_new_stream_works(ledpanel):
    async def collect(events):
        return [event async for event in events]

    async def main(panel):
        first = panel.events()
        task = asyncio.create_task(collect(first))
        await asyncio.sleep(0)
        first.close()
        with panel.events() as second:
            press = asyncio.create_task(second.__anext__())
            assert await asyncio.wait_for(task, 30) == []
            panel.simulator.press("ok")
            assert (await asyncio.wait_for(press, 30)).name == "ok"
    with ledpanel.Panel() as panel:
        asyncio.run(main(panel))


def test_closing_a_stream_ends_its_loop_in_another_thread(ledpanel):
    with ledpanel.Panel() as panel, concurrent.futures.ThreadPoolExecutor() as pool:
        events, seen = panel.events(), []
        loop = pool.submit(lambda: [seen.append(event.action) for event in events])
        panel.simulator.press("ok")
        eventually(lambda: seen)
        events.close()
        loop.result(30)
        assert seen == ["press"]
        with pytest.raises(ledpanel.InvalidArgument, match="closed"):
            events.get()


def test_a_wait_may_be_longer_than_poll_takes(ledpanel):
    with ledpanel.Panel() as panel, panel.events() as events:
        assert panel.timer(0.2).wait(datetime.timedelta(days=30))
        assert events.get(datetime.timedelta(milliseconds=1)) is None


def test_the_annotations_can_be_read_at_run_time(ledpanel):
    assert typing.get_type_hints(ledpanel.Panel.text)["return"] is ledpanel.Shown
    with pytest.raises(TypeError):
        ledpanel.Panel().text("12", blink_digits="12")


def test_a_wait_does_not_start_a_daemon_that_was_stopped(system, state):
    (system.directory / f"{NAME}.service").write_text(
        f"[D-BUS Service]\nName={NAME}\nExec=/bin/touch {system.directory}/started\n")
    (system.directory / "bus.conf").write_text(
        f"<busconfig><servicedir>{system.directory}</servicedir>"
        "<include>/usr/share/dbus-1/session.conf</include></busconfig>")
    system.stop_bus()
    system.start_bus(f"--config-file={system.directory}/bus.conf")
    panel = system.start(FRONT)
    script = system.spawn(sys.executable, "-uc", """if True:
        import ledpanel
        shown = ledpanel.Panel(bus="user").timer(3600)
        input("shown\\n")
        print(shown.wait(0.2))
        print(shown.wait())""")
    assert script.stdout.readline() == "shown\n" and panel.layers()
    system.stop()
    print(file=script.stdin, flush=True)
    assert script.stdout.readline() == "False\n"
    system.start().AddToTimer(-3600000)
    assert script.stdout.readline() == "True\n" and not (system.directory / "started").exists()


def test_a_forked_child_has_a_connection_of_its_own(system):
    panel = system.start(FRONT)
    script = system.spawn(sys.executable, "-uc", """if True:
        import ledpanel, os
        panel = ledpanel.Panel(bus="user")
        panel.text("1", bound=True)
        events = panel.events(inputs=False, changes=True)
        descriptor = events.fileno()
        if os.fork() == 0:
            panel.text("2", layer="child", bound=True)
            print(events.get().type, events.fileno() == descriptor)
            panel.close()
            os._exit(0)
        os.wait()
        print("parent")
        while panel.info().brightness != 0:
            events.get()
        print("heard")
        input()""")
    assert [script.stdout.readline() for _ in "ab"] == ["change True\n", "parent\n"]
    eventually(lambda: panel.layers() == ["default"])
    panel["Brightness"] = 0
    assert script.stdout.readline() == "heard\n"


def test_values_toggles_and_zones(ledpanel, system):
    system.reload(FRONT + "value.n = client\ncondition.big = n > 5\npage.c = while big text 3\n")
    with ledpanel.Panel() as panel:
        panel.set_value("n", 5)
        assert "'n > 5' is false" in panel.info().hidden_pages["c"]
        panel.add_to_value("n", 0.5)
        assert (panel.info().values, panel.info().conditions) == ({"n": "5.5"}, {"big": True})
        panel.unset_value("n")
        assert panel.info().values == {"n": None}
        panel.timer(60)
        panel.toggle_timer()
        assert panel.info().layers[0].paused
        panel.clock("%Z", zone="Asia/Tokyo")
        assert panel.info().text == "JST"
        panel.number(100, scale=1.8, offset=32)
        assert panel.info().text == "212"


def test_scripts_for_todays_tm1637_library(ledpanel, system):
    tm1637, panel = ledpanel.tm1637, system.panel("front")
    display = tm1637.TM1637(23, 24)
    assert (display.clk, display.dio, tm1637.TM1637.encode_char("k")) == (23, 24, 0x76)
    assert list(tm1637._SEGMENTS[:10]) == DIGITS and list(tm1637._SEGMENTS[36:]) == [0, 0x40, 0x63]
    assert tm1637.TM1637Decimal.encode_string("1.") == bytes([0x86])
    for number, seen in [(21.59, "21:5?"), (-3, "-3:0?"), (0, "_0:0?"), (100, "?1__")]:
        display.dec_temperature(number)
        assert panel.reads() == seen
    display.time(datetime.time(9, 5), leading_zero=True)
    assert panel.reads() == "09:05"


def test_scripts_for_the_older_tm1637_libraries(ledpanel, system):
    tm1637, panel = ledpanel.tm1637, system.panel("front")
    display = tm1637.TM1637(23, 24, tm1637.BRIGHT_TYPICAL)
    assert panel["Level"] == 2
    for step, seen in [(lambda: display.Show([1, 2, 3, 0x7F]), "123_"),
                       (lambda: display.Show1(1, 9), "193_"),
                       (lambda: display.ShowDoublepoint(True), "19:3_"),
                       (display.Clear, "____"), (lambda: display.ShowInt(42), "42:__"),
                       (display.clear, "____")]:
        step()
        assert panel.reads() == seen
    display.SetBrightnes(9)
    assert panel["Level"] == 7
    display = tm1637.TM1637(CLK=23, DIO=24, brightness=0.5)
    assert panel["Level"] == 4
    display.SetBrightness(0.1)
    display.StartClock()
    assert panel["Level"] == 1 and re.fullmatch(r"\d\d:?\d\d", panel.reads())
    display.cleanup()
    assert panel.reads() == "____"


def test_notifications_and_choices(system, ledpanel):
    system.reload(FRONT + "value.input = client choices CD, Line In\n")
    panel = ledpanel.Panel()
    first = panel.notify("1", timeout=3600)
    second = panel.notify("2", timeout=0.1, repeat=2, blink=True, align="right", scroll=0.05)
    assert [layer.text for layer in panel.info().layers] == ["1", "2"]
    panel.next_page()
    assert second.wait() and not first.wait()
    assert panel.info().choices == {"input": ["CD", "Line In"]}


def test_a_grab_lasts_until_it_is_ended_or_its_stream_is_closed(system, ledpanel):
    panel = ledpanel.Panel()
    with panel.events(inputs=False, grab=True) as events:
        assert panel.info().grabbed_by
        with pytest.raises(ledpanel.Busy, match="already grabbed"):
            panel.events(grab=True)
        panel.simulator.press("ok")
        assert events.get().action == "press"
        events.ungrab()
        assert panel.info().grabbed_by == ""
        panel.simulator.release("ok")
        assert events.get().action == "release"
    panel.events(grab=True).close()
    eventually(lambda: panel.info().grabbed_by == "")


def test_a_value_can_be_set_as_it_is_displayed(system, ledpanel):
    system.reload(section("aip1637", "value.t = client scale 0.5"))
    panel = ledpanel.Panel()
    for scaled, shown in [(False, "4"), (True, "8")]:
        panel.set_value("t", 8, scaled=scaled)
        assert panel.info().values == {"t": shown}


def test_bound_controls_end_when_the_panel_is_closed(ledpanel):
    with ledpanel.Panel() as panel:
        panel.indicator("a", True, bound=True)
        panel.limit_brightness(2)
        assert (panel.info().lit, panel.info().brightness_limit) == (["a"], 2)
    other = ledpanel.Panel()
    eventually(lambda: (other.info().lit, other.info().brightness_limit) == ([], 7))


def test_a_stream_can_follow_only_the_restarts_of_the_daemon(system, ledpanel):
    system.stop()
    with ledpanel.Panel().events(restarts=True) as events:
        with pytest.raises(ledpanel.NotRunning):
            events.info()
        panel = system.start()
        assert events.get().type == "change" and events.info().name == "front"
        panel.SetKey("ok", True)
        while events.get().type != "key":
            pass
        panel.ShowText("1")
        panel.SetKey("ok", False)
        assert events.get().type == "key"
