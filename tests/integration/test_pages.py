"""Pages, their values, and the indicators that follow the system."""

import os
import re
import shutil
import socket

import pytest

from support.harness import DIGITS, LEDPANELD, NAME, eventually, fails, run, section


def with_value(system, options="", *keys):
    path = system.directory / "value"
    return path, section("tm1640-16digit", f"value.v = file {path} {options} every 100ms",
                         *(keys or ["page.a = 1h text <{v}>"]))


def test_pages_take_turns_in_order_beneath_the_layers(system):
    panel = system.start(section("aip1637", "page.b = 300ms text 2", "page.m = manual text 9",
                                 "page.a = 300ms text 1", "page.c = 1h  text  {{3"))
    eventually(lambda: panel["Text"] == "{3")
    assert system.status()["page"] == "c" and "the page c" in system.ctl("status").stdout
    system.ctl("text", "7")
    assert (panel.reads(), panel["Page"]) == ("7___", "")
    system.ctl("clear")
    changes = panel.listen("PropertiesChanged")
    panel.Watch()
    system.ctl("page", "next")

    def seen():
        pages = [change[1]["Page"] for change in changes if "Page" in change[1]]
        return "".join(dict.fromkeys(pages[pages.index("b"):] if "b" in pages else []))
    assert eventually(lambda: len(seen()) == 3 and seen()) == "bac"


def test_a_called_page_is_a_notice_and_a_long_one_stays_to_its_end(system):
    panel = system.start(section("aip1637", "page.a = 1h text 1", "page.short = manual text 2",
                                 "page.long = manual text " + "1234567890" * 3))
    system.ctl("page", "short")
    layer = system.status()["layers"][0]
    assert (layer["name"], layer["priority"], panel.reads()) == ("notice", 10, "2___")
    assert 0 < layer["left_ms"] <= 5000
    system.ctl("page", "LONG")
    assert 5000 < system.status()["layers"][0]["left_ms"] <= 2000 + 25 * 300
    system.ctl("page", "next")
    assert panel.reads() == "1___"
    with fails("NotFound", "did you mean 'short'"):
        panel.ShowPage("shrot")


def test_a_long_page_is_not_cut_short_by_its_time(system):
    panel = system.start(section("aip1637", "page.a = 100ms text 123456", "page.b = 1h text 9"))
    eventually(lambda: panel.reads() == "3456")
    eventually(lambda: panel.reads() == "9___")


def test_a_changed_page_waits_for_its_values_and_shows_each_new_text(system):
    path, config = with_value(system, "", "page.a = changed text is {v}")
    panel = system.start(config)
    eventually(lambda: "value.v" in panel["Warnings"])
    assert panel.layers() == []
    for text in ("1", "2"):
        path.write_text(text + "\n")
        eventually(lambda: panel["Text"] == "is " + text)
        panel.Clear("*")
    path.unlink()
    eventually(lambda: "value.v" in panel["Warnings"])
    path.write_text("2\n")
    eventually(lambda: "value.v" not in panel["Warnings"])
    assert panel["Text"] == "is 2"


def test_a_file_gives_the_right_text_or_dashes_with_a_reason(system):
    path, config = with_value(system, "scale 0.001 decimals 1 range -30 60")
    panel = system.start(config)
    for write, text, reason in [
        (lambda: None, "--", "No such file"),
        (lambda: path.write_text("23456\nrest"), "23.5", None),
        (lambda: path.write_text("85000\n"), "--", "85 is outside the range"),
        (lambda: path.write_bytes(b"\xef\xbb\xbf -1250,5 \r\n"), "-1.3", None),
        (lambda: path.write_text(""), "--", "is empty"),
        (lambda: path.write_text("60000"), "60.0", None),
        (lambda: path.write_text("1" * 10**6), "--", "longer than 254 bytes"),
        (lambda: path.write_bytes(b"12\0" + b"34\n"), "--", "not UTF-8"),
        (lambda: path.write_text("nan\n"), "--", "'nan' is not a number"),
        (lambda: path.unlink() or os.mkfifo(path), "--", "not a regular file"),
        (lambda: path.unlink() or path.mkdir(), "--", "is a directory"),
    ]:
        write()
        eventually(lambda: panel["Text"] == f"<{text}>"
                   and (reason or "") in panel["Warnings"].get("value.v", ""))
        assert ("Warning: value.v" in system.ctl("status").stdout) == bool(reason)


def test_a_value_is_only_ever_text_and_may_be_padded(system):
    (system.directory / "28-1").write_text("{x}%s\x1b\n")
    (system.directory / "n").write_text("1.5\n")
    panel = system.start(section("tm1640-16digit", f"value.temp = file {system.directory}/28-*",
                                 f"value.n = file {system.directory}/n", "value.no = file /none",
                                 "page.a = 1h text {temp}|{n:4}|{no:3}"))
    eventually(lambda: panel["Text"] == "{x}%s?|  1.5|---")


