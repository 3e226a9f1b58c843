"""Values from files, the machine and clients, and how a page shows their numbers."""

import os
import time

import pytest

from support.files import put, write_tree
from support.harness import LEDPANELD, eventually, fails, run, section
from support.namespaces import needs_namespaces, start_with, zone


def with_value(system, source, *settings, module="tm1640-16digit"):
    return system.start(section(module, f"value.my_v = {source}",
                                *(settings or ["page.a = 1h text {my_v}"])))


@pytest.mark.parametrize("name, options, line, text", [
    ("v", "offset -273.15", "273.25", "0.1"),
    ("v", "scale 1.8 offset 32 range 32 212", "100", "212"),
    ("v", "field 2", "a  b\tc", "b"),
    ("v", "field 3 decimals 1", "1 2 3.25", "3.3"),
    ("heart rate", "", "72", "72"),
    ("heart rate", "scale 2", "72", "144"),
    ("my field", "decimals 1", "7", "7.0"),
    ("a start b/offset 2/rate x/v", "offset 1", "7", "8"),
])
def test_the_options_of_a_file_and_paths_that_look_like_them(system, name, options, line, text):
    (system.directory / name).parent.mkdir(parents=True, exist_ok=True)
    put(system.directory / name, line)
    panel = with_value(system, f"file {system.directory / name} {options}")
    assert eventually(lambda: panel["Text"].strip("-")) == text
    assert system.status()["values"] == {"my_v": text}


def test_a_quoted_path_may_end_in_rate(system):
    put(system.directory / "heart rate", "pulse 72")
    panel = with_value(system, f'file "{system.directory}/heart rate" field 2')
    assert eventually(lambda: panel["Text"].strip("-")) == "72"


@pytest.mark.parametrize("options, line, reason", [
    ("field 3", "a b", "has no field 3"), ("offset 1 range 0 5", "5", "6 is outside"),
    ("rate", "many", "'many' is not a number"), ("max-age 1h", "5", "older than its 'max-age'")])
def test_a_value_that_is_missing_says_why(system, options, line, reason):
    put(path := system.directory / "v", line)
    os.utime(path, (0, time.time() - 3601))
    panel = with_value(system, f"file {path} {options} every 100ms")
    assert reason in eventually(lambda: panel["Warnings"].get("value.my_v"))
    assert panel["Text"] == "--" and "Values: my_v missing" in system.ctl("status").stdout
    put(path, "4 4 4" if "field" in options else 4)
    eventually(lambda: panel["Text"] != "--" and "value.my_v" not in panel["Warnings"])


def test_a_rate_is_the_change_a_second(system):
    path = system.directory / "v"

    def count_and_look():
        put(path, f"eth0 {time.monotonic() * 1000:.0f}")
        return panel["Text"] == "10"
    put(path, "eth0 0")
    panel = with_value(system, f"file {path} field 2 rate scale 0.01 every 500ms")
    eventually(count_and_look)
    put(path, "eth0 0")
    eventually(lambda: "has decreased" in panel["Warnings"].get("value.my_v", ""))
    eventually(lambda: panel["Text"] == "0")


@needs_namespaces
def test_a_built_in_value_is_converted_before_it_is_rounded(system):
    sensors = write_tree(system.directory / "class", zone(0, "cpu", "47400"))
    panel = start_with(system, {"/sys/class": sensors}, "value.f = temp scale 1.8 offset 32",
                       "value.c = temp decimals 1", "value.d = disk offset 0.5 range 0 100.5",
                       "condition.a = temp and f and c and d")
    values = eventually(lambda: panel["Conditions"]["a"] and panel["Values"])
    assert values.pop("d").isdigit() and values == {"temp": "47", "f": "117", "c": "47.4"}


def test_set_add_and_unset(system):
    panel = with_value(system, "client start 1 range 0 9.5")
    for words, status, told, text in [
        ("add my_v 0.1", 0, "", "1.1"), ("add MY_V 0.2", 0, "", "1.3"),
        ("add my_v 20", 0, "", "9.5"), ("add my_v -20", 0, "", "0"),
        ("set my_v 2,50", 0, "", "2.50"),
        ("set my_v 10", 1, "outside the range from 0 to 9.5", "2.50"),
        ("set my_v a b", 2, "'a b' is not a number", "2.50"), ("add my_v x", 2, "'x'", "2.50"),
        ("add my_v 1e300", 1, "too large", "2.50"),
        ("set my_w 1", 1, "did you mean 'my_v'", "2.50"),
        ("unset my_v", 0, "", "--"), ("add my_v 2", 0, "", "2"),
    ]:
        assert told in system.ctl(*words.split(), status=status).stderr and panel["Text"] == text


