"""The edges on the wire, read back by an independent decoder."""

import pytest

from support.harness import decode_spi, eventually, section


@pytest.mark.parametrize("chip, expected", [
    ("aip1623", ["42 00", "00", "40", "C0 06 00 5B 00 4F 00 66" + " 00" * 7, "8F"]),
    ("aip1721", ["43 00", "00", "40", "C0 06 5B 4F 66" + " 00" * 10, "CE 00 00", "97"]),
])
@pytest.mark.parametrize("rise", [0, 12])
def test_sigrok_reads_the_first_frame(system, chip, expected, rise):
    trace = system.directory / "trace.vcd"
    system.start(section(chip, "idle = text 1234", "brightness = 7", "on-stop = keep",
                         "refresh = 24h", f"sim-rise = {rise}us"), "--trace", trace)
    system.stop()
    assert decode_spi(trace, "dio") == expected


def test_sigrok_reads_the_keys_on_dout(system):
    trace = system.directory / "trace.vcd"
    panel = system.start(section("aip1623", "dout = GPIO9", "key.a = k2/ks4"), "--trace", trace)
    panel.SetKey("a", True)
    eventually(lambda: panel["Pressed"])
    system.stop()
    assert "FF 00 10" in decode_spi(trace, "dout")


@pytest.mark.parametrize("setting, last_frames", [
    ("blank", ["C0 00", "80"]), ("text 7", ["C0 07"]), ("keep", ["8B"]),
])
def test_the_last_frames_are_those_of_on_stop(system, setting, last_frames):
    trace = system.directory / "trace.vcd"
    system.start(section("aip1623", "idle = text 1", f"on-stop = {setting}", "refresh = 24h"),
                 "--trace", trace)
    system.stop()
    assert decode_spi(trace, "dio")[-len(last_frames):] == last_frames


def test_each_panel_has_its_own_signals(system):
    trace = system.directory / "trace.vcd"
    system.start(section("aip1623", "refresh = 24h", "idle = text 1")
                 + section("aip1623", "refresh = 24h", "idle = text 7", name="b", line=5),
                 "--trace", trace)
    system.stop()
    for name, start in [("front", "C0 06"), ("b", "C0 07")]:
        assert [frame[:5] for frame in decode_spi(trace, "dio", name) if len(frame) > 20] == [start]
