"""Lines that the real spi-gpio and i2c-gpio drivers hold. test_reboot.py continues from here."""

import pathlib

from guest import (MEMBER, as_user, ctl, doctor, eventually, is_bound, level_of_output, model,
                   restart_with, run, status, tell, unbind_rules)

ON_SPI = "[panel front]\nchip = fd628\nclk = GPIO5\ndio = GPIO6\nstb = GPIO13\n"
ON_I2C = "[panel small]\nchip = fd650\nclk = GPIO20\ndio = GPIO21\n"
DEVICES = pathlib.Path("/sys/bus/platform/devices")


def line_fault():
    [text] = [text for level, check, text in doctor() if (level, check) == ("fault", "line")]
    return text


def shows_1234(panel, chip):
    tell(chip, "forget")
    eventually(lambda: status(panel)["state"] == "online")
    ctl("-p", panel, "text", "1234")
    return "065b4f66" in model(chip)["ram"].replace("00", "") and model(chip)["on"]


def setup(answers, *words, status=0):
    return ctl("setup", *words, user="root", input=answers.replace("|", "\n"), status=status)


def test_doctor_names_the_device_that_holds_the_lines():
    eventually(lambda: all(map(is_bound, ["panel-spi", "panel-i2c", "spare-spi"])))
    restart_with(ON_SPI)
    assert "ledpanelctl doctor" in status("front")["problem"]
    assert "spi-gpio device 'panel-spi'" in (text := line_fault()) and "bus =" not in text
    assert "sudo ledpanel-allow --unbind panel-spi" in text


def test_only_root_unbinds_and_only_such_a_bus():
    run(*as_user(MEMBER, "/usr/sbin/ledpanel-allow", "--unbind", "panel-spi"), status=1)
    assert "not bound to spi-gpio" in run("ledpanel-allow", "--unbind", "3f204000.spi", status=1)
    assert "no device" in run("ledpanel-allow", "--unbind", "none", status=1)
    run("ledpanel-allow", "--unbind", "../panel-spi", status=2)
    assert is_bound("panel-spi") and is_bound("3f204000.spi") and unbind_rules() == []


def test_a_bus_with_another_driver_is_used_and_not_unbound():
    [bus] = (DEVICES / "panel-i2c").glob("i2c-*")
    (bus / "new_device").write_text("dummy 0x51")
    restart_with(ON_I2C)
    assert f"bus = {bus.name}" in (text := line_fault()) and "--unbind" not in text
    assert "has the driver dummy" in run("ledpanel-allow", "--unbind", "panel-i2c", status=1)
    assert is_bound("panel-i2c") and unbind_rules() == []

    restart_with("")
    said = setup("y|y|y|")
    assert f"ledpanel-allow {bus.name}" in said and shows_1234("front", "tm1650")
    pathlib.Path("/etc/ledpaneld.conf.d/front.conf").unlink()
    (bus / "delete_device").write_text("0x51")


def test_a_bus_with_spidev_serves():
    [chip] = (DEVICES / "panel-spi").glob("spi_master/*/spi*.0")
    device = chip.name.replace("spi", "spidev")
    (chip / "driver_override").write_text("spidev")
    pathlib.Path("/sys/bus/spi/drivers/spidev/bind").write_text(chip.name)
    restart_with(ON_SPI)
    assert f"'bus = {device}' and 'ack = no'" in line_fault()
    restart_with(f"[panel front]\nchip = fd628\nbus = {device}\nack = no\n")
    run("ledpanel-allow", device)
    assert shows_1234("front", "tm1628")
    restart_with("")
    (chip / "driver/unbind").write_text(chip.name)
    (chip / "driver_override").write_text("\n")


def test_the_kodi_addon_takes_a_bus_over_and_gives_it_back():
    def allow(*words, **arguments):
        return run("sh", "addon-allow", *words, **arguments)

    [bus] = (DEVICES / "panel-i2c").glob("i2c-*")
    for address in ("0x51", "0x52"):
        (bus / "new_device").write_text(f"dummy {address}")
    assert "shares its bus" in allow("--on-trial", "--unbind", "panel-i2c", input="keep", status=1)
    for address in ("0x51", "0x52"):
        (bus / "delete_device").write_text(address)

    assert allow("--on-trial", "--unbind", "panel-spi", input="") == "done\n"
    assert is_bound("panel-spi") and is_bound("panel-i2c")
    allow("--on-trial", "--unbind", "panel-spi", input="keep\n")
    for action in ("--give-back", "--take-over-again", "--give-back"):
        assert is_bound("panel-spi") == (action != "--give-back")
        allow(action)
    assert is_bound("panel-spi")


def test_setup_unbinds_only_with_consent_and_only_for_good_if_it_succeeds():
    # The first answer is for the panel on I²C.
    assert "--unbind panel-spi" in setup("n||n|", status=1)
    assert is_bound("panel-spi")
    assert "No problems were found" in setup("n|y|", status=1).split("--unbind")[-1]
    assert is_bound("panel-spi") and unbind_rules() == []
    setup("n|y|y|y|")
    assert not is_bound("panel-spi") and shows_1234("front", "tm1628")
    assert model("tm1628")["broken"] == ""


def test_undo_gives_the_lines_back():
    run("ledpanel-allow", "--undo", "--unbind", "panel-spi")
    assert is_bound("panel-spi") and unbind_rules() == []
    assert "is held by" in status("front")["problem"]


def test_the_panels_light_once_their_buses_are_unbound():
    pathlib.Path("/etc/ledpaneld.conf.d/small.conf").write_text(ON_I2C)
    ctl("reload", status=None)
    for device in ("panel-spi", "panel-i2c", "spare-spi", "panel-spi"):
        run("ledpanel-allow", "--unbind", device)
    assert shows_1234("front", "tm1628") and shows_1234("small", "tm1650")


def test_an_appliance_stores_its_state_before_the_power_is_cut():
    pathlib.Path("/etc/ledpaneld.conf.d/with-parts.conf").write_text(
        "[panel amp]\nmodule = tm1637-clock\nclk = GPIO23\ndio = GPIO24\npersist = yes\n"
        "key.mute = GPIO25\nindicator.relay = GPIO18 if:loud\ncondition.loud = volume > 40\n"
        "value.volume = client start 30 range 0 99\npage.volume = 1h text {volume}\n")
    ctl("reload")
    assert status("amp")["warnings"] == {} and level_of_output(18) == "lo"
    ctl("-p", "amp", "set", "volume", "42")
    ctl("-p", "amp", "brightness", "6")
    assert level_of_output(18) == "hi"
    eventually(lambda: "brightness" in run("cat", "/var/lib/ledpanel/amp.persistent", status=None))