def test_add_stops_at_the_range_of_the_scaled_value(system):
    panel = with_value(system, "client scale 10 offset 5 range 5 55")
    for amount, text in [(2, "25"), (3.4, "55"), (-1, "45")]:
        panel.AddToValue("my_v", amount)
        assert panel["Text"] == text


def test_the_end_of_a_range_has_no_stray_decimals_and_a_comma_is_a_point(system):
    panel = with_value(system, "client scale 1.8 offset 32 range 32 100", "value.b = client",
                       "page.a = 1h text {b}", module="tm1637-clock")
    panel.AddToValue("my_v", 1000)
    panel.SetValue("b", "23,1")
    assert (panel["Values"]["my_v"], panel["Text"]) == ("100", "23")


def test_a_reload_does_not_hurry_a_rate(system):
    put(path := system.directory / "v", 0)
    panel = with_value(system, f"file {path} rate every 1h")
    eventually(lambda: panel["Text"] == "0")
    put(path, 1000000)
    for level in range(5):
        system.reload(system.config.read_text().split("brightness")[0] + f"brightness = {level}\n")
    assert panel["Text"] == "0"


def test_a_clients_text_is_only_ever_text(system):
    panel = with_value(system, "client start not yet", "page.a = 1h text {my_v}{load:1}",
                       "condition.a = my_v")
    assert panel["Text"].startswith("not yet")
    panel.SetValue("my_v", "{host}%n\x1b[2J\n")
    assert panel["Text"].startswith("{host}%n?[2J?")
    assert 'my_v "{host}%n?[2J?"' in system.ctl("status").stdout
    with fails("InvalidArgument", "is not a number"):
        panel.AddToValue("my_v", 1)
    with fails("LimitExceeded", "254 bytes"):
        panel.SetValue("my_v", "x" * 255)
    with fails("NotFound", "that a client can set"):
        panel.SetValue("load", "1")
    panel.SetValue("my_v", "")
    assert not panel["Conditions"]["a"]


def test_a_pipe_shows_its_newest_line_and_goes_on_past_a_bad_one(system):
    panel = with_value(system, "client range 0 99999")
    assert "line 2: " in system.ctl("set", "my_v", "-", input="1\nx\n3\n", status=1).stderr
    assert panel["Text"] == "3"
    system.ctl("set", "my_v", "-", input="".join(f"{n}\n" for n in range(20000)))
    assert panel["Text"] == "19999"
    assert system.ctl("set", "none", "-", input="1\n2\n", status=1).stderr.count("no value") == 1


def test_what_clients_have_given_is_kept_while_it_fits(system, state):
    config = section("aip1637", "value.a = client", "value.b = client start 5",
                     "value.c = client start 6", "value.d = client", "value.e = client")
    panel = system.start(config)
    for name, text in [("a", "x" * 254), ("d", "50"), ("e", "1")]:
        panel.SetValue(name, text)
    panel.UnsetValue("b")
    eventually(lambda: state.exists() and "unset" in state.read_text())
    system.kill()
    system.start(config.replace("start 6", "start 7"))
    assert panel["Values"] == {"a": "x" * 254, "b": "", "c": "7", "d": "50", "e": "1"}
    system.reload(config.replace("d = client", "d = client start 1 range 0 9")
                  .replace("e = client", "e = client max-age 100ms"))
    eventually(lambda: panel["Values"] == {"a": "x" * 254, "b": "", "c": "6", "d": "1", "e": ""})


@pytest.mark.parametrize("module, more, number, seen", [
    ("tm1637-clock", "", "23.1", "23?_"), ("tm1637-clock", "", "23.45", "23?_"),
    ("tm1637-clock", "colon-as-point = yes", "21.5", "21:5?"),
    ("tm1637-clock", "colon-as-point = yes", "5.2", "_5:2?"),
    ("tm1637-clock", "colon-as-point = yes", "100.4", "100?"),
    ("tm1637-decimal", "", "23.1", "23.1?"), ("tm1637-decimal", "", "123.45", "123?"),
])
def test_a_number_in_a_page_loses_the_decimals_that_cannot_show(system, module, more, number, seen):
    panel = with_value(system, "client decimals 1", more, "page.a = 1h text {my_v}°", module=module)
    panel.SetValue("my_v", number)
    assert panel.reads() == seen
    panel.SetValue("my_v", "12345.6")
    assert panel["Text"] == ("12346°" if "clock" in module else "12345.6°")


