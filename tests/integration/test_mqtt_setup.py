"""The file of ledpanel-mqtt, its --check, TLS and the password."""

import json
import pathlib
import re
import socket
import ssl

import pytest
import yaml

from support.harness import SOURCE, eventually, run, section
from support.home_assistant import HomeAssistant
from support.mqtt import LEDPANEL_MQTT, PASSWORD, make_certificate

LOGIN = ["username = panel", f'password = "{PASSWORD}"']


@pytest.mark.parametrize("trust", [None, "ca-file", "system"])
def test_a_login_works_and_its_password_stays_secret(system, bridge, broker, home, manager, trust):
    address = f"mqtts://localhost:{broker.tls_port}" if trust else f"localhost:{broker.login_port}"
    if trust == "system":
        system.environment["SSL_CERT_FILE"] = str(broker.certificate)
    bridge.configure(*LOGIN, *[f"ca-file = {broker.certificate}"] * (trust == "ca-file"),
                     address=address)
    bridge.start(home)
    assert manager.recv(100) == b"READY=1"
    assert manager.recv(100).startswith(b"STATUS=Connected to localhost:")
    panel = system.start(section("aip1637"))
    eventually(home["text.Text"].is_available)
    assert bridge.check().splitlines() == [
        "File:       ok; the topics start with ledpanel/den/",
        f"Connection: ok; localhost:{address.split(':')[-1]}, with{'' if trust else 'out'} TLS",
        "Login:      ok; panel"]
    # Several messages in one TLS record must all be read without further input.
    for number in range(1000, 1100):
        home["text.Text"].set(number)
    eventually(lambda: panel.reads() == "1099")
    assert home.payloads("ledpanel/den/status") == ["online"]
    assert "s3cret" not in bridge.log() + str(home.messages) + "".join(
        pathlib.Path(f"/proc/{bridge.process.pid}/{name}").read_text()
        for name in ("cmdline", "environ"))


@pytest.mark.parametrize("address, settings, step, message", [
    ("mqtt://localhost:{login}", [], "Login", "does not accept anonymous clients; set 'username'"),
    ("mqtt://localhost:{login}", ["username = panel", "password = s3cret"], "Login",
     "refused the user 'panel'; check 'username' and 'password'"),
    ("mqtts://localhost:{tls}", LOGIN, "Connection", "not trusted.*set 'ca-file'"),
    ("mqtts://localhost:{tls}", [*LOGIN, "ca-file = {directory}/other.crt"], "Connection",
     "not trusted"),
    ("mqtts://127.0.0.1:{tls}", [*LOGIN, "ca-file = {directory}/broker.crt"], "Connection",
     "certificate is not for '127.0.0.1'"),
    ("mqtts://localhost:{tls}", ["ca-file = {directory}/passwords"], "Connection",
     "passwords is not a certificate"),
    ("mqtt://localhost:{tls}", LOGIN, "Connection", "write mqtts://"),
    ("mqtts://localhost:{login}", LOGIN, "Connection", "write mqtt://"),
    ("mqtt://127.0.0.1:{closed}", [], "Connection", "Connection refused; check the address"),
    ("mqtts://127.0.0.1:{closed}", [], "Connection", "Connection refused; check the address"),
])
def test_a_failure_is_explained_by_the_check_and_in_the_log(system, bridge, broker, home, address,
                                                            settings, step, message):
    make_certificate(system.directory, "other", "localhost")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        bridge.configure(*(each.format(directory=system.directory) for each in settings),
                         address=address.format(login=broker.login_port, tls=broker.tls_port,
                                                closed=closed.getsockname()[1]))
        *passed, failed = bridge.check(status=1).splitlines()
        bridge.launch()
        eventually(lambda: re.search(message, bridge.log()))
    assert re.match(f"{step}: +failed: .*{message}", failed)
    assert [line.split()[1] for line in passed] == ["ok;"] * (2 if step == "Login" else 1)
    assert "s3cret" not in failed + bridge.log() and home.messages == []