def test_of_the_files_that_match_a_pattern_the_first_by_name_counts(system):
    for name in "bca":
        (system.directory / f"sensor-{name}").write_text(name + "\n")
    panel = system.start(section("aip1637", f"value.v = file {system.directory}/sensor-*",
                                 "page.a = 1h text {v}"))
    assert eventually(lambda: panel["Text"].strip("-")) == "a"


def test_a_reload_keeps_the_page_and_its_values_in_their_new_format(system):
    path, config = with_value(system, "decimals 1", "page.a = 1h text a",
                              "page.b = 1h text <{v}> {cpu}")
    path.write_text("23.16\n")
    panel = system.start(config)
    panel.NextPage()
    eventually(lambda: re.fullmatch(r"<23.2> \d+", panel["Text"]))
    added = []
    system.bus.add_signal_receiver(lambda _, parts: added.append(parts), "InterfacesAdded")
    system.reload(config.replace("decimals 1", "decimals 2") + "refresh = 1s\n")
    assert re.fullmatch(r"<23.16> \d+", eventually(lambda: added)[0][NAME + ".Panel"]["Text"])
    (system.directory / "other").write_text("7\n")
    system.reload(config.replace(str(path), f"{system.directory}/other"))
    assert "23" not in eventually(lambda: added[1:])[0][NAME + ".Panel"]["Text"].split()[0]


def test_a_value_is_not_read_while_its_page_is_out_of_view(system):
    path, config = with_value(system)
    path.write_text("1\n")
    panel = system.start(config + section("aip1637", "page.a = 1h text {x}", name="b", line=9)
                         + f"value.x = file {path} every 100ms\n")
    other = system.panel("b")
    eventually(lambda: panel["Text"] == "<1>")
    panel.ShowText("over")
    path.unlink()
    eventually(lambda: "value.x" in other["Warnings"])
    path.write_text("2\n")
    eventually(lambda: other["Text"] == "2")
    assert "value.v" not in panel["Warnings"]
    panel.Clear("")
    assert panel["Text"] in ("<-->", "<2>")


@pytest.mark.parametrize("first", ["page.a = 3s text a", ""], ids=["in-turn", "uncovered"])
def test_a_page_opens_with_its_value_already_read(system, first):
    # The first value of {cpu} takes two readings, a quarter of a second apart.
    panel = system.start(section("aip1637"))
    if not first:
        panel.ShowText("a", timeout_ms=3000)
    changes = panel.listen("PropertiesChanged")
    panel.Watch()
    system.reload(section("aip1637", first, "page.b = 1h text {cpu}"))
    assert eventually(lambda: [change[1]["Text"] for change in changes
                               if change[1].get("Page") == "b"])[0].isdigit()


def test_the_built_in_values(system):
    panel = system.start(section("aip1637", "page.a = 1h text {load} {cpu} {memory} {disk} "
                                 "{uptime} {host}"))
    load, cpu, memory, disk, uptime, host = eventually(
        lambda: "--" not in (words := panel["Text"].split()) and words)
    usage = shutil.disk_usage("/")
    assert re.fullmatch(r"\d+\.\d\d", load) and re.fullmatch(r"\d+(h\d\d|d\d+)", uptime)
    assert 0 <= int(cpu) <= 100 and 0 <= int(memory) <= 100
    assert abs(int(disk) - 100 * usage.used / (usage.used + usage.free)) <= 2
    assert host == socket.gethostname().split(".")[0]


def test_indicators_follow_their_sources_until_a_client_says_otherwise(system):
    for name in ("a", "b"):
        (system.directory / f"{name} port").write_text("disconnected\n")
    panel = system.start(section(
        "tm1637-clock", "indicator.a = grid5/seg1 + grid5/seg2 on",
        "indicator.b = grid5/seg3 blink",
        f"indicator.c = grid5/seg4 file:{system.directory}/* port=connected",
        "indicator.d = grid5/seg5 traffic:lo", "indicator.pm = grid5/seg6 pm", "idle = clock %p"))
    assert panel["Indicators"] == dict(a="on", b="blink", c="auto", d="auto", pm="auto")
    eventually(lambda: "b" in panel["ShownIndicators"])
    eventually(lambda: ("pm" in panel["Lit"]) == (panel["Text"] == "PM"))
    assert "a" in panel["Lit"] and "c" not in panel["Lit"]
    (system.directory / "b port").write_text("connected\n")
    eventually(lambda: "c" in panel["ShownIndicators"])
    panel.SetIndicator("[ac]", "off")
    assert not {"a", "c"} & set(panel["ShownIndicators"])
    with socket.socket(type=socket.SOCK_DGRAM) as own:
        own.bind(("127.0.0.1", 0))
        eventually(lambda: own.sendto(b"x", own.getsockname()) and "d" in panel["Lit"])


