"""What clients have set survives a restart, and a reload as far as it still fits."""

import shutil

import pytest

from support.harness import SOURCE, eventually, section

OVEN = section("aip1721", "digits = 4", "indicator.fan = com0/seg9", "pwm.lamp = pwm3")


def set_everything(panel):
    panel.ShowSegments([1, 2], layer="under", priority=-5)
    panel.ShowText("12.34")
    panel.SetIndicator("fan", "on")
    panel.SetPwm("lamp", 40)
    panel["Brightness"] = 2


def assert_everything_is_back(panel):
    assert (panel.reads(), panel["ShownIndicators"], panel["Level"]) == ("12.34", ["fan"], 2)
    assert bytes(panel["PwmRegisters"])[3] == 40
    assert [layer[:2] for layer in panel["Layers"]] == [("default", 0), ("under", -5)]
    panel.Clear("")
    assert panel["ShownSegments"] == [1, 2, 0, 0]


def signed(line):
    """A record with its checksum, which is FNV-1a."""
    value = 0xCBF29CE484222325
    for byte in line.encode():
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{line} sum={value:016x}\n"


@pytest.fixture(params=["reload", "restart"])
def change(request, system, state):
    """Brings a new configuration in, by each of the two ways that must agree."""
    def apply(config):
        if request.param == "reload":
            system.reload(config)
        else:
            system.stop()
            system.start(config)
    return apply


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_settings_outlive_a_restart_but_bound_layers_do_not(system, state, end):
    panel = system.start(OVEN)
    panel.ShowText("8888", layer="mine", priority=9, bound=True)
    set_everything(panel)
    eventually(lambda: state.exists() and "brightness value=2" in state.read_text())
    getattr(system, end)()
    assert_everything_is_back(system.start())


def test_nothing_is_kept_without_a_runtime_directory(system):
    set_everything(system.start(OVEN))
    system.stop()
    assert system.start().reads() == "____"


def test_a_change_that_concerns_none_of_it_keeps_all_of_it(system, change):
    panel = system.start(OVEN + "key.a = key3/ks0\n")
    set_everything(panel)
    change(OVEN + "key.b = key3/ks0\n")
    assert_everything_is_back(panel)


def test_off_timeouts_options_and_the_order_of_equals_are_kept(system, change):
    panel = system.start(OVEN)
    for name in "abc":
        panel.ShowText("1", layer=name, priority=0, timeout_ms=3_600_000, align="right")
    owner = panel["Layers"][0][4]
    panel["Enabled"] = False
    change(OVEN + "refresh = 1s\n")
    assert not panel["DisplayOn"] and panel["Segments"] == [0, 0, 0, 6]
    assert panel.layers() == ["c", "b", "a"] and panel["Layers"][0][4] == owner
    assert all(3_000_000 < layer[6] <= 3_600_000 for layer in panel["Layers"])


def test_a_setting_whose_own_key_changed_takes_the_new_value(system, change):
    panel = system.start(OVEN + "indicator.b = com1/seg9\n")
    set_everything(panel)
    panel.SetIndicator("b", "on")
    change(OVEN + "indicator.b = com1/seg9 link:no-such-*\nbrightness = 5\n")
    assert (panel.reads(), panel["ShownIndicators"], panel["Level"]) == ("12.34", ["fan"], 5)


def test_each_layer_is_fitted_to_the_new_display_or_dropped(system, change):
    panel = system.start(section("aip1637", "digits = 4", "indicator.a = grid6/seg1"))
    panel.SetIndicator("a", "on")
    panel.ShowSegments([6], layer="right", align="right")
    panel.ShowSegments([1] * 4, layer="wide")
    panel.ShowText("1234", layer="strict", overflow="error")
    panel.ShowNumber(1234.0, layer="large")
    panel.ShowNumber(1.2468, layer="number")
    change(section("aip1637", "digits = 3"))
    for layer, seen in [("number", "1.25"), ("large", "---"), ("right", "__1")]:
        assert (panel.layers()[0], panel.reads()) == (layer, seen)
        panel.Clear(layer)
    assert panel.layers() == [] and panel["ShownLeds"] == []


def test_masks_and_leds_do_not_pass_to_a_display_of_another_kind(system, change):
    panel = system.start(section("aip1640"))
    panel.ShowText("1", layer="text")
    panel.ShowSegments([6], layer="masks")
    panel.ShowLeds(["grid16/seg1"], layer="leds")
    change(section("aip1623", "segments = seg1..seg14"))
    assert panel.layers() == ["text"]


