"""MAX7219 chains and rows of HT16K33s, checked against sigrok and luma."""

import itertools
import json
import pathlib
import random
import time

import dbus
import pytest
from luma.core.render import canvas
from luma.led_matrix.device import max7219

from support.harness import BUILD, decode_spi, eventually, run, section


def decode(system, settings, decoders, annotations):
    trace = system.directory / "trace.vcd"
    system.start(settings + "on-stop = keep\nrefresh = 24h\nbrightness = 9\n", "--trace", trace)
    assert system.panel("front")["Violations"] == {}
    system.stop()
    output = run("sigrok-cli", "-I", "vcd", "-i", trace, "-P", decoders, "-A", annotations).stdout
    return [line.split(": ", 1)[1] for line in output.splitlines()]


def test_sigrok_reads_a_max7219(system):
    assert decode(system, section("max7219-8digit", "idle = text 12.34"),
                  "spi:clk=front_clk:mosi=front_dio:cs=front_stb:cpol=1:cpha=1,max7219",
                  "max7219") == [
        "Display test: off", "Scan limit: 8", "Decode: 0b00000000", "Intensity: 9",
        *(f"Digit {i + 1}: {byte}" for i, byte in enumerate("00 00 00 00 33 79 ED 30".split())),
        "Shutdown: off"]


def test_sigrok_reads_two_ht16k33s(system):
    read = decode(system, section("ht16k33-clock", "address = 0x72 0x70", "idle = text 12:345"),
                  "i2c:scl=front_clk:sda=front_dio", "i2c=address-write:data-write:nack")
    frames = [frame.replace("Data write: ", "").replace("Write", "").split()
              for frame in " ".join(read).split("Address write: ")[1:]]
    assert [" ".join(frame) for frame in frames] == [
        f"{address} {data}" for address, ram in [("72", "06 00 5B 00 02 00 4F 00 66"),
                                                 ("70", "6D" + " 00" * 8)]
        for data in ("21", "A0", f"00 {ram}" + " 00" * 7, "E9", "81")]


class Lines:
    """luma's bus, as levels on CLK, DIN and LOAD."""

    def __init__(self):
        self.levels = [4]

    def data(self, frame):
        for bit in "".join(f"{byte:08b}" for byte in frame):
            self.levels += [2 * int(bit), 2 * int(bit) + 1]
        self.levels += [0, 4]

    def cleanup(self):
        pass

    def play(self, n_chips):
        """Returns the lit LEDs at the end, and the rules that were broken."""
        waveform = "".join(f"{500 * (i + 1)} {levels}\n" for i, levels in enumerate(self.levels))
        *_, lit, broken = run(BUILD / "tests/model-player", n_chips,
                              input=waveform).stdout.splitlines()
        return bytes.fromhex(lit), broken


def lit_on_max7219(panel):
    """In RAM, bits 7 to 0 are DP and A to G."""
    return bytes(int(f"{byte & 0x7F:07b}"[::-1], 2) | byte & 0x80 for byte in panel["Ram"])


@pytest.mark.parametrize("module, n_chips, options", [
    ("max7219-32x8", 4, {"block_orientation": -90, "rotate": 2}), ("max7219-8x8", 1, {})])
def test_luma_lights_the_same_leds_for_a_picture(system, module, n_chips, options):
    columns, lines = list(random.Random(1).randbytes(8 * n_chips)), Lines()
    with canvas(max7219(lines, cascaded=n_chips, **options)) as picture:
        picture.point([(x, y) for x, column in enumerate(columns) for y in range(8)
                       if column >> y & 1], fill="white")
    lit, broken = lines.play(n_chips)
    assert broken == ""

    panel = system.start(section(module))
    panel.ShowSegments(columns)
    assert lit == lit_on_max7219(panel)
    assert sum(f"{byte:b}".count("1") for byte in lit) == sum(f"{c:b}".count("1") for c in columns)


@pytest.mark.parametrize("wide, high", [(4, 2), (2, 3), (16, 4), (64, 1)])
@pytest.mark.parametrize("settings, luma_rotate", [
    ([], 2), (["chain-from = bottom-right", "rotate = 180"], 0),
    (["chain-from = top-left", "columns = seg7..seg1 seg8", "rows = dig7..dig0"], 0)])
def test_luma_lights_the_same_leds_on_several_rows(system, wide, high, settings, luma_rotate):
    seeded, lines = random.Random(2), Lines()
    columns = [seeded.getrandbits(8 * high) for _ in range(8 * wide)]
    with canvas(max7219(lines, width=8 * wide, height=8 * high, block_orientation=-90,
                        rotate=luma_rotate)) as picture:
        picture.point([(x, y) for x, column in enumerate(columns) for y in range(8 * high)
                       if column >> y & 1], fill="white")
    lit, broken = lines.play(wide * high)

    panel = system.start(section("max7219-32x8", f"chain = {wide}x{high}", *settings))
    panel.ShowSegments(dbus.Array(columns, "u"))
    assert (lit, broken) == (lit_on_max7219(panel), "")
    assert panel["ShownSegments"] == columns and panel["Violations"] == {}


