"""The README's steps, from a system without the package to text on a module."""

import pathlib

from guest import MEMBER, as_user, ctl, digits, eventually, journal, model, run, service


def follow(steps):
    script = pathlib.Path(steps).read_text()
    assert script.strip()
    return run(*as_user(MEMBER, "env", f"USER={MEMBER}", "bash", "-ec", script),
               cwd=f"/home/{MEMBER}/ledpanel")


def test_a_new_install_starts_and_says_what_to_do():
    follow("install.sh")
    assert service("ActiveState") == "active" and service("NRestarts") == "0"
    assert "No panel is configured" in service("StatusText")
    eventually(lambda: "Describe yours in /etc/ledpaneld.conf" in journal())
    assert "no panel is configured" in ctl("status", status=1)


def test_four_lines_put_text_on_a_module():
    follow("use.sh")
    assert digits("aip1637") == "06db4f66"
    assert model("aip1637")["on"] and model("aip1637")["broken"] == ""


def test_a_program_builds_against_the_development_package():
    run("sh", "-c", f"dpkg -i /home/{MEMBER}/libledpanel-dev_*.deb")
    run("sh", "-c", "cc /usr/share/doc/libledpanel-dev/examples/counter.c -o /tmp/counter "
                    "$(pkg-config --cflags --libs libledpanel)")
    assert "libledpanel.so.1 => /" in run("ldd", "/tmp/counter")


def test_the_unit_is_hardened():
    verdict = run("systemd-analyze", "security", "ledpaneld").strip().splitlines()[-1]
    print(verdict)
    assert float(verdict.split(": ")[1].split()[0]) <= 1.4
    assert "CapEff:\t0000000000000000" in pathlib.Path(
        f"/proc/{service('MainPID')}/status").read_text()


def test_a_distribution_keeps_its_gpio_group():
    run("useradd", "--system", "--user-group", "gpio")
    pathlib.Path("/etc/udev/rules.d/99-gpio.rules").write_text(
        'SUBSYSTEM=="gpio", GROUP="gpio", MODE="0660"\n')
    run("udevadm", "control", "--reload")
    run("udevadm", "trigger", "--subsystem-match=gpio", "--settle")
    for user in ("gpio", "ledpaneld"):
        run("runuser", "-u", user, "--", "test", "-w", "/dev/gpiochip0")
    run(*as_user(MEMBER, "test", "-w", "/dev/gpiochip0"), status=1)


def test_the_bus_and_libgpiod_are_those_that_this_root_is_to_prove():
    is_debian_12 = pathlib.Path("/etc/debian_version").read_text().startswith("12")
    bus = run("systemctl", "show", "--value", "-p", "ExecStart", "dbus")
    assert ("dbus-daemon" if is_debian_12 else "dbus-broker") in bus
    assert f"libgpiod.so.{2 if is_debian_12 else 3} " in run("ldd", "/usr/sbin/ledpaneld")
