"""Conditions, with the pages, indicators and actions that follow them."""

import pytest

from support.actions import hold, lines_until, start_runner
from support.files import put
from support.harness import LEDPANELCTL, LEDPANELD, eventually, run, section


def board(*settings):
    return section("tm1638-led-key", "value.n = client", "value.m = client start 0", *settings)


def give(panel, value):
    panel.UnsetValue("n") if value is None else panel.SetValue("n", value)


def test_each_kind_of_test(system):
    values = [None, "", "4", "5", "5.0", "6", "abc"]
    truth = {"n": "..11111", "not n": "11.....", "n > 5": ".....1.", "n<5": "..1....",
             "n >= 5": "...111.", "n <= 5": "..111..", "n = 5": "...11..", "n != 5": ".11..11",
             "n = abc": "......1", "not n > 5": "11111.1", "n > 4 AND n < 6 and m": "...11.."}
    panel = system.start(board(*(f"condition.c{i} = {test}" for i, test in enumerate(truth))))
    for place, value in enumerate(values):
        give(panel, value)
        assert list(panel["Conditions"].values()) == [row[place] == "1" for row in truth.values()]


def test_until_holds_it_on_and_its_changes_are_switch_events(system):
    panel = system.start(board("condition.too_hot = n > 70 until n < 65",
                               "indicator.led1 = grid1/seg9 if:too_hot"))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", "too_hot", "off", "--count", "1")
    events = panel.listen("Switch")
    for value, is_on in [("70", False), ("71", True), (None, True), ("65", True), ("64", False),
                         ("69", False)]:
        give(panel, value)
        assert panel["ShownIndicators"] == ["led1"] * is_on
        assert system.status()["conditions"] == {"too_hot": is_on}
    assert client.wait(30) == 0
    eventually(lambda: [event[:2] for event in events] == [("too_hot", True), ("too_hot", False)])


def test_the_tests_of_a_timer(system):
    panel = system.start(board("condition.a = timer running", "condition.b = timer done"))
    for words, states in [("timer 1h --layer x", [0, 0]), ("timer 1h", [1, 0]),
                          ("timer toggle", [0, 0]), ("timer toggle", [1, 0]), ("timer", [1, 0]),
                          ("timer 100ms --wait", [0, 1]), ("text 1", [0, 0])]:
        system.ctl(*words.split())
        assert list(panel["Conditions"].values()) == states, words


def test_pages_with_if_take_their_turn_only_while_it_is_on(system):
    panel = system.start(board("condition.a = n > 0", "condition.b = n > 1",
                               "page.a = 1h   if a   text   1", "page.b = 1h if b text if blink",
                               "page.c = changed if b text 3"))
    assert panel.reads() == "_" * 8
    assert "Not showing: a: the condition a is off because 'n > 0' has no value" in system.ctl(
        "status").stdout
    give(panel, "1")
    panel.NextPage()
    assert panel.reads() == "1_______" and set(system.status()["hidden_pages"]) == {"b", "c"}
    give(panel, "2")
    assert panel["Page"] == "c"
    panel.NextPage()
    assert panel["Text"] == "if blink"
    give(panel, "1")
    assert panel["Page"] == "a"


def test_a_while_page_is_a_layer_of_priority_5(system, state):
    config = board("condition.a = n > 1", "condition.b = n > 0", "page.a = while a text 1",
                   "page.b = while b text 2 {m}")
    panel = system.start(config)
    panel.ShowText("9", priority=4)
    for step, text in [(lambda: give(panel, "1"), "2 0"), (lambda: panel.SetValue("m", "7"), "2 7"),
                       (lambda: give(panel, "2"), "1"),
                       (lambda: panel.ShowText("8", timeout_ms=99000), "8"),
                       (panel.NextPage, "8"), (lambda: panel.Clear("*"), "1"),
                       (panel.NextPage, "2 7"),
                       (system.stop, None), (system.start, "2 7"),
                       (lambda: give(panel, "3"), "2 7")]:
        step()
        assert text is None or panel["Text"] == text
    assert "dismissed it" in panel["HiddenPages"]["a"]
    give(panel, "1")
    give(panel, "2")
    assert panel["HiddenPages"] == {"b": "the page a covers it"} and panel["Layers"][0][6] == 0
    give(panel, "0")
    assert panel.layers() == []


