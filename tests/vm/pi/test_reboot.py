"""What test_box.py has left, after a reboot."""

from guest import digits, eventually, is_bound, level_of_output, model, run, status, unbind_rules


def test_the_panels_have_their_lines_again():
    eventually(lambda: status("front")["state"] == status("small")["state"] == "online")
    run("udevadm", "settle")
    assert "spi_gpio" in (modules := run("lsmod")) and "i2c_gpio" in modules
    assert not is_bound("panel-spi") and not is_bound("panel-i2c")
    eventually(lambda: model("tm1628")["on"] and model("tm1650")["on"])


def test_the_appliance_has_its_volume_and_its_brightness_again():
    eventually(lambda: digits("aip1637") == "665b0000")
    assert (status("amp")["brightness"], level_of_output(18)) == (6, "hi")


def test_a_bus_that_has_got_a_driver_meanwhile_stays():
    assert is_bound("spare-spi") and "90-ledpanel-unbind-spare-spi.rules" in unbind_rules()


def test_removing_the_package_gives_the_lines_back():
    run("dpkg", "--remove", "--force-depends", "ledpanel")
    assert is_bound("panel-spi") and is_bound("panel-i2c") and unbind_rules() == []