def test_a_server_that_wants_a_client_certificate(system, bridge):
    certificate, key = make_certificate(system.directory, "strict", "localhost")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    context.verify_mode = ssl.CERT_REQUIRED
    with socket.create_server(("127.0.0.1", 0)) as server:
        bridge.configure(f"ca-file = {certificate}",
                         address=f"mqtts://localhost:{server.getsockname()[1]}")
        bridge.launch()
        # Unlike mosquitto, this keeps the connection open, so that its alert is never lost.
        with server.accept()[0] as connection:
            with pytest.raises(ssl.SSLError):
                context.wrap_socket(connection.dup(), server_side=True)
            eventually(lambda: "requires a client certificate" in bridge.log())


@pytest.mark.parametrize("scheme", ["mqtt", "mqtts"])
def test_a_server_that_never_answers_is_given_up_without_spinning(bridge, scheme):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        bridge.configure(address=f"{scheme}://127.0.0.1:{silent.getsockname()[1]}")
        bridge.launch()
        eventually(lambda: "the server does not answer" in bridge.log())
        status = pathlib.Path(f"/proc/{bridge.process.pid}/io").read_text()
    assert int(status.split("syscr:")[1].split()[0]) < 5000


def test_a_server_that_does_not_accept_connections_times_out(bridge):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as full, \
            socket.create_connection(full.getsockname()):
        bridge.configure(address=f"127.0.0.1:{full.getsockname()[1]}")
        assert "Connection timed out" in bridge.check(status=1)


@pytest.mark.parametrize("text, message", [
    ("", "mqtt.conf: no broker is set; add a line"),
    *((f"broker = {address}", ":1: broker: this is not the address of a broker") for address in [
        "ws://localhost", "mqtt://", "localhost:0", "localhost:65536", "localhost:", "::1", "[::1",
        "[::1]x", "localhost/topic", "local host"]),
    ("broker = mqtt://me:s3cret@localhost", "must not contain a login"),
    ("port = 1883", "write: broker = mqtt://HOST:PORT"),
    ("brokr = a", ":1: unknown setting (did you mean 'broker'?)"),
    ("password s3cret", ":1: expected 'name = value'"), ("password: s3cret=", "unknown setting"),
    ("[mqtt]", "this file has no sections"), ("password = #s3cret", "use quotes"),
    ("password = 's3cret", "stray quote"), ("password = s3cret 'a'", "stray quote"),
    (b"password = s3cret\xff", "not UTF-8"), (f"password = {'s3cret' * 200}", "than 1024 bytes"),
    ("node = a\n\nNODE = b", ":3: 'node' is already set on line 1"),
    *((f"node = {node}", "node: use at most 64 letters") for node in ["a/b", "+", "a.b", "a" * 65]),
    *((f"{name} = {prefix}", "cannot be the start of a topic") for name, prefix in [
        ("prefix", "a/#"), ("prefix", "/"), ("prefix", "$SYS"), ("prefix", "a\x01"),
        ("discovery-prefix", "+")]),
    *((f"keepalive = {time}", "from 5s to 1h") for time in ["30", "4s", "61m"]),
    ("ca-file = ca.crt", "not an absolute path"), ("ca-file = /nowhere", "No such file"),
    ("broker = localhost\nca-file = /dev/null", "start the address with mqtts://"),
    ("broker = localhost\npassword = s3cret", "'username' is not"),
], ids=lambda value: str(value)[:24])
def test_an_error_in_the_file_is_named_without_the_password(tmp_path, text, message):
    (path := tmp_path / "mqtt.conf").write_bytes(text if isinstance(text, bytes) else text.encode())
    checked = run(LEDPANEL_MQTT, "--check", "-c", path, status=78).stdout
    logged = run(LEDPANEL_MQTT, "--user", "-c", path, status=78).stderr
    assert checked == f"File:       failed: {logged}"
    assert message in logged and "s3cret" not in logged