def test_a_command_runs_once_whenever_the_runner_comes_and_whatever_restarts(system, state):
    put(path := system.directory / "v", 1)
    config = board(f"value.v = file {path} every 100ms", "condition.a = v = 1",
                   "condition.never = not v", "action.never.on = run echo wrong",
                   "action.a.on = run echo on", "action.a.off = run echo off")
    panel = system.start(config)
    eventually(lambda: panel["Conditions"]["a"])
    system.stop()
    system.start()
    runner = start_runner(system)
    said = lines_until(runner, "on")
    system.reload(config + "brightness = 1\n")
    system.stop()
    system.start()
    eventually(lambda: panel["Values"]["v"])
    put(path, 0)
    said += lines_until(runner, "off")
    system.reload(config + "condition.new = m\naction.new.on = run echo new\n")
    said += lines_until(runner, "new")
    assert [line for line in said if " " not in line] == ["on\n", "off\n", "new\n"]


def test_without_a_runner_clients_hear_of_a_command_once(system):
    panel = system.start(board("condition.a = n", "action.a.on = run true"))
    runs = panel.listen("Run")
    for value in "1234":
        give(panel, value)
    give(panel, None)
    give(panel, "1")
    eventually(lambda: len(runs) >= 2)
    assert panel["Text"] == "" and runs == [("a.on",), ("a.on",)]


def test_actions_that_feed_their_own_condition_are_slowed_down(system):
    panel = system.start(board("condition.a = n = 1", "action.a.on = set n 0",
                               "condition.b = n = 0", "action.b.on = set n 1"))
    events = panel.listen("Switch")
    give(panel, "1")
    assert "rate-limited" in eventually(lambda: panel["Warnings"].get("condition.a"))
    eventually(lambda: len(events) > 84)
    assert events[84][2] - events[0][2] > 900000


def test_a_time_in_doubt_neither_rings_an_alarm_nor_ends_one(system):
    # Something has the name of timedated, and never answers.
    system.environment["DBUS_SYSTEM_BUS_ADDRESS"] = system.address
    system.connect().request_name("org.freedesktop.timedate1")
    always = board("condition.a = 00:00-24:00", "page.a = while a text 1")
    panel = system.start(always + "unsynced-clock = blink\n")
    assert panel["Conditions"]["a"] == ("unsynced-clock" not in panel["Warnings"])
    assert panel["Conditions"]["a"] or "synchronised" in panel["HiddenPages"]["a"]
    system.reload(always)
    system.reload(always + "unsynced-clock = blink\n")
    assert panel["Conditions"]["a"]


def test_each_new_action(system):
    actions = ["off", "on", "brightness 2", "timer 1:00", "indicator led[12] toggle",
               "indicator led1 toggle", "set n two words", "add m -2.5"]
    panel = system.start(board(*(f"action.s{i + 1} = {what}" for i, what in enumerate(actions))))
    eventually(lambda: panel["Wire"]["frames"] > 20)
    for i, is_done in enumerate([
        lambda: not panel["DisplayOn"], lambda: panel["DisplayOn"], lambda: panel["Level"] == 2,
        lambda: 30000 < panel["Timers"][0][2] <= 60000, lambda: panel["Lit"] == ["led1", "led2"],
        lambda: panel["Lit"] == ["led2"], lambda: panel["Values"]["n"] == "two words",
        lambda: panel["Values"]["m"] == "-2.5",
    ]):
        hold(panel, f"s{i + 1}")
        eventually(is_done)
    system.ctl("indicator", "led[23]", "toggle")
    assert panel["Lit"] == ["led3"]


def test_doctor_says_who_can_cause_a_command(system):
    system.start(board("condition.a = n", "action.a.on = run true", "condition.b = load",
                       "action.b.on = run true", "condition.c = timer done",
                       "action.c.off = run true", "action.c.on = off", "action.s1 = run true"))
    told = system.ctl("doctor", system.config, status=None).stdout
    assert [line.split("command of ")[1].split()[0] for line in told.splitlines()
            if "any member of the group" in line] == ["action.a.on", "action.c.off"]


