"""Choosing fonts, and loading font files."""

import json
import os
import pathlib
import signal

import pytest
from PIL import Image, ImageDraw, ImageFont

from support.bus import try_section
from support.harness import LEDPANELD, MANAGER, eventually, fails, preloading, run, section
from support.signs import DEJAVU, MISAKI, TERMINUS, X11_FONTS, bdf, columns_of, lit_columns, sign

BOX = ["####", "#..#", "#..#", "#..#", "#..#", "#..#", "####", "...."]
BAR = ["..#"] * 8
QUESTION_MARK = [0x02, 0x51, 0x09, 0x06]


def font_file(system, glyphs, name="my font.bdf"):
    (path := system.directory / name).write_text(bdf(glyphs))
    return path


def start_loaded(system, config):
    panel = system.start(config)
    eventually(lambda: "being loaded" not in str(panel["Warnings"]))
    return panel


def font_warnings(panel):
    return {name: text for name, text in panel["Warnings"].items() if name != "real-time"}


def drawn_by_pillow(path, pixels, text):
    """Each character without its blank columns, and one blank column between them."""
    columns = []
    for character in text:
        image = Image.new("1", (2 * pixels, pixels))
        ImageDraw.Draw(image).text((0, 0), character, 1, ImageFont.truetype(path, pixels))
        left, _, right, _ = image.getbbox()
        columns += [sum(image.getpixel((x, y)) << y for y in range(pixels))
                    for x in range(left, right)] + [0]
    return columns[:-1]


@pytest.mark.parametrize("path, pixels, chain, text", [
    (MISAKI, 8, "4", "日本語g"), (TERMINUS, 16, "4x2", "Žgя"),
    (f"{X11_FONTS}/5x8.pcf.gz", 8, "4", "Ωyé"), (f"{X11_FONTS}/6x13.pcf.gz", 13, "4x2", "Ћg")])
def test_a_font_looks_as_it_does_in_pillow(system, path, pixels, chain, text):
    panel = start_loaded(system, sign(f"font.mine = {path} {pixels}", chain=chain))
    system.ctl("text", text, "--font", "MINE")
    margin = (panel["Rows"] - pixels) // 2
    assert lit_columns(panel) == [each << margin for each in drawn_by_pillow(path, pixels, text)]


@pytest.mark.parametrize("pixels", ["", 8, 16])
def test_capitals_of_an_outline_font_keep_their_accents(system, pixels):
    panel = start_loaded(system, sign(f"font.a = {DEJAVU} {pixels}", "font = a", chain="4x2"))
    shown = {letter: panel.ShowText(letter) or tuple(lit_columns(panel)) for letter in "OÖEÉZŽИЙ"}
    assert len(set(shown.values())) == len(shown)
    # At the default size, there is room for an accent without moving the letter.
    assert pixels or max(shown["O"]).bit_length() == max(shown["Ö"]).bit_length()


def test_a_missing_character_is_taken_from_the_loaded_fonts_in_order(system):
    first = font_file(system, {"日": BOX, "A": BOX, "\u200b": BOX}, "first.bdf")
    second = font_file(system, {"日": BAR, "本": BAR})
    panel = start_loaded(system, sign(f"font.z = {first}", f"font.a = {second}"))
    panel.ShowText("日\u200b本|語")
    assert lit_columns(panel) == [*columns_of(*BOX), 0, 0xFF, 0, 0x7F, 0, *QUESTION_MARK]
    panel.ShowText("日A |", font="a")
    assert lit_columns(panel) == [0xFF, 0, *columns_of(*BOX), 0, 0, 0, 0, 0x7F]
    assert system.completions("text", "--font", "") == system.status()["fonts"] == [
        "normal", "bold", "small", "large", "z", "a"]


def test_fonts_can_be_loaded_at_the_same_time(system):
    # A thread that starts later but ends last unloads the library that another has loaded.
    first = font_file(system, {chr(code): BAR for code in range(0x6500, 0x6600)})
    for order in (1, -1):
        fonts = [f"font.a = {first}", f"font.b = {MISAKI}"][::order]
        panel = start_loaded(system, sign(*fonts))
        panel.ShowText("日", font="a")
        assert lit_columns(panel) == [0xFF] and font_warnings(panel) == {}
        system.stop()


def test_a_fallback_stands_on_the_baseline_and_is_skipped_where_it_is_too_tall(system):
    panel = start_loaded(system, sign(f"font.a = {font_file(system, {'日': BOX})}",
                                      "region.low = 1-32 rows 1-7", chain="4x2"))
    panel.ShowText("日")
    assert lit_columns(panel) == [column << 7 for column in columns_of(*BOX)]
    panel.ShowText("")
    panel.ShowText("日", region="low")
    assert lit_columns(panel) == QUESTION_MARK
    with fails("NotSupported", "the font a needs 8 rows, but this region has 7"):
        panel.ShowText("1", region="low", font="a")