def test_a_clock_is_kept_even_if_it_does_not_fit_at_this_hour(system, change):
    panel = system.start(section("aip1637"))
    panel.ShowClock("%Y", overflow="error")
    change(section("aip1637", "digits = 3"))
    assert panel.layers() == ["default"]


def test_a_changed_module_keeps_the_state(system, change):
    module = system.directory / "ledpanel/modules/my-board.conf"
    module.parent.mkdir(parents=True)
    module.write_text("chip = aip1637\ndigits = 4\n")
    panel = system.start(section("my-board"))
    panel.ShowText("12")
    module.write_text("chip = aip1637\ndigits = 2\n")
    change(section("my-board"))
    assert panel.reads() == "12"


def test_the_state_of_a_removed_panel_does_not_come_back(system, state):
    system.start(OVEN).ShowText("1")
    eventually(state.exists)
    system.reload("")
    system.reload(OVEN)
    assert system.panel("front").reads() == "____"


@pytest.mark.parametrize("config", [OVEN, OVEN + "refresh = 1s\n"], ids=["same", "changed"])
def test_a_state_file_of_version_1_opens_whole(system, state, config):
    shutil.copy(SOURCE / "tests/released/version-1.state", state)
    system.start(config)
    system.stop()
    assert state.read_text().startswith("ledpanel-state 2\n")
    assert_everything_is_back(system.start())


@pytest.mark.parametrize("version", [1, 2])
def test_every_kind_of_layer_opens_from_a_released_file(system, state, version):
    shutil.copy(SOURCE / f"tests/released/every-kind-{version}.state", state)
    panel = system.start(OVEN)
    assert (panel["Enabled"], panel["Indicators"]["fan"]) == (False, "blink")
    assert panel["Text"] == "1 ° %2"
    panel["Enabled"] = True
    panel.SetIndicator("fan", "off")
    for layer, seen in [("text", "1_?_"), ("timer", "00.00"), ("clock", "_20_"),
                        ("number", "37.10"), ("padded", "-007"), ("dashes", "----"),
                        ("right", "__12")]:
        assert (panel.layers()[0], panel.reads()) == (layer, seen)
        panel.Clear(layer)
    assert panel["ShownLeds"] == ["com1/seg2", "com3/seg9"]


def test_unknown_fields_and_records_are_skipped(system, state):
    state.write_text("ledpanel-state 2\n" + signed("colour name=all value=red")
                     + signed("layer glitter=1 name=default text=1%202 subtext=9"))
    assert system.start(OVEN).reads() == "1_2_"
    assert "damaged" not in system.log()


BAD_FIELDS = ["text=%FF", "priority=1x", "expires=1x", "scale=1x", "masks=1,x", "frames=257"]


@pytest.mark.parametrize("damage", [
    lambda line: line.replace("12.34", "12.35"), lambda line: line[:20] + "\n",
    lambda line: "\0\xff" + line, lambda line: signed("layer name=default kind=hologram"),
    *[lambda line, field=field: signed("layer name=default " + field) for field in BAD_FIELDS],
    lambda line: signed("brightness value=1 basis=x"),
], ids=["changed", "cut", "junk", "unknown-kind", *BAD_FIELDS, "control"])
def test_a_damaged_record_costs_only_itself(system, state, damage):
    panel = system.start(OVEN)
    set_everything(panel)
    panel.ShowText("5", layer="after", priority=1)
    system.stop()
    lines = state.read_text().splitlines(keepends=True)
    state.write_text("".join(damage(line) if "12.34" in line else line for line in lines), "latin1")
    system.start()
    assert (panel.layers(), panel["Brightness"], panel["Lit"]) == (["after", "under"], 2, ["fan"])
    assert ": 1 damaged line\n" in system.log()


@pytest.mark.parametrize("data", [
    b"", bytes(range(256)),
    (SOURCE / "tests/released/version-1.state").read_bytes().replace(b"ness 2", b"ness 3"),
], ids=["empty", "junk", "version-1"])
def test_a_file_with_nothing_to_trust_is_ignored_with_a_warning(system, state, data):
    state.write_bytes(data)
    panel = system.start(OVEN)
    assert (panel.reads(), panel["Brightness"]) == ("____", 7)
    assert "it is damaged" in system.log() or "damaged lines" in system.log()