MISTAKES = {
    "value.a = tmep": "did you mean 'temp'", "value.b = client every 1s": "cannot be used with",
    "value.c = host scale 2": "cannot be used with", "value.d = file /a field 0": "from 1 to 100",
    "value.e = client start 10 range 0 9": "outside the range", "value.f = client start": "needs a",
    "value.g = disk srv": "not an absolute path", "value.h = file /a rate rate": "twice",
    "value.i = client max-age 0s": "not between", "zone = Mars/Olympus": "no time zone",
    "condition.a = tmep > 1": "no value 'tmep'", "condition.b = n > warm": "needs a number",
    "condition.c = n => 1": "'=>' is not", "condition.d = n =": "a number or a text",
    "condition.s1 = n": "the name 's1' is already used",
    "condition.text = n": "cannot be the name of a condition",
    "condition.e = n > 70 and n < 60": "can never be true",
    "condition.f = r > 9": "can never be true",
    "condition.g = n and not n": "can never be true",
    "condition.h = cpu = high": "can never be true",
    "condition.i = n = a and n = b": "can never be true",
    "condition.j = 06:30-06:30": "is never true",
    "condition.k = mon 06:00-07:00 and tue 06:00-07:00": "can never be true",
    "condition.l = timer done and timer running": "can never be true",
    "condition.m2 = n until r < 0": "stay on forever", "condition.o = n and": "test is missing",
    "condition.p = n until m and r": "'until' must come last",
    "condition.q = n or m": "joined only with 'and'",
    "condition.s = mon-fry 06:00-07:00": "did you mean 'fri'", "condition.t = 06:30": "HH:MM-HH:MM",
    "condition.u = 06:30-25:00": "not a time of day", "condition.v = timer over": "running or done",
    "condition.aa = n = a or n = b": "'or' is not supported",
    "condition.ab = n m": "is not a valid test",
    "condition.ac = not ok": "cannot refer to another", "condition.ad = sat,sun": "00:00-24:00",
    "condition.w = " + " and ".join("n" * 17): "at most 16 tests",
    "page.a = while nothing text 1": "no condition 'nothing'",
    "page.b = manual if ok text 1": "cannot have an 'if'",
    "page.c = 5s if oj text 1": "did you mean 'ok'",
    "indicator.x = grid1/seg10 if:nothing": "no condition", "colon.1 = grid1/seg10 a": "colon.1",
    "action.ok = off": "must be followed by .on or .off",
    "action.ok.on = set load 1": "defined as 'client'",
    "action.ok.off = set r 10": "outside the range", "action.s1 = add r one": "needs a number",
    "action.s2 = brightness 8": "not a level", "action.s3 = timer -1m": "only 'timer add'",
    "action.s4 = indicator lamp on": "no indicator 'lamp'", "action.s5 = set": "set NAME TEXT",
    "action.s6 = indicator led1 flash": "'flash' is not", "action.s7 = timer TIME": "in capitals",
    "action.s8 = timer toggle 10001h": "10000 hours", "action.s8.repeat = on": None,
    "action.s8.0m1s = on": None, "action.s7.repeat = on": None,
    "condition.y = r >= 9 and r > 8.5 and not r = 1": None, "condition.z = n != a and n": None,
    "condition.x = fri-mon 23:00-01:00 and tue,wed 00:00-00:30 and not n": None,
}


def test_each_error_is_named_with_its_line(tmp_path):
    start = board("value.r = client range 0 9", "condition.ok = n")
    (tmp_path / "f").write_text(start + "\n".join(MISTAKES))
    told = run(LEDPANELD, "--check", "-c", "f", cwd=tmp_path, status=None).stderr
    errors = {int(line.split(":")[1]): line for line in told.splitlines() if line.startswith("f:")}
    for number, (setting, message) in enumerate(MISTAKES.items(), start.count("\n") + 1):
        assert message in errors.get(number, "") if message else number not in errors, setting


@pytest.mark.parametrize("settings, message", [
    (["action.s1 = on", "action.s1.repeat = off"], "runs on the same key press"),
    ([f"condition.c{i} = n" for i in range(33)], "at most 32 conditions")])
def test_errors_of_several_settings(tmp_path, settings, message):
    (tmp_path / "f").write_text(board(*settings))
    assert message in run(LEDPANELD, "--check", "-c", tmp_path / "f", status=None).stderr


def test_an_empty_value_is_missing_and_gets_no_warning_about_its_unit(system):
    panel = system.start(section("aip1637", "value.t = client", "condition.c = t > 70"))
    panel.SetValue("t", "85°C")
    assert "not a number" in panel["Warnings"]["value.t"]
    panel.SetValue("t", "")
    assert panel["Warnings"] == {}


def test_a_dismissed_page_returns_when_its_condition_is_edited(system):
    config = section("aip1637", "value.t = client start 9", "page.a = while c text 1")
    panel = system.start(config + "condition.c = t > 1\n")
    panel.NextPage()
    system.reload(config + "condition.c = t > 1\nbrightness = 1\n")
    assert panel["Page"] == ""
    system.reload(config + "condition.c = t > 2\n")
    assert panel["Page"] == "a"
