"""Regions, as the clients see them. tests/unit/test-regions.c has the rules for what is visible."""

import sys

from support.harness import eventually, fails, needs_plain_library, run, section
from support.signs import lit_columns, sign

HALVES = section("aip1640", "digits = 8", "region.Left = 1-4", "region.right = 5-8 align right")


def test_two_regions_are_filled_and_cleared_without_naming_layers(system, state):
    panel = system.start(HALVES)
    system.ctl("text", "12", "--region", "LEFT")
    system.ctl("text", "3", "--region", "right")
    system.ctl("number", "7", "--region", "left", "--for", "1h")
    assert panel.reads() == "___7___3" and panel.layers() == ["left.notice", "right", "left"]
    panel = system.restart()
    assert panel.reads() == "___7___3" and panel["Text"] == "7"
    system.ctl("clear", "left.notice")
    system.ctl("clear", "--region", "Right")
    assert panel.reads() == "12______"
    assert "did you mean 'left'" in system.ctl("clear", "--region", "lft", status=1).stderr
    assert "not both" in system.ctl("clear", "left", "--region", "left", status=2).stderr


def test_status_and_the_completion_name_the_regions(system):
    system.start(sign("region.news = 9-32 rows 9-16", chain="4x2") +
                 section("aip1640", "region.one = 2", name="b", line=9))
    system.ctl("text", "a", "--region", "news", "--layer", "mine")
    system.ctl("text", "b")
    status = system.status()
    assert status["regions"] == {"news": {"left": 8, "top": 8, "digits": 24, "rows": 8}}
    assert [layer.get("region") for layer in status["layers"]] == [None, "news"]
    text = system.ctl("status").stdout
    assert "Regions: news: columns 9-32, rows 9-16\n" in text and 'text "a" in news, prio' in text
    assert "Regions: one: digits 2-2\n" in system.ctl("-p", "b", "status").stdout
    assert system.completions("text", "--region", "") == ["news"]


def test_only_a_layer_that_covers_the_region_causes_a_note(system):
    system.start(HALVES)
    system.ctl("text", "1", "--region", "left", "--priority", "5")
    for words in (["text", "2"], ["text", "2", "--region", "right"], ["notify", "2"]):
        assert system.ctl_on_terminal(*words) == ""
    system.ctl("page", "next")
    assert "layer 'left' with priority 5" in system.ctl_on_terminal(
        "text", "3", "--region", "left", "--layer", "low")
    system.ctl("text", "4", "--priority", "20")
    for verb in ("text", "notify"):
        assert "layer 'default'" in system.ctl_on_terminal(verb, "5", "--region", "right")


def test_timers_and_pages_are_changed_by_their_region(system):
    panel = system.start(HALVES + "page.a = in right 1h text 1\npage.b = in right 1h text 2\n")
    system.ctl("timer", "add", "1h", "--region", "Left")
    system.ctl("timer", "pause", "--region", "Left")
    assert [(timer[0], timer[3]) for timer in panel["Timers"]] == [("left", True)]
    system.ctl("clear", "left")
    assert "outside its regions" in system.ctl("page", "next", status=1).stderr
    system.ctl("page", "next", "--region", "right")
    assert panel.reads() == "_______2" and panel["Page"] == "b"
    system.ctl("page", "a", "--for", "1h")
    system.ctl("page", "b", "--for", "1h", "--region", "left")
    assert panel.reads() == "2______1" and panel.layers() == ["left.notice", "right.notice"]


def test_content_that_does_not_suit_its_region_is_refused(system):
    panel = system.start(HALVES)
    with fails("NotFound", "has no region 'middle'; it has left, right"):
        panel.ShowText("1", region="middle")
    with fails("NotFound", "has no region"):
        panel.Notify("1", region="middle")
    with fails("DoesNotFit", "there are 5 masks, but the region has 4 digits"):
        panel.ShowSegments([1] * 5, region="left")
    with fails("OutOfRange", "the region has 4 digits"):
        panel.ShowText("1", region="left", blink_digits="5")
    with fails("InvalidArgument", "unknown option 'region'"):
        panel.ShowLeds(["grid1/seg1"], region="left")
    with fails("InvalidArgument", "invalid layer name"):
        panel.ShowText("1", layer="left.notice")
    assert panel.layers() == []


def test_a_region_of_a_matrix_clips_its_content_and_blinks_by_itself(system):
    panel = system.start(sign("region.top = 2-4 rows 1-7", "region.low = 3-4 rows 8-16",
                              chain="1x2"))
    panel.ShowBar(100, region="low")
    panel.ShowText("j", region="top", blink=True)
    for top in (0x7D, 0):
        eventually(lambda: lit_columns(panel) == [0, 0, 0xFF80 | top, 0xFF80])
    with fails("OutOfRange", "bits outside 7F"):
        panel.ShowSegments([0x80], region="top")


def test_sixteen_regions_are_the_limit(system):
    regions = [f"region.r{i} = {i}" for i in range(1, 18)]
    panel = system.start(sign(*regions[:16]))
    panel.ShowBar(100)
    for i in range(1, 17):
        panel.ShowSegments([i], region=f"r{i}")
    assert lit_columns(panel) == [*range(1, 17), *[0xFF] * 16]
    assert "at most 16 regions" in system.reload(sign(*regions), status=1).stderr


@needs_plain_library
def test_python_has_the_regions(system):
    panel = system.start(HALVES + "page.a = in right 1h text 1\npage.b = in right 1h text 2\n")
    run(sys.executable, "-c", """import ledpanel
panel = ledpanel.Panel(bus="user")
panel.number(5, region="left")
panel.next_page("right")
assert panel.info().regions["right"] == ledpanel.Region(left=4, top=0, digits=4, rows=0)
assert panel.info().layers[0].region == "left"
""", env=system.environment)
    assert panel.reads() == "___5___2"


def test_clearing_a_region_removes_all_that_clients_have_put_there(system):
    panel = system.start(section("aip1640", "region.a = 1-2", "region.b = 3-4", "value.v = client",
                                 "condition.c = not v", "page.p = in a while c text 1"))
    for region in "ab":
        panel.ShowText("1", region=region, layer=f"in-{region}")
    panel.ShowText("2", region="a", timeout_ms=600000)
    panel.Notify("3", region="a", timeout_ms=600000)
    panel.ShowText("4", layer="whole")
    system.ctl("clear", "--region", "a")
    assert sorted(panel.layers()) == ["a.(while)", "in-b", "whole"]


def test_leds_that_are_named_by_their_pins_hide_the_indicators(system):
    panel = system.start(section("aip1637", "digits = 2", "region.a = 1-1",
                                 "indicator.b = grid5/seg1 on"))
    panel.ShowLeds(["grid2/seg1"])
    panel.ShowSegments([2], region="a")
    assert list(panel["ShownLeds"]) == ["grid1/seg2", "grid2/seg1"]