# Chip 0 is connected to the host, and "u" marks a chip that is upside down.
@pytest.mark.parametrize("settings, chips", [
    (["chain-path = snake"], "4u 5u 6u 7u 3 2 1 0"),
    (["chain-from = left"], "4 5 6 7 0 1 2 3"),
    (["chain-from = top-right"], "3 2 1 0 7 6 5 4"),
    (["chain-from = top-left", "chain-path = snake"], "0 1 2 3 7u 6u 5u 4u"),
    (["chain-from = top-right", "chain-path = snake", "rotate = 180"], "7 6 5 4 0u 1u 2u 3u")])
def test_the_data_passes_through_the_rows_as_configured(system, settings, chips):
    panel, found = system.start(section("max7219-32x8", "chain = 4x2", *settings)), []
    for row, place in itertools.product(range(2), range(4)):
        panel.ShowSegments([0] * 8 * place + [1 << 8 * row])
        [(index, byte)] = [each for each in enumerate(panel["Ram"]) if each[1]]
        found.append(f"{7 - index // 8}" + {(0, 0x80): "", (7, 0x01): "u"}[index % 8, byte])
    assert " ".join(found) == chips


def test_a_dead_chip_ends_a_long_chain(system):
    panel = system.start(section("max7219-32x8", "chain = 16x4"))
    panel.Inject("unplug", 33)
    panel.ShowBar(100)
    assert panel["ShownSegments"] == [0xFF000000] * 8 + [0xFFFF0000] * 120


def test_a_missing_chip_is_named_and_the_others_go_on(system):
    panel = system.start(section("ht16k33-clock", "address = 0x70 0x74 0x71"))
    system.ctl("sim", "unplug", "2")
    assert "0x74" in system.ctl("text", "1111" "2222" "3333", status=1).stderr
    assert "0x70" not in (problem := system.status()["problem"]) and "0x71" not in problem
    system.ctl("text", "4444" "5555" "6666", status=1)
    eventually(lambda: panel.reads()[:4] + panel.reads()[-4:] == "44446666")
    system.ctl("sim", "plug")
    eventually(lambda: panel.reads() == "444455556666" and panel["State"] == "online")


def row_of(name, addresses):
    return section("ht16k33-clock", f"address = {addresses}", "refresh = 24h", name=name)


@pytest.mark.parametrize("before", [row_of("a", "0x70") + row_of("b", "0x71"),
                                    row_of("a", "0x71 0x70")], ids=["panel", "chip"])
def test_an_ht16k33_that_a_reload_drops_goes_dark(system, before):
    trace = system.directory / "trace.vcd"
    system.start(before, "--trace", trace)
    system.reload(row_of("a", "0x70") + "on-stop = keep\n")
    system.stop()
    output = run("sigrok-cli", "-I", "vcd", "-i", trace, "-P", "i2c:scl=a_clk:sda=a_dio",
                 "-A", "i2c=address-write:data-write").stdout
    assert output.split("Address write: 71")[-1].split("Data write: ")[1].startswith("80")


def test_a_renamed_ht16k33_is_known_by_its_address(system):
    system.start(row_of("a", "0x70") + row_of("b", "0x71"))
    for name in "ab":
        system.panel(name).ShowText(name)
    system.reload(row_of("z", "0x75") + row_of("y", "0x71"))
    assert (system.panel("y")["Text"], system.panel("z")["Text"]) == ("b", "")


def test_a_garbled_chain_recovers_while_it_scrolls(system):
    panel = system.start(section("max7219-32x8", "refresh = 200ms"))
    panel.ShowText("." * 99, overflow="loop", scroll_ms=10)
    panel.Inject("garble", 1)
    panel.Inject("power-cycle", 3)
    # Points stay in the lower rows, and both faults light others.
    eventually(lambda: any(shown := panel["ShownSegments"]) and not any(c & 0x0F for c in shown))
    assert "chips are numbered 1 to 4" in system.ctl("sim", "garble", "5", status=1).stderr


def test_a_loss_of_power_does_not_put_a_pulled_cable_back(system):
    panel = system.start(section("ht16k33-clock"))
    for fault in ("unplug", "power-cycle"):
        panel.Inject(fault, 0)
    assert "0x70" in system.ctl("text", "1", status=1).stderr