def test_a_changed_page_shows_again_after_its_value_was_missing(system):
    panel = with_value(system, "client start 75", "page.a = changed text {my_v}")
    panel.Clear("*")
    panel.SetValue("my_v", "75")
    assert panel["Page"] == ""
    panel.UnsetValue("my_v")
    assert panel["HiddenPages"] == {"a": "the value my_v is missing"}
    panel.SetValue("my_v", "75")
    assert panel["Page"] == "a"


def test_a_changed_page_does_not_show_again_while_its_value_is_read_again(system):
    for name in "ab":
        put(system.directory / name, 75)
    panel = with_value(system, f"file {system.directory}/a", "page.a = changed text {my_v}")
    eventually(lambda: panel["Page"] == "a")
    panel.Clear("*")
    system.reload(system.config.read_text().replace("/a", "/b"))
    eventually(lambda: panel["Values"] == {"my_v": "75"})
    assert panel["Page"] == ""


@pytest.mark.parametrize("options", [{"timeout_ms": 99000, "priority": 1}, {"priority": 11},
                                     {"timeout_ms": 99000, "priority": 20}])
def test_a_changed_page_waits_for_a_timed_or_higher_layer(system, options):
    panel = with_value(system, "client", "page.a = changed text {my_v}")
    panel.ShowText("busy", layer="mine", **options)
    panel.SetValue("my_v", "1")
    assert (panel.layers(), panel["HiddenPages"]) == (["mine"], {"a": "the layer mine covers it"})
    panel.Clear("mine")
    assert panel["Text"] == "1"


def test_a_long_page_ends_although_notices_keep_covering_it(system):
    panel = system.start(section("aip1637", "page.a = 100ms text 1234567", "page.b = 1h text b"))

    def interrupt():
        time.sleep(0.2)
        panel.ShowText("", timeout_ms=1)
        return eventually(lambda: panel["Page"]) == "b"
    eventually(interrupt)


@pytest.mark.parametrize("setting", ["idle = text {load}", "page.a = 5s clock %H:%M {load}",
                                     "on-stop = text {ip}"])
def test_braces_outside_a_template_are_a_warning(system, setting):
    system.start("")
    assert "braces are shown literally" in system.reload(section("aip1637", setting)).stderr
    assert "braces are shown literally" in run(LEDPANELD, "--check", "-c", system.config).stderr


def test_the_seconds_of_a_long_timer_keep_their_place(system, state):
    panel = system.start(section("tm1637-6digit"))
    system.ctl("timer", "10:00:00")
    system.ctl("timer", "toggle")
    for step, start in [("-1m", "_9.5"), ("-9h", "__5"), ("20h", "20.5")]:
        system.ctl("timer", "add", step)
        system.stop()
        assert system.start().reads().startswith(start) and panel.reads()[-1] != "_"
    system.ctl("timer", "5m")
    assert panel.reads().endswith("__")


def test_a_terminal_is_told_of_the_star_and_of_zones(system):
    panel = system.start(section("tm1640-16digit", "zone = Asia/Kolkata"))
    assert "clear '*'" in system.ctl_on_terminal("clear", "all")
    system.environment["TZ"] = "Asia/Tokyo"
    assert "--zone Asia/Tokyo" in system.ctl_on_terminal("clock", "%Z") and panel["Text"] == "IST"
    assert system.ctl_on_terminal("clock", "%Z", "--zone", "Asia/Tokyo") == ""
    for name in ("Asia/Tokio", "../../../etc/localtime", "Asia", "/etc/localtime", "leapseconds"):
        assert "there is no time zone" in system.ctl("clock", "--zone", name, status=2).stderr
    system.reload(section("tm1640-16digit"))
    assert panel["Text"] == "JST"
    for offset, text in [("-273.15", "26.85"), ("0", "300")]:
        system.ctl("number", "300", "--offset", offset)
        assert panel["Text"] == text


def test_a_file_that_may_not_be_read_has_a_remedy_and_an_empty_one_lights_no_indicator(system):
    for name in ("closed", "empty"):
        put(system.directory / name, "")
    (system.directory / "closed").chmod(0)
    as_the_service = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
    panel = system.start(section(
        "aip1637", f"indicator.a = grid5/seg1 file:{system.directory}/empty=1",
        f"indicator.b = grid5/seg2 file:{system.directory}/closed=1"),
        wrapper=as_the_service * (os.geteuid() == 0))
    assert "with mode 644" in eventually(lambda: panel["Warnings"].get("indicator.b"))
    system.ctl("reload")
    assert "indicator.a" not in system.log() and panel["Lit"] == []
