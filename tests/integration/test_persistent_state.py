"""persist = yes. Without a runtime directory, each start of the daemon is like a boot."""

import ctypes
import os
import pathlib
import random
import shutil
import time

import pytest

from support.bus import try_section
from support.harness import LEDPANELCTL, SOURCE, eventually, run, section
from support.namespaces import AS_USER, needs_namespaces

KILL_RUNS = int(os.environ.get("KILLS", 25)) // 25
BOX = section("tm1637-clock", "persist = yes", "value.volume = client start 30 range 0 99",
              'value.source = client choices "CD, AUX"', "value.note = client start hello",
              "value.third = client scale 3 range 0 10", "value.outside = client max-age 1h",
              "page.volume = 1h text {volume}")
DEFAULTS = {"volume": "30", "source": "CD", "note": "hello", "third": "", "outside": ""}
SAMPLE = SOURCE / "tests/released/persistent-1"
IN_SAMPLE = {"volume": "42", "source": "AUX", "note": "", "third": "10", "outside": ""}


def warnings(system):
    return [line for line in system.log().splitlines() if ".persistent" in line or "disc" in line]


def await_stored(persistent, text):
    eventually(lambda: persistent.exists() and text in persistent.read_text())


def test_values_and_the_brightness_survive_and_nothing_else_does(system, persistent):
    panel = system.start(BOX)
    for words in ["set volume 42", "add source 1", "unset note", "add third 9", "set outside 5",
                  "brightness 6", "text 1", "notify 2 --for 1h", "off"]:
        system.ctl(*words.split())
    system.restart()
    assert (panel["Values"], panel["Level"], panel.reads()) == (IN_SAMPLE, 6, "42__")
    assert panel["Layers"] == [] and warnings(system) == []


def test_the_released_format_opens(system, persistent):
    shutil.copy(SAMPLE, persistent)
    panel = system.start(BOX)
    assert (panel["Values"], panel["Level"]) == (IN_SAMPLE, 6)


def test_the_default_is_not_to_persist(system, persistent):
    shutil.copy(SAMPLE, persistent)
    panel = system.start(BOX.replace("persist = yes", ""))
    assert panel["Values"] == DEFAULTS
    panel.SetValue("volume", "1")
    system.stop()
    assert persistent.read_bytes() == SAMPLE.read_bytes()


def test_nothing_is_written_without_a_change(system, state, persistent):
    scheduled = BOX + "brightness-at = 00:00 5\n"
    panel = system.start(scheduled)
    panel.ShowText("1")
    panel.SetValue("outside", "5")
    system.reload(scheduled + "scroll = 2s\n")
    system.restart()
    system.stop()
    assert list(persistent.parent.iterdir()) == []
    system.start()
    panel.SetValue("volume", "42")
    await_stored(persistent, "42")
    written = persistent.stat().st_mtime_ns
    system.reload(scheduled + "scroll = 1s\n")
    system.restart()
    panel.SetValue("volume", "42")
    system.stop()
    state.unlink()
    system.start()
    system.stop()
    assert persistent.stat().st_mtime_ns == written


def test_writes_are_5_s_apart_even_across_a_reload(system, persistent):
    panel = system.start(BOX)
    started = time.monotonic()
    panel.SetValue("volume", "41")
    await_stored(persistent, "41")
    panel.SetValue("volume", "42")
    system.reload(BOX + "scroll = 1s\n")
    panel.SetValue("volume", "43")
    await_stored(persistent, "43")
    assert time.monotonic() - started >= 5


def test_a_clients_level_survives_within_its_entry_of_the_schedule(system, persistent):
    system.environment["TZ"] = f"TST{time.gmtime().tm_hour - 12}"
    panel = system.start(BOX + "brightness-at = 00:00 5\n")
    panel["Brightness"] = 1
    assert system.restart()["Level"] == 1
    system.stop()
    assert system.start(BOX + "brightness-at = 00:00 6\n")["Level"] == 6