@pytest.mark.parametrize("key, message", [
    ("page.a = 5s text {tmep}", "there is no value 'tmep' (did you mean 'temp'?)"),
    ("page.a = 5s text {cpu", "a '{' has no matching '}'"),
    ("page.a = 5s text a{", "a '{' has no matching '}'"),
    ("page.a = 5s text {cpu:0}", "is not a width"),
    ("page.a = 5 text a", "needs a unit"),
    ("page.a = text a", "a page must start with while, changed, manual or a duration"),
    ("page.a = 5s", "must be followed by clock [FORMAT], text TEXT or bar {VALUE}"),
    ("page.a = 5s clock %Q", "'%Q' is not a valid field"),
    ("page.next = manual text a", "give this page another name"),
    ("page.a = 5s clock\nidle = clock", "cannot be combined with 'idle'"),
    ("value.a = /run/a", "write file PATH"),
    ("value.a = file run/a", "is not an absolute path"),
    ("value.a = file /a scael 2", "did you mean 'scale'"),
    ("value.a = file /a scale", "'scale' needs a number"),
    ("value.a = file /a range 5 1", "from low to high"),
    ("value.a = file /a every 1ms", "is not between 100ms and 24h"),
    ("brightness-at = 24:00 1", "not a time of day"),
    ("brightness-at = 07:00 8", "not a level from 0 to 7"),
    ("brightness-at = 07:00, 08:00 1", "07:00 needs a level"),
    ("brightness-at = 07:00 1, 7:00 2", "is listed twice"),
    ("unsynced-clock = dash", "did you mean 'dashes'"),
    ("action.s9 = toggle", "switch, encoder or condition 's9'"),
    ("action.s1.lnog = toggle", "only by long, repeat, release or a duration"),
    ("action.s1 = togle", "did you mean 'toggle'"),
    ("action.s1 = run", "is not run COMMAND"),
    ("action.s1 = page a", "has no page 'a'"),
    ("action.s1 = timer add 5", "needs a unit"),
    ("indicator.x = grid1/seg10 file:/a", "write file:PATH=VALUE"),
    ("indicator.x = grid1/seg10 traffic:", "takes one short pattern"),
    ("indicator.x = grid1/seg10 am", "can be followed by one of on, blink, pm"),
])
def test_each_error_is_reported_with_its_line(tmp_path, key, message):
    (tmp_path / "f").write_text(section("tm1638-led-key", key))
    errors = run(LEDPANELD, "--check", "-c", tmp_path / "f", status=1).stderr.splitlines()
    assert len(errors) == 1 and "f:6: " in errors[0] and message in errors[0]


def test_a_reload_takes_a_new_order_and_announces_nothing_twice(system):
    pages = ["page.a = 1h text 1", "page.b = 1h text 2", "page.c = 1h text }}3"]
    panel = system.start(section("aip1637", "page.new = changed text 9", *pages))
    eventually(panel.layers)
    panel.Clear("*")
    system.reload(section("aip1637", "page.new = changed text 9", pages[0], pages[2], pages[1]))
    assert panel.layers() == []
    panel.NextPage()
    assert panel["Text"] == "}3"


def test_notices_neither_hold_the_pages_up_nor_give_way_to_a_key(system):
    panel = system.start(section("tm1638-led-key", "page.a = 1s text 1", "page.b = 1h text 2",
                                 "action.s1 = page a"))
    eventually(lambda: panel["Page"] == "b" or panel.ShowText("x") or panel.Clear(""))
    panel.ShowText("alarm", timeout_ms=600000)
    system.ctl("sim", "tap", "s1")
    assert panel.layers() == ["page", "notice"]


@pytest.mark.parametrize("options, content, text", [
    ("range 0 99", "21.50", "<21.50>"), ("range 0 99", "2e1", "<20>"),
    ("scale 0.1 range 0 60", "600", "<60>"), ("decimals 0", "1e300", "<-->")])
def test_a_number_keeps_the_decimals_of_its_file(system, options, content, text):
    path, config = with_value(system, options)
    path.write_text(content + "\n")
    panel = system.start(config)
    eventually(lambda: panel["Text"] != "<-->" or "too large" in str(panel["Warnings"]))
    assert panel["Text"] == text


def test_a_reload_reads_a_file_again_and_starts_an_edited_page_again(system):
    path = system.directory / "value"
    config = section("aip1637", f"value.v = file {path} every 1h", "page.a = 1h text {v}",
                     "page.b = 1h text b")
    path.write_text("123456\n")
    panel = system.start(config)
    eventually(lambda: panel.reads() == "3456")
    added = []
    system.bus.add_signal_receiver(lambda _, parts: added.append(parts), "InterfacesAdded")
    system.reload(config + "brightness = 1\n")
    system.reload(config.replace("{v}", "8{v}"))
    eventually(lambda: len(added) == 2)
    assert [parts[NAME + ".Panel"]["Segments"][0] for parts in added] == [DIGITS[3], DIGITS[8]]
    path.write_text("2\n")
    system.reload(config)
    eventually(lambda: panel.reads() == "2___")