def test_the_digits_of_a_loaded_font_are_equally_wide(system):
    path = font_file(system, {"0": BOX, "1": BAR})
    panel = start_loaded(system, sign(f'font.a = "{path}" 8', "font = a"))
    panel.ShowText("1\u20070")
    assert lit_columns(panel) == [0, 0, 0xFF, 0, 0] + [0] * 5 + columns_of(*BOX)


@pytest.mark.parametrize("settings, chain, region, bar", [
    ([], "4", "", [0x7F]), ([], "4x2", "", [0x3FFF] * 2), (["font = bold"], "4x2", "", [0x7F0] * 2),
    (["region.a = 1-9 rows 1-15"], "4x2", "a", [0x7F0]),
    (["region.a = 1-9 rows 17-32"], "2x4", "a", [0x3FFF0000] * 2),
    (["region.a = 1-9 rows 9-16", "font = large"], "4x2", "a", [0x7F00]),
    (["region.a = 1-9 rows 9-16", "font = bold"], "4x2", "a", [0x7F00] * 2),
    (["region.a = 1-9 font small", "font = bold"], "4", "a", [0x7C]),
    (["region.a = 1-9 rows 2-6"], "4", "a", [0x3E])])
def test_the_default_font_suits_the_rectangle(system, settings, chain, region, bar):
    panel = system.start(sign(*settings, chain=chain))
    panel.ShowText("|", region=region)
    assert lit_columns(panel) == bar


def test_one_chip_with_sixteen_rows_keeps_the_normal_font(system):
    panel = system.start(section("tm1640-16x8", "rotate = 90"))
    panel.ShowText("|")
    assert lit_columns(panel) == [0x7F0]


def test_a_font_that_cannot_be_used_is_refused(system):
    panel = system.start(sign("idle = text |") + section("aip1640", name="digits", line=9))
    for font, error, message in [("blod", "NotFound", "did you mean 'bold'"),
                                 ("large", "NotSupported", "14 rows, but this panel has 8.*normal"),
                                 ("/etc/passwd", "InvalidArgument", "invalid font name")]:
        with fails(error, message):
            panel.ShowText("1", font=font)
    with fails("NotSupported", "only a matrix has fonts"):
        system.panel("digits").ShowNumber(1, font="bold")
    assert lit_columns(panel) == [0x7F]


@pytest.mark.parametrize("setting, message", [
    ("font.a = /nowhere/a.ttf 8", "cannot read /nowhere/a.ttf: No such file"),
    ("font.a = a.ttf", "is not an absolute path"), ("font.a = /dev/zero", "is not a regular file"),
    ("font.a = {directory}/empty", "is damaged, or is not a font"),
    ("font.a = {directory}/half.ttf 8", "damaged"), ("font.a = {directory}/half.pcf.gz", "damaged"),
    (f"font.a = {MISAKI} 9", "9 pixels is too tall for the display's 8 rows"),
    (f"font.a = {MISAKI} 8px", "'8px' is not a height in pixels"),
    (f"font.a = {MISAKI} 0", "'0' is not a height in pixels"),
    (f"font.a = {X11_FONTS}/6x13.pcf.gz", "too tall for the display's 8 rows; its sizes are: 13"),
    (f"font.a = {X11_FONTS}/5x8.pcf.gz 7", "has no size of 7 pixels; its sizes are: 8"),
    (f"font.a = {X11_FONTS}/5x8.pcf.gz\nregion.r = 1-9 rows 1-7 font a", "a needs 8 rows"),
    (f"font.a = {MISAKI}\nfont = a\non-stop = text 日本語日本語", "does not fit"),
    (f"font.bold = {MISAKI}", "'bold' is a built-in font"), ("font = huge", "there is no font"),
    ("\n".join(f"font.f{i} = {MISAKI}" for i in range(9)), "at most 8 font files")])