def test_saved_state_is_newer_after_a_crash(system, state, persistent):
    panel = system.start(BOX)
    panel["Brightness"] = 6
    await_stored(persistent, "brightness")
    panel["Brightness"] = 3
    panel.SetValue("volume", "7")
    eventually(lambda: "value=7 " in state.read_text())
    system.kill()
    assert (system.start()["Level"], panel.reads()) == (3, "7___")
    system.stop()
    state.unlink()
    assert (system.start()["Level"], panel.reads()) == (3, "7___")


def test_a_panel_that_is_removed_renamed_or_tried_keeps_its_values(system, persistent):
    panel = system.start(BOX)
    panel.SetValue("volume", "1")
    panel.SetValue("volume", "2")
    system.reload("")
    system.reload(BOX)
    assert panel.reads() == "2___"
    try_section(system.bus, BOX)
    assert panel.reads() == "30__"
    panel.SetValue("volume", "9")
    try_section(system.bus, "")
    system.reload(BOX.replace("front", "amp"))
    system.restart()
    assert system.panel("amp").reads() == "2___" and "value=2 " in persistent.read_text()


def test_a_value_that_no_longer_fits_is_reported_and_the_default_is_used(system, persistent):
    shutil.copy(SAMPLE, persistent)
    panel = system.start(BOX.replace("0 99", "0 40").replace("AUX", "Tape"))
    assert panel["Values"] == {**IN_SAMPLE, "volume": "30", "source": "CD"}
    assert "42 is outside the range" in panel["Warnings"]["value.volume"]
    assert "'AUX' is not CD or Tape" in panel["Warnings"]["value.source"]
    assert len(warnings(system)) == 2
    system.restart()
    assert persistent.read_bytes() == SAMPLE.read_bytes()
    panel.SetValue("volume", "35")
    assert "value.volume" not in panel["Warnings"]


@pytest.mark.parametrize("wrong", [("0 99", "0 40"), ("volume", "vol"), ("= yes", "= no")],
                         ids=["range", "name", "persist"])
def test_a_stored_value_returns_when_the_configuration_is_corrected(system, state, persistent,
                                                                    wrong):
    shutil.copy(SAMPLE, persistent)
    assert system.start(BOX.replace(*wrong)).reads() == "30__"
    system.reload(BOX.replace(*wrong) + "scroll = 1s\n")
    system.restart()
    system.reload(BOX)
    assert system.panel("front")["Values"] == IN_SAMPLE
    system.stop()
    assert persistent.read_bytes() == SAMPLE.read_bytes()


def test_damaged_saved_state_does_not_hide_the_persistent_state(system, state, persistent):
    shutil.copy(SAMPLE, persistent)
    state.write_text("garbage\n")
    assert system.start(BOX)["Values"] == IN_SAMPLE


def test_a_value_that_has_got_a_max_age_is_not_restored(system, persistent):
    shutil.copy(SAMPLE, persistent)
    assert system.start(BOX.replace("0 99", "0 99 max-age 1h")).reads() == "30__"


