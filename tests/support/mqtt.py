"""A private mosquitto, the bridge, and a plain MQTT client."""

import socket
import subprocess

import paho.mqtt.client as paho

from support.harness import BUILD, PATIENCE, eventually, run

LEDPANEL_MQTT = BUILD / "integrations/mqtt/ledpanel-mqtt"
PASSWORD = "s3cret#  'word"
FRONT = "ledpanel/den/front"


def make_certificate(directory, name, host):
    """Returns a certificate that is its own authority, and its key."""
    files = directory / f"{name}.crt", directory / f"{name}.key"
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1",
        "-nodes", "-subj", f"/CN={host}", "-addext", f"subjectAltName=DNS:{host}",
        "-out", files[0], "-keyout", files[1])
    return files


class Broker:
    """Anyone may use `port`. `login_port` needs a password, and `tls_port` needs TLS as well."""

    def __init__(self, system):
        self.system, self.process, self.clients = system, None, []
        # A socket that is bound but does not listen keeps other tests off its port.
        self.sockets = [socket.socket() for _ in range(3)]
        for reserved in self.sockets:
            reserved.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            reserved.bind(("127.0.0.1", 0))
        self.port, self.login_port, self.tls_port = (each.getsockname()[1] for each in self.sockets)
        self.certificate, key = make_certificate(system.directory, "broker", "localhost")
        passwords = system.directory / "passwords"
        run("mosquitto_passwd", "-b", "-c", passwords, "panel", PASSWORD)
        self.config = system.directory / "mosquitto.conf"
        self.config.write_text(f"""per_listener_settings true
            user root
            set_tcp_nodelay true
            listener {self.login_port} 127.0.0.1
            password_file {passwords}
            listener {self.tls_port} 127.0.0.1
            password_file {passwords}
            certfile {self.certificate}
            keyfile {key}
            listener {self.port} 127.0.0.1
            allow_anonymous true
            """.replace("\n            ", "\n"))

    def start(self):
        def is_listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0
        self.process = self.system.spawn("mosquitto", "-c", self.config, stderr=subprocess.DEVNULL)
        eventually(is_listening)
        return self

    def stop(self):
        """The retained messages are lost."""
        while self.clients:
            self.clients.pop().close()
        if self.process:
            self.process.kill()
            self.process.wait()

    def close(self):
        self.stop()
        for reserved in self.sockets:
            reserved.close()

    def retained(self):
        client = Client(self)
        client.close()
        return {topic: payload for topic, payload, is_retained in client.messages if is_retained}


class Client:
    """`messages` grows by the topic, the payload and the retain flag of all that is published."""

    def __init__(self, broker, topics="#"):
        self.messages, self.n_echoes = [], 0
        self.paho = paho.Client()
        self.paho.on_message = self.on_message
        self.paho.connect("127.0.0.1", broker.port)
        self.echo = f"echo/{self.paho.socket().getsockname()[1]}"
        self.paho.subscribe([(topics, 0)] + [(self.echo, 0)] * (topics != "#"))
        self.paho.loop_start()
        broker.clients.append(self)
        self.catch_up()

    def on_message(self, client, userdata, message):
        self.n_echoes += message.topic == self.echo
        if not message.topic.startswith("echo/"):
            self.messages.append((message.topic, message.payload.decode(errors="replace"),
                                  bool(message.retain)))

    def catch_up(self):
        """Returns once it has all that the broker had received before."""
        before = self.n_echoes
        self.publish(self.echo, "")
        eventually(lambda: self.n_echoes > before)

    def publish(self, topic, payload, retain=False):
        self.paho.publish(topic, payload, retain=retain)

    def payloads(self, topic):
        return [payload for own, payload, _ in self.messages if own == topic]

    def last(self, topic):
        return (self.payloads(topic) or [None])[-1]

    def expect(self, topic, payload):
        eventually(lambda: self.last(topic) == payload)

    def close(self):
        self.paho.disconnect()
        self.paho.loop_stop()


class Bridge:
    def __init__(self, system, broker):
        self.system, self.broker, self.process = system, broker, None
        self.config = system.directory / "mqtt.conf"
        self.config.touch(0o600)
        self.configure()

    def configure(self, *settings, address=None):
        address = address or f"mqtt://127.0.0.1:{self.broker.port}"
        self.config.write_text("\n".join([f"broker = {address}", "node = den", *settings, ""]))

    def launch(self):
        with open(self.system.directory / "bridge.log", "a") as log:
            self.process = self.system.spawn(LEDPANEL_MQTT, "--user", "--config", self.config,
                                             stderr=log)

    def start(self, client, node="ledpanel/den"):
        """Returns once it has published everything, and has subscribed to its commands."""
        client.catch_up()
        before = client.payloads(f"{node}/status").count("online")
        self.launch()
        eventually(lambda: client.payloads(f"{node}/status").count("online") > before)

    def stop(self):
        """It must stop cleanly, which is also how a sanitizer's finding fails a test."""
        process, self.process = self.process, None
        if process:
            process.terminate()
            assert process.wait(PATIENCE) == 0, self.log()

    def kill(self):
        process, self.process = self.process, None
        process.kill()
        process.wait()

    def check(self, status=0):
        result = run(LEDPANEL_MQTT, "--check", "--config", self.config, status=status,
                     env=self.system.environment)
        return result.stdout + result.stderr

    def log(self):
        return (self.system.directory / "bridge.log").read_text()