def test_a_state_that_cannot_be_saved_is_one_warning(system, state):
    (blocker := system.directory / "front.state.new").mkdir()
    panel = system.start(OVEN)
    panel.ShowText("1")
    eventually(lambda: "a restart will lose what clients have set" in system.log())
    panel.ShowText("2")
    system.stop()
    assert system.log().count("Cannot save") == 1
    blocker.rmdir()
    assert system.start().reads() == "____"


def test_what_was_set_just_before_a_stop_is_saved(system, state):
    panel = system.start(OVEN)
    for text in "123":
        panel.ShowText(text)
    system.stop()
    assert system.start().reads() == "3___"


def test_numbers_and_masks_of_version_1_keep_their_looks_on_a_wider_display(system, state):
    shutil.copy(SOURCE / "tests/released/every-kind-1.state", state)
    panel = system.start(section("aip1721", "digits = 6"))
    panel["Enabled"] = True
    seen = {}
    for layer in panel.layers():
        seen[layer] = panel.reads()
        panel.Clear(layer)
    assert [seen[layer] for layer in ("number", "padded", "right")] == [
        "__37.10", "-00007", "__12__"]


def animate(panel, layer, last):
    """Shows 64 frames of four digits, of which the first stays for an hour."""
    panel.ShowFrames([[0x06, 0, 0, last]] * 64, layer=layer, frame_ms=3_600_000)


def frame_files(system):
    return {path.name: path.stat().st_ino for path in system.directory.glob("*.frames")}


def test_an_animation_is_saved_once_and_its_file_goes_with_its_last_layer(system, state):
    panel = system.start(section("tm1637-clock", "value.n = client"))
    for layer, last in [("a", 0x07), ("b", 0x5B), ("c", 0x5B)]:
        animate(panel, layer, last)
    eventually(lambda: state.exists() and "name=c" in state.read_text())
    files = frame_files(system)
    panel.SetValue("n", "42")
    eventually(lambda: "value=42" in state.read_text())
    assert len(files) == 2 and frame_files(system) == files and "masks=" not in state.read_text()
    system.kill()
    assert system.start().reads() == "1__2"
    panel.Clear("c")
    system.stop()
    assert frame_files(system) == files and system.start().reads() == "1__2"
    panel.Clear("b")
    eventually(lambda: len(frame_files(system)) == 1)
    system.reload(section("tm1637-clock", name="other"))
    assert system.panel("other").reads() == "1__7"
    eventually(lambda: [name.split(".")[0] for name in frame_files(system)] == ["other"])


def test_a_damaged_animation_costs_only_its_own_layer(system, state):
    panel = system.start(section("tm1637-clock"))
    panel.ShowText("8", layer="beneath")
    animate(panel, "a", 0x07)
    system.stop()
    [path] = system.directory.glob("*.frames")
    path.write_text(path.read_text().replace("6,0", "7,0", 1))
    assert system.start().reads() == "8___" and "1 damaged line" in system.log()
    animate(panel, "a", 0x07)
    system.stop()
    assert system.start().reads() == "1__7"


def test_an_animation_is_saved_again_after_the_directory_was_emptied(system, state):
    panel = system.start(section("tm1637-clock"))
    animate(panel, "a", 0x07)
    eventually(lambda: state.exists() and "name=a" in state.read_text())
    for path in [*system.directory.glob("*.frames"), state]:
        path.unlink()
    panel["Brightness"] = 1
    system.stop()
    assert system.start().reads() == "1__7"


def test_an_animation_and_a_scaled_value_open_from_released_files(system, state):
    shutil.copytree(SOURCE / "tests/released/animation-2", system.directory, dirs_exist_ok=True)
    panel = system.start(
        section("tm1637-clock", "value.n = client scale 3", "page.p = 1h text {n}"))
    assert panel.reads() == "1__7"
    panel.Clear("film")
    assert panel.reads() == "10__"


def test_regions_fonts_and_frame_times_open_from_a_released_file(system, state):
    shutil.copy(SOURCE / "tests/released/regions-2.state", state)
    panel = system.start(section("max7219-32x8", "region.a = 1-2", "region.b = 3-4"))
    assert panel["LayerRegions"] == {"a": "a", "b.notice": "b"}
    assert panel["ShownSegments"][:4] == [0x7F, 0x7F, 1, 2]
    system.stop()
    assert "frame-times=4000000000,10 " in state.read_text()