DAMAGE = {
    "empty": (lambda data: b"", "30"),
    "zeros": (lambda data: bytes(len(data)), "30"),
    "cut-in-a-line": (lambda data: data[:-40], "42"),
    "cut-after-a-line": (lambda data: b"".join(data.splitlines(True)[:3]), "42"),
    "one-digit": (lambda data: data.replace(b"value=42", b"value=43"), "30"),
    "a-later-version": (lambda data: data.replace(b"persistent 1", b"persistent 2"), "42"),
    "too-large": (lambda data: data + b"\n" * 2 ** 20, "30"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_file_gives_one_warning_and_is_kept(system, persistent, kind):
    damage, volume = DAMAGE[kind]
    persistent.write_bytes(damaged := damage(SAMPLE.read_bytes()))
    (earlier := pathlib.Path(f"{persistent}.damaged-1")).write_text("earlier")
    panel = system.start(BOX)
    assert panel.reads() == volume + "__" and len(warnings(system)) == 1
    assert "cannot be read completely" in panel["Warnings"]["persist"]
    panel.SetValue("volume", "7")
    eventually(lambda: "persist" not in panel["Warnings"])
    assert pathlib.Path(f"{persistent}.damaged-2").read_bytes() == damaged
    assert earlier.read_text() == "earlier"
    assert system.restart().reads() == "7___" and "persist" not in panel["Warnings"]


def test_a_file_that_an_editor_has_saved_is_not_damaged(system, persistent):
    persistent.write_bytes(b"\xef\xbb\xbf" + SAMPLE.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert system.start(BOX)["Values"] == IN_SAMPLE and warnings(system) == []


@needs_namespaces
@pytest.mark.parametrize("spoil, words, repair", [
    ("! cat /dev/zero >filler 2>/dev/null", "No space left", "rm filler"),
    ("mount -o remount,ro .", "Read-only", "mount -o remount,rw ."),
], ids=["full", "read-only"])
def test_a_disk_that_cannot_be_written_gives_one_warning(system, persistent, spoil, words, repair):
    directory = persistent.parent
    script = (f"mount -t tmpfs -o size=64k none {directory}; cd {directory}; "
              f'cp {SAMPLE} {persistent}; {spoil}; exec "$@"')
    panel = system.start(BOX, wrapper=["unshare", *AS_USER, "--mount", "sh", "-ec", script, "sh"])
    inside = pathlib.Path(f"/proc/{system.daemon.pid}/root{persistent}")
    panel.SetValue("volume", "7")
    eventually(lambda: words in panel["Warnings"].get("persist", ""))
    assert panel.reads() == "7___" and inside.read_bytes() == SAMPLE.read_bytes()
    assert not inside.with_suffix(".persistent.new").exists()
    if os.geteuid() == 0:
        run("nsenter", "-m", "-t", system.daemon.pid, "sh", "-ec", f"cd {directory}; {repair}")
        panel.SetValue("volume", "8")
        await_stored(inside, "value=8 ")
    panel.SetValue("volume", "9")
    system.stop()
    assert system.log().count("cannot be written") == 1


def test_persist_without_a_state_directory_is_a_warning_except_under_try(system, persistent):
    system.config.write_text(BOX)
    shown = run(LEDPANELCTL, "try", system.config, "sh", "-c",
                "ledpanelctl set volume 1; ledpanelctl status", env=system.environment).stdout
    assert 'volume "1"' in shown and "persist" not in shown and not persistent.exists()
    del system.environment["STATE_DIRECTORY"]
    assert "$STATE_DIRECTORY is not set" in system.start()["Warnings"]["persist"]


@pytest.mark.parametrize("seed", range(KILL_RUNS))
def test_a_daemon_that_is_killed_while_it_saves_leaves_the_old_state_or_the_new(
        system, persistent, seed, record_property):
    """Each kill follows the opening of the new file. Its delay adapts to the length of a write."""
    libc, chance = ctypes.CDLL(None), random.Random(seed)
    delay, old, n_new = 0.001, 0, 0
    panel = system.start(BOX.replace("start hello", "start 0"))
    for new in range(1, 26):
        with open(libc.inotify_init(), "rb", 0) as opened:
            libc.inotify_add_watch(opened.fileno(), bytes(persistent.parent), 0x20)  # IN_OPEN
            panel.SetValue("note", str(new).zfill(200))
            while b".new" not in opened.read(4096):
                pass
            time.sleep(chance.uniform(0, 2 * delay))
            system.kill()
        found = int(system.start()["Values"]["note"])
        assert found in (old, new) and "persist" not in panel["Warnings"]
        n_new += found == new
        delay, old = delay * (0.6 if found == new else 1.3), found
    record_property("found_the_new_state", n_new)
    assert warnings(system) == []