def test_a_password_that_others_can_read_is_refused(bridge, broker):
    broker.start()
    bridge.config.chmod(0o644)
    assert "Login:      ok; anonymous" in bridge.check()
    bridge.configure(*LOGIN, address=f"localhost:{broker.login_port}")
    assert "other users can access the password; run: chmod o-rw" in bridge.check(status=78)
    bridge.config.chmod(0o640)
    bridge.check()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_as_people_write_it(bridge, broker, encoding):
    broker.start()
    bridge.config.write_text(
        f"; mine\r\n  Broker=MQTT://localhost:{broker.login_port}/ # here\r\n\r\n"
        f"username\t= 'panel'\r\npassword = “{PASSWORD}”  \r\nkeepalive = 1h", encoding)
    node = re.sub(r"[^\w-]", "-", socket.gethostname().split(".")[0])
    assert f"ok; the topics start with ledpanel/{node}/" in bridge.check()


def test_the_shipped_file_lists_every_setting_and_needs_only_a_broker():
    shipped = SOURCE / "integrations/mqtt/mqtt.conf"
    assert "no broker is set" in run(LEDPANEL_MQTT, "--check", "-c", shipped, status=78).stdout
    names = re.findall(r'^    {"([\w-]+)", set_', (shipped.parent / "config.c").read_text(), re.M)
    assert len(names) > 5 and re.findall(r"^#([\w-]+) =", shipped.read_text(), re.M) == names
    assert re.findall(r"^\*([\w-]+)\* =", (SOURCE / "docs/man/ledpanel-mqtt.8.scd").read_text(),
                      re.M) == names


def test_the_command_line(tmp_path):
    assert "--check" in run(LEDPANEL_MQTT, "--help").stdout
    assert re.fullmatch(r"ledpanel-mqtt [\d.]+\n", run(LEDPANEL_MQTT, "--version").stdout)
    assert "Usage" in run(LEDPANEL_MQTT, "--what", status=2).stderr
    assert "use --config" in run(LEDPANEL_MQTT, "a.conf", status=2).stderr
    assert "No such file" in run(LEDPANEL_MQTT, "-c", tmp_path / "none", status=78).stderr


def test_the_automations_of_the_manual_name_what_the_bridge_offers(system, bridge, broker):
    def block(mark):
        return re.search(rf"<!-- {mark} -->\n```\w*\n(.*?)```",
                         (SOURCE / "docs/mqtt.md").read_text(), re.S)[1]

    (acl := system.directory / "acl").write_text(block("acl"))
    broker.config.write_text(broker.config.read_text().replace(
        "password_file", f"acl_file {acl}\npassword_file", 1))
    home = HomeAssistant(broker.start())
    bridge.configure(*LOGIN, address=f"localhost:{broker.login_port}")

    doorbell, temperature, lamp = yaml.safe_load(block("automations"))
    panel = system.start(section("tm1637-clock", block("panel")))
    bridge.config.write_text(bridge.config.read_text().replace("= den", "= kitchen"))
    bridge.start(home, "ledpanel/kitchen")
    entities = {name.replace(".", ".kitchen_front_").lower(): entity
                for name, entity in home.devices()["kitchen front"].items()}

    entities[temperature["actions"][0]["target"]["entity_id"]].set(-3.6)
    eventually(lambda: panel["Values"]["outside"] == "-4")
    entities[doorbell["actions"][0]["target"]["entity_id"]].set(
        doorbell["actions"][0]["data"]["message"])
    eventually(lambda: panel["Text"] == "door")
    system.ctl("sim", "tap", "lamp")
    first, *_ = eventually(lambda: home.payloads(lamp["triggers"][0]["topic"]))
    assert json.loads(first)["event_type"] == lamp["triggers"][0]["payload"]
