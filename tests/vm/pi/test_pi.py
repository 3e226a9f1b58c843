"""What only a Raspberry Pi's own drivers and device tree can show."""

import pathlib
import re

from guest import (CLOCK, CONFIG, MEMBER, as_user, ctl, digits, doctor, eventually, follow, install,
                   model, on_terminal, press_s1_and_pull_the_cable, restart_with, run, status, tell)

LED_AND_KEY = "[panel keys]\nmodule = tm1638-led-key\nclk = GPIO17\ndio = GPIO27\nstb = GPIO22\n"
TRACING = pathlib.Path("/sys/kernel/tracing")


def test_the_cross_built_packages_install():
    assert "installed and running" in install()


def test_the_readmes_lines_put_text_on_the_chip():
    assert "No fault was found." in follow("use.sh")
    assert (digits("aip1637"), model("aip1637")["broken"]) == ("06db4f66", "")
    assert model("aip1637")["on"]


def test_they_do_so_again_on_a_line_that_the_tree_names_by_its_use():
    assert '"GPIO_GCLK"' in run("gpioinfo")
    restart_with("")
    script = pathlib.Path("use.sh").read_text()
    pathlib.Path("gpio4.sh").write_text(script.replace("dio = GPIO24", "dio = GPIO4"))
    assert "GPIO4 is line 4 of" in follow("gpio4.sh")
    assert (digits("gn1637"), model("gn1637")["broken"]) == ("06db4f66", "")
    assert model("gn1637")["on"]


def test_a_tm1637_script_finds_its_panel_under_any_name_of_the_line():
    restart_with(CLOCK.replace("GPIO24", "GPIO_GCLK"))
    run(*as_user(MEMBER, "python3", "-c",
                 "from ledpanel import tm1637; tm1637.TM1637(23, 4).numbers(56, 78)"))
    assert digits("gn1637") == "6dfd077f"


def test_the_names_and_the_owners_of_the_pins():
    file = pathlib.Path("/run/pins.conf")
    lines = [f"GPIO{number}" for number in range(27)] + ["BCM2"]
    file.write_text("".join(f"[panel p{i}]\nchip = tm1637\nclk = GPIO27\ndio = {line}\n"
                            for i, line in enumerate(lines)))
    found = {text.split(" is a pin of ")[0]: text for _, _, text in doctor(file)}
    assert "did you mean GPIO2?" in found.popitem()[1]
    assert found.pop(next(text for text in found if "GPIO8 is held by" in text))
    owners = {0: "I²C", 1: "I²C", 2: "I²C", 3: "I²C", 14: "serial port", 15: "serial port",
              **dict.fromkeys(range(7, 12), "SPI")}
    assert set(found) == {f"GPIO{number}" for number in owners}
    assert all(kind in found[f"GPIO{number}"] for number, kind in owners.items())


def test_reload_asks_before_it_takes_the_consoles_pins():
    restart_with(CLOCK)
    CONFIG.write_text(CLOCK + "[panel new]\nchip = tm1640\nclk = GPIO14\ndio = GPIO15\n")
    assert "serial port" in on_terminal("ledpanelctl", "reload", typed="n\n", status=1)
    assert "new" not in ctl("list")
    run("systemctl", "stop", "ledpaneld")
    assert "serial port" in on_terminal("ledpanelctl", "reload", typed="n\n", status=1)
    assert "ledpaneld" not in run("gpioinfo")
    assert "serial port" in ctl("reload", user="root")
    assert "new" in ctl("list")
    assert "serial port" not in on_terminal("ledpanelctl", "reload", typed="n\n")


def test_setup_as_on_a_pi():
    restart_with("")
    said = ctl("setup", user="root", input="tm1637-clock\ny\ny\n")
    assert "This machine: Raspberry Pi 3" in said and "GPIO23 --- CLK" in said
    assert re.fullmatch(r"\d\d:\d\d", status("front")["text"])
    ctl("text", "43:21")
    assert digits("aip1637") == "66cf5b06"
    pathlib.Path("/etc/ledpaneld.conf.d/front.conf").unlink()


def test_keys_and_a_pulled_cable():
    restart_with(CLOCK + "key.s1 = k2/ks3\n" + LED_AND_KEY)
    for panel, chip, key in [("front", "aip1637", "2 3"), ("keys", "tm1638", "3 1")]:
        tell(chip, "forget")
        ctl("-p", panel, "text", "88")
        assert model(chip)["ram"].startswith("7f")
        press_s1_and_pull_the_cable(panel, chip, key)
        wire = status(panel)["wire"]
        assert wire["frames"] > wire["failed"] > 0


def test_the_report_names_the_board():
    report = ctl("doctor", "--report", user="root")
    print(report)
    assert all(words in report for words in ("Raspberry Pi 3", "Debian GNU/Linux 13", "aarch64"))
    assert re.search(r"libgpiod.* 2\.\d", report) and "guest" not in report


def test_the_processors_temperature():
    restart_with(CLOCK + "page.t = 1h text {temp}\n")
    thousandths = int(pathlib.Path("/sys/class/thermal/thermal_zone0/temp").read_text())
    eventually(lambda: status("front")["text"] == str(round(thousandths / 1000)))


def test_an_i2c_controller_that_cannot_ignore_a_nak():
    restart_with("[panel front]\nmodule = tm1650-clock\nbus = i2c-1\n")
    assert "sudo ledpanel-allow i2c-1" in status("front")["problem"]
    run("ledpanel-allow", "i2c-1")
    problem = eventually(lambda: "not respond" in (text := status("front")["problem"]) and text)
    assert "ack = no" not in problem
    restart_with("[panel front]\nmodule = tm1650-clock\nbus = i2c-1\nack = no\n")
    assert "cannot ignore a NAK" in ctl("text", "1", status=1)


def test_the_spi_controller_sends_the_frames():
    """QEMU has no chip on this bus, so MISO is low, and the kernel's trace shows what left."""
    section = "[panel front]\nmodule = tm1638-led-key\nbus = spidev0.0\n"
    restart_with(section)
    run("ledpanel-allow", "spidev0.0")
    eventually(lambda: "MISO" in status("front")["problem"])
    restart_with(section + "ack = no\n")
    (TRACING / "events/spi/spi_transfer_stop/enable").write_text("1")
    ctl("text", "1")
    # C0 06, with the lowest bit of each byte first.
    assert "tx=[03-60" in (TRACING / "trace").read_text()