def test_a_bad_font_is_an_error_and_changes_nothing(system, setting, message):
    (system.directory / "empty").touch()
    for name, path in [("half.ttf", MISAKI), ("half.pcf.gz", f"{X11_FONTS}/5x8.pcf.gz")]:
        data = pathlib.Path(path).read_bytes()
        (system.directory / name).write_bytes(data[:len(data) // 2])
    panel = system.start(sign("idle = text |"))
    refusal = system.reload(sign(setting.format(directory=system.directory)), status=1).stderr
    assert message in " ".join(refusal.split()) and "ledpaneld.conf:" in refusal
    assert message in run(LEDPANELD, "--check", "--config", system.config, status=1).stderr
    assert lit_columns(panel) == [0x7F]


@pytest.mark.parametrize("content", [None, "damaged", bdf({"|": ["#"] * 9})],
                         ids=["missing", "damaged", "tall"])
def test_a_bad_font_at_startup_is_a_warning_until_a_reload_finds_it_fixed(system, content):
    path = system.directory / "a.bdf"
    if content:
        path.write_text(content)
    panel = start_loaded(system, sign(f"font.a = {path}", "font = a", "idle = text |",
                                      "on-stop = text WWWWWWW"))
    assert lit_columns(panel) == [0x7F] and str(path) in font_warnings(panel)["font.a"]
    assert system.log().count("uses a built-in font instead of a") == 1
    findings = json.loads(system.ctl("doctor", "--json", system.config, status=1).stdout)
    assert str(path) in str(findings)
    path.write_text(bdf({"|": BOX, "W": BAR}))
    system.ctl("reload")
    assert lit_columns(panel) == columns_of(*BOX) and font_warnings(panel) == {}


def test_a_font_that_is_too_tall_for_its_region_at_startup_is_a_warning(system):
    panel = start_loaded(system, sign(f"font.a = {font_file(system, {'|': BOX})}",
                                      "region.r = 1-9 rows 1-7 font a"))
    panel.ShowText("|", region="r")
    assert lit_columns(panel) == [0x7F] and list(font_warnings(panel)) == ["region.r"]


def test_only_a_changed_font_file_replaces_its_panel(system):
    path = font_file(system, {"a": BOX})
    panel = start_loaded(system, sign(f"font.a = {path}", "font = a", "idle = text a"))
    removed = []
    system.bus.add_signal_receiver(lambda *_: removed.append(1), "InterfacesRemoved")
    system.ctl("reload")
    font_file(system, {"a": BAR, "b": BAR})
    assert lit_columns(panel) == columns_of(*BOX)
    system.ctl("reload")
    assert lit_columns(panel) == [0xFF] and eventually(lambda: removed) == [1]


@pytest.fixture
def gate(system):
    """Fonts are not loaded while this file exists."""
    (path := system.directory / "gate").touch()
    system.environment["FONT_GATE"] = str(path)
    return path


def is_loading(system):
    return bool(system.threads("ledpanel-value"))


def test_frames_and_keys_do_not_wait_for_a_font_at_startup(system, state, gate):
    config = sign(f"font.a = {font_file(system, {'W': BAR, '1': BAR})}", "key.a = GPIO9",
                  "region.text = 1-12 font a", "region.number = 13-20 font a")
    panel = start_loaded(system, config)
    panel.ShowText("WWWW", region="text", overflow="error")
    panel.ShowNumber(1111, region="number")
    loaded = lit_columns(panel)
    system.stop()

    panel = system.start(wrapper=preloading("slow-fonts"))
    keys = panel.listen("Key")
    assert panel["State"] == "online" and panel["Text"] == "--"
    assert "being loaded" in font_warnings(panel)["font.a"]
    panel.SetKey("a", True)
    eventually(lambda: keys)
    gate.unlink()
    eventually(lambda: lit_columns(panel) == loaded and font_warnings(panel) == {})


def test_saved_layers_are_not_judged_before_their_font_is_loaded(system, state, gate):
    low = font_file(system, {"日": ["#" * 8] * 4})
    panel = start_loaded(system, sign(f"font.a = {low}", "region.low = 1-32 rows 1-4 font a"))
    panel.ShowText("日", region="low", overflow="error")
    panel.ShowText("日" * 5, layer="once", overflow="once", scroll_ms=600000)
    system.stop()

    panel = system.start(wrapper=preloading("slow-fonts"))
    assert [(layer[0], layer[6]) for layer in panel["Layers"]] == [("once", 0), ("low", 0)]
    gate.unlink()
    assert eventually(lambda: panel["Layers"][0][6]) > 600000
    system.stop()
    assert "overflow=error" in state.read_text()


def test_a_reload_waits_for_its_font_while_everything_else_goes_on(system, gate):
    panel = system.start(sign(), wrapper=preloading("slow-fonts"))
    assert "freetype" not in pathlib.Path(f"/proc/{system.daemon.pid}/maps").read_text()
    system.config.write_text(sign(f"font.a = {font_file(system, {'日': BAR})}"))
    reloads = [system.spawn_ctl("reload") for _ in range(2)]
    eventually(lambda: is_loading(system))
    panel.ShowText("日")
    assert lit_columns(panel) == QUESTION_MARK and [each.poll() for each in reloads] == [None] * 2
    gate.unlink()
    assert [each.wait(30) for each in reloads] == [0, 0] and lit_columns(panel) == [0xFF]


@pytest.mark.parametrize("how", ["signal", "client leaves", "bus restarts", "trial ends"])
def test_a_reload_that_nobody_waits_for_is_finished(system, gate, how):
    system.start(sign("idle = text 日"), wrapper=preloading("slow-fonts"))
    if how == "trial ends":
        try_section(tester := system.connect(), sign())
    system.config.write_text(sign(f"font.a = {font_file(system, {'日': BAR})}", "idle = text 日"))
    if how == "signal":
        system.daemon.send_signal(signal.SIGHUP)
    elif how == "trial ends":
        tester.close()
    else:
        client = system.spawn_ctl("reload")
    eventually(lambda: is_loading(system))
    if how == "client leaves":
        client.kill()
    if how == "bus restarts":
        system.restart_bus()
    eventually(lambda: lit_columns(system.panel("front")) == QUESTION_MARK)
    gate.unlink()
    eventually(lambda: lit_columns(system.panel("front")) == [0xFF])


def test_a_trial_that_is_lost_with_the_bus_does_not_cancel_an_earlier_reload(system, gate):
    panel = system.start(sign("idle = text old"), wrapper=preloading("slow-fonts"))
    font = f"font.a = {font_file(system, {'日': BAR})}"
    system.config.write_text(sign(font, "idle = text new"))
    for member, types, arguments in [("Reload", "", []),
                                     ("TrySection", "s", [sign(font, "idle = text trial")])]:
        system.bus.call_async(*MANAGER, member, types, arguments, None, lambda error: None)
    assert panel["Text"] == "old"
    system.restart_bus()
    eventually(lambda: system.panel("front")["Text"] == "old")
    gate.unlink()
    eventually(lambda: system.panel("front")["Text"] == "new")


def test_a_font_that_hangs_blocks_neither_a_reload_without_it_nor_a_stop(system, gate):
    panel = system.start(sign(), wrapper=preloading("slow-fonts"))
    system.config.write_text(sign(f"font.a = {MISAKI}"))
    results = []
    for _ in range(33):
        system.bus.call_async(*MANAGER, "Reload", "", [], results.append, results.append)
    assert "too many reloads" in str(*eventually(lambda: results))
    system.reload(sign("idle = text |"))
    assert lit_columns(panel) == [0x7F]
    system.stop()


@pytest.mark.parametrize("how", ["trial ends", "client leaves", "signal"])
def test_a_request_that_is_superseded_while_its_font_is_loaded_is_dropped(system, gate, how):
    panel = system.start(sign(), wrapper=preloading("slow-fonts"))
    tester, results, config = system.connect(), [], sign(f"font.a = {MISAKI}", "idle = text old")
    if how == "signal":
        system.config.write_text(config)
        system.daemon.send_signal(signal.SIGHUP)
    else:
        tester.call_async(*MANAGER, "TrySection", "s", [config], results.append, results.append)
    eventually(lambda: is_loading(system))
    if how == "trial ends":
        try_section(tester, "")
        assert "a later trial" in str(*eventually(lambda: results))
    name = tester.get_unique_name()
    tester.close()
    eventually(lambda: not system.bus.name_has_owner(name))
    system.reload(sign("idle = text new"))
    system.config.write_text(sign("idle = text draft"))
    n_reloads = system.log().count("Reloaded")
    gate.unlink()
    eventually(lambda: not is_loading(system))
    assert [panel["Text"] for _ in range(3)] == ["new"] * 3
    assert system.log().count("Reloaded") == n_reloads


def test_a_trial_can_load_a_font(system):
    panel = system.start(sign())
    try_section(system.bus, sign(f"font.a = {font_file(system, {'日': BAR})}", "idle = text 日"))
    assert lit_columns(panel) == [0xFF]


def test_a_font_that_the_service_cannot_see_is_a_warning_of_the_check(system):
    system.config.write_text(sign(f"font.a = {font_file(system, {'a': BAR})}"))
    said = run(LEDPANELD, "--check", "--config", system.config).stderr
    assert ("copy the font to /usr/local/share/fonts" in said) == (
        os.fspath(system.directory).startswith("/tmp/"))


def test_doctor_does_not_take_a_font_for_a_changed_configuration(system):
    start_loaded(system, sign(f"font.a = {MISAKI}"))
    system.environment["LEDPANEL_CONFIG"] = str(system.config)
    assert "has changed" not in system.ctl("doctor", status=None).stdout
    system.config.write_text(sign(f"font.a = {MISAKI} 7"))
    assert "has changed" in system.ctl("doctor", status=1).stdout