def test_a_scroll_wakes_the_main_thread_for_few_of_its_frames(system):
    system.start(section("max7219-32x8"))
    status = pathlib.Path(f"/proc/{system.daemon.pid}/task/{system.daemon.pid}/status")
    system.ctl("text", "abc " * 99, "--overflow", "loop", "--scroll", "20ms")

    def count():
        [line] = [line for line in status.read_text().splitlines() if line.startswith("volunt")]
        return int(line.split()[1]), time.monotonic()
    wake_ups, start = count()
    eventually(lambda: count()[0] > wake_ups + 10)
    assert (count()[0] - wake_ups) / (count()[1] - start) * 0.02 < 0.5


def test_frames_that_are_drawn_ahead_show_in_turn_and_give_way_to_a_call(system):
    trace = system.directory / "trace.vcd"
    panel = system.start(section("aip1623", "digits = 1", "refresh = 24h"), "--trace", trace)
    panel.ShowFrames([[mask] for mask in range(1, 200)], frame_ms=100)
    for mask in (3, 5, 11):
        eventually(lambda: panel["ShownSegments"][0] >= mask)
        assert mask <= panel["Segments"][0] < 200
    panel.ShowSegments([0xFF])
    # Any step that was left would be due long before this timer ends.
    system.ctl("timer", "1s", "--wait", "--layer", "below", "--priority", "-1")
    assert panel["Segments"] == panel["ShownSegments"] == [0xFF]
    system.stop()
    sent = [int(frame[3:5], 16) for frame in decode_spi(trace, "dio") if frame.startswith("C0")]
    assert sent[1:-1] == sorted(set(sent[1:-1])) and sent[-2:] == [0xFF, 0]


def test_they_also_give_way_after_everything_was_sent_again(system):
    panel = system.start(section("aip1637", "digits = 1", "refresh = 24h"))
    system.ctl("sim", "unplug")
    system.ctl("raw", "01", *"/ 02 / 02 / 04 / 04 / 04 / 04 / 04 / 04".split(), "--frame", "300ms",
               status=1)
    eventually(lambda: panel["Segments"] != [1])
    system.ctl("sim", "plug")
    panel.ShowSegments([2])
    system.ctl("timer", "1s", "--wait", "--layer", "below", "--priority", "-1")
    assert panel["ShownSegments"] == [2]


def test_a_new_watcher_is_told_of_the_frames_that_were_drawn_ahead(system):
    panel = system.start(section("aip1637", "digits = 1"))
    panel.ShowFrames([[mask] for mask in range(1, 200)], frame_ms=300)
    eventually(lambda: panel["ShownSegments"][0] >= 2)
    received = panel.listen("PropertiesChanged")
    panel.Watch()
    at_start = panel["Segments"][0]

    def told():
        return [changes["Segments"][0] for _, changes, _ in received if "Segments" in changes]
    eventually(lambda: max(told(), default=0) > at_start + 2)
    assert len(told()) >= 2


def test_doctor_gives_the_advice_on_supply(system):
    system.start(section("max7219-8x8") + section("aip1637", name="b", line=9))
    findings = json.loads(system.ctl("doctor", "--json", system.config).stdout)["findings"]
    assert [(item["panel"], "needs 5 V" in item["remedy"]) for item in findings
            if item["check"] == "supply"] == [("front", True)]


@pytest.mark.parametrize("module", ["max7219-8digit", "ht16k33-clock"])
def test_noise_hits_a_register_and_not_only_the_picture(system, module):
    panel = system.start(section(module, "refresh = 24h", "brightness = 1"))
    assert any(panel.Inject("garble", 0) or not panel["DisplayOn"] or panel["Level"] != 1
               for _ in range(8))


def lit_on_ht16k33(panel):
    """Each lit LED as (COM, ROW). The RAM has two bytes for each COM."""
    ram = int.from_bytes(bytes(panel["Ram"]), "little")
    return [divmod(bit, 16) for bit in range(128) if ram >> bit & 1]


@pytest.mark.parametrize("digit", range(4))
def test_sparkfuns_segments_are_on_its_own_pins(system, digit):
    panel = system.start(section("ht16k33-sparkfun-14seg"))
    for bit, segment in enumerate("a b c d e f g1 g2 h i j k l m".split()):
        panel.ShowSegments([1 << bit if place == digit else 0 for place in range(4)])
        half, com = divmod("a b c d e f g1 g2 h i j m l k".split().index(segment), 7)
        assert lit_on_ht16k33(panel) == [(com, digit + 4 * half)]
    system.ctl("text", "  : .")
    assert lit_on_ht16k33(panel) == [(0, 8), (1, 8)]


def test_adafruits_matrix_has_its_first_column_on_row_7(system):
    panel = system.start(section("ht16k33-8x8"))
    panel.ShowSegments([0x01, 0x02, 0, 0, 0, 0, 0, 0x80])
    assert lit_on_ht16k33(panel) == [(0, 7), (1, 0), (7, 6)]
