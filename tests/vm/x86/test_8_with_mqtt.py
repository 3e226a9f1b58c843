"""The package ledpanel-mqtt under its unit, with TLS and a password."""

import pathlib
import subprocess

import pytest

from guest import CLOCK, MEMBER, as_user, digits, eventually, install, restart_with, run, tap

FILE = pathlib.Path("/etc/ledpanel/mqtt.conf")
FRONT = "ledpanel/guest/front"
BROKER = """user root
per_listener_settings true
listener 8883 127.0.0.1
password_file /run/passwords
certfile /etc/ledpanel/ca.crt
keyfile /run/broker.key
listener 1883 127.0.0.1
allow_anonymous true
"""


def retained(topic):
    return run("mosquitto_sub", "-t", topic, "-C", "1", "-W", "5", status=None).strip()


@pytest.fixture(scope="module")
def broker():
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1",
        "-nodes", "-subj", "/CN=localhost", "-out", "/etc/ledpanel/ca.crt",
        "-keyout", "/run/broker.key")
    run("mosquitto_passwd", "-b", "-c", "/run/passwords", "panel", "s3cret")
    pathlib.Path("/run/mosquitto.conf").write_text(BROKER)
    with subprocess.Popen(["mosquitto", "-c", "/run/mosquitto.conf"],
                          stderr=subprocess.DEVNULL) as process:
        eventually(lambda: run("mosquitto_pub", "-t", "a", "-n", status=None) == "")
        yield
        process.kill()
    pathlib.Path("/etc/ledpanel/ca.crt").unlink()


def test_the_bridge_is_installed_but_not_started():
    restart_with(CLOCK + "key.ok = k2/ks3\n")
    assert "mosquitto" not in run("dpkg", "--status", "ledpanel", "libledpanel1")
    assert "set the broker in /etc/ledpanel/mqtt.conf" in install("--mqtt")
    assert run("systemctl", "is-active", "ledpanel-mqtt", status=3) == "inactive\n"
    assert "no broker is set" in run("ledpanel-mqtt", "--check", status=78)


def test_a_short_setup_connects_the_panel(broker):
    with open(FILE, "a") as file:
        file.write("broker = mqtts://localhost\nca-file = /etc/ledpanel/ca.crt\n"
                   "username = panel\npassword = s3cret\n")
    assert "Login:      ok" in run("ledpanel-mqtt", "--check")
    run("systemctl", "enable", "--now", "ledpanel-mqtt")
    eventually(lambda: retained("ledpanel/guest/status") == "online")
    assert '"guest front"' in retained("homeassistant/device/ledpanel_guest_front/config")
    run("mosquitto_pub", "-t", f"{FRONT}/text/set", "-m", "1234")
    eventually(lambda: digits("aip1637") == "065b4f66")
    with subprocess.Popen(["mosquitto_sub", "-t", f"{FRONT}/key/ok", "-C", "1", "-W", "90"],
                          stdout=subprocess.PIPE, text=True) as listener:
        eventually(lambda: tap("aip1637", "2 3") or listener.poll() is not None)
        assert "event_type" in listener.stdout.read()


def test_the_daemon_can_be_stopped_and_gets_the_text_back(broker):
    run("systemctl", "stop", "ledpaneld")
    eventually(lambda: retained(f"{FRONT}/status") == "offline")
    assert run("systemctl", "is-active", "ledpaneld", status=3) == "inactive\n"
    run("systemctl", "start", "ledpaneld")
    eventually(lambda: retained(f"{FRONT}/status") == "online" and digits("aip1637") == "065b4f66")


def test_the_unit_is_hardened_and_the_password_is_private(broker):
    verdict = run("systemd-analyze", "security", "ledpanel-mqtt").strip().splitlines()[-1]
    print(verdict)
    assert float(verdict.split(": ")[1].split()[0]) <= 2.0
    run(*as_user(MEMBER, "cat", FILE), status=1)
    assert "use sudo" in run(*as_user(MEMBER, "ledpanel-mqtt", "--check"), status=78)
    log = run("journalctl", "-u", "ledpanel-mqtt")
    assert "Connected to localhost:8883" in log and "s3cret" not in log
    FILE.chmod(0o600)
    assert "sudo chmod 640" in run("ledpanel-mqtt", "--check", status=78)


def test_removing_the_package_stops_the_bridge_and_deletes_the_password(broker):
    run("dpkg", "--purge", "ledpanel-mqtt")
    eventually(lambda: retained("ledpanel/guest/status") == "offline")
    assert not FILE.exists() and "mqtt" not in run("cat", "/etc/passwd", "/etc/group")
