"""The real binaries on a private bus, driven through Python's dbus and the command line."""

import contextlib
import json
import os
import pathlib
import pty
import signal
import subprocess
import time

import dbus
import pytest
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("LEDPANEL_BUILD", SOURCE / "build")).resolve()
LEDPANELD = BUILD / "daemon/ledpaneld"
LEDPANEL_ACTIONS = BUILD / "daemon/ledpanel-actions"
LEDPANELCTL = BUILD / "cli/ledpanelctl"

NAME = "org.ledpanel1"
MANAGER = NAME, "/org/ledpanel1", NAME + ".Manager"
PROPERTIES = "org.freedesktop.DBus.Properties"
PATIENCE = 30

DIGITS = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]
COLON = 1 << 31
STROBE_CHIPS = {"aip1623", "aip1721", "tm1628", "fd628", "tm1638", "tm1618", "tm1620", "fd620",
                "max7219"}

# Python cannot load a library that was built with a sanitizer.
needs_plain_library = pytest.mark.skipif(
    any("-fsanitize" in path.read_text() for path in BUILD.glob("compile_commands.json")),
    reason="a sanitizer is on")


def section(chip, *settings, name="front", line=1):
    """One panel on lines of its own, from GPIO<line> up. `chip` may be a module."""
    roles = ["clk", "dio"] + ["stb"] * (chip.split("-")[0] in STROBE_CHIPS)
    lines = [f"{role} = GPIO{line + i}" for i, role in enumerate(roles)]
    kind = "module" if "-" in chip else "chip"
    return "\n".join([f"[panel {name}]", f"{kind} = {chip}", *lines, *settings, ""])


def eventually(condition):
    """Waits for a true result, and returns it. Signals are received meanwhile."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        if not GLib.MainContext.default().iteration(False):
            time.sleep(0.005)
    return result


def run(*command, status=0, **arguments):
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            timeout=4 * PATIENCE, **arguments)
    assert status in (None, result.returncode), result.stderr
    return result


def preloading(module):
    """The words that start a command with one of the tests' modules in it."""
    return ["env", f"LD_PRELOAD={BUILD}/tests/lib{module}.so",
            f"ASAN_OPTIONS=verify_asan_link_order=0:{os.environ.get('ASAN_OPTIONS', '')}"]


def read_until(stream, end):
    """For a prompt, which has no line end."""
    said = ""
    while not said.endswith(end):
        said += stream.read(1) or pytest.fail(f"the output ended before {end!r}: {said}")
    return said


def decode_spi(trace, data, panel="front"):
    decoder = (f"spi:clk={panel}_clk:mosi={panel}_{data}:cs={panel}_stb:cpol=1:cpha=1:"
               "bitorder=lsb-first")
    output = run("sigrok-cli", "-I", "vcd", "-i", trace, "-P", decoder,
                 "-A", "spi=mosi-transfer").stdout
    return [line.split(": ")[1] for line in output.splitlines()]


def fails(name, message=""):
    return pytest.raises(dbus.DBusException, match=rf"^{NAME}\.Error\.{name}: .*{message}")


class Panel:
    """panel.ShowText(text, layer="a") calls a method; panel["Text"] reads a property."""

    SIGNATURES = {"ShowText": "s", "ShowNumber": "d", "ShowClock": "s", "ShowTimer": "t",
                  "ShowSegments": "au", "ShowLeds": "as", "Clear": "s", "SetIndicator": "ss",
                  "SetPwm": "su", "Watch": "", "Unwatch": "", "GetLayerState": "s",
                  "ShowBar": "d", "ShowFrames": "aau", "ShowSpinner": "", "AddToTimer": "x",
                  "PauseTimer": "s", "ResumeTimer": "s", "StepBrightness": "i", "Toggle": "",
                  "ShowPage": "s", "NextPage": "", "SetValue": "ss", "AddToValue": "sd",
                  "UnsetValue": "s", "ToggleTimer": "s", "Notify": "s", "NextPageIn": "s",
                  "BindIndicator": "ss", "LimitBrightness": "u"}
    SIMULATOR_SIGNATURES = {"SetKey": "sb", "SetSwitch": "sb", "Turn": "siu", "Inject": "su"}

    def __init__(self, bus, name):
        self.bus = bus
        self.path = "/org/ledpanel1/panel/" + name.replace("-", "_")

    def call(self, interface, member, signature, *arguments):
        return self.bus.call_blocking(NAME, self.path, interface, member, signature, arguments)

    def __getattr__(self, member):
        def method(*arguments, **options):
            if member in self.SIMULATOR_SIGNATURES:
                return self.call(NAME + ".Simulator", member, self.SIMULATOR_SIGNATURES[member],
                                 *arguments)
            signature = self.SIGNATURES[member]
            if member.startswith(("Show", "AddToTimer", "Notify")):
                signature += "a{sv}"
                arguments += ({key.replace("_", "-"): value for key, value in options.items()},)
            return self.call(NAME + ".Panel", member, signature, *arguments)
        return method

    def __getitem__(self, name):
        return self.call(PROPERTIES, "GetAll", "s", "")[name]

    def __setitem__(self, name, value):
        value = value if isinstance(value, bool) else dbus.UInt32(value)
        self.call(PROPERTIES, "Set", "ssv", NAME + ".Panel", name, value)

    def reads(self):
        """What a person would read off the chip model: "_" is blank, and "?" is no number."""
        glyphs = {0: "_", 0x40: "-", **{mask: str(i) for i, mask in enumerate(DIGITS)}}
        return "".join(glyphs.get(cell & 0x7F, "?") + "." * bool(cell & 0x80)
                       + ":" * bool(cell & COLON) for cell in self["ShownSegments"])

    def layers(self):
        return [layer[0] for layer in self["Layers"]]

    def listen(self, *members):
        """Returns a list that grows by the arguments of each such signal."""
        received = []
        for member in members:
            self.bus.add_signal_receiver(lambda *arguments: received.append(arguments), member,
                                         path=self.path)
        return received


class System:
    """A bus, a daemon on it, and the clients of one test."""

    def __init__(self, directory):
        self.directory = directory
        self.config = directory / "ledpaneld.conf"
        self.address = f"unix:path={directory}/bus"
        self.environment = {**os.environ, "DBUS_SESSION_BUS_ADDRESS": self.address, "TZ": "UTC",
                            "PATH": f"{LEDPANELCTL.parent}:{os.environ['PATH']}",
                            "LD_LIBRARY_PATH": str(BUILD / "libclient"),
                            "PYTHONPATH": str(SOURCE / "libclient/python"),
                            "PYTHONDONTWRITEBYTECODE": "1"}
        for name in ("RUNTIME_DIRECTORY", "NOTIFY_SOCKET", "WATCHDOG_USEC", "JOURNAL_STREAM",
                     "LEDPANEL_PANEL", "LEDPANEL_BUS", "LANG", "LC_ALL", "LC_TIME",
                     "LEDPANEL_CONFIG", "STATE_DIRECTORY"):
            self.environment.pop(name, None)
        self.daemon = None
        self.children = []
        self.connections = []
        self.start_bus()

    def start_bus(self, config="--session"):
        self.broker = self.spawn("dbus-daemon", config, "--nofork", "--print-address",
                                 f"--address={self.address}", stderr=subprocess.DEVNULL)
        self.broker.stdout.readline()
        self.bus = self.connect()

    def stop_bus(self):
        self.broker.terminate()
        self.broker.wait()

    def restart_bus(self):
        self.stop_bus()
        self.start_bus()
        self.await_name()

    def reload(self, config, **arguments):
        self.config.write_text(config)
        return self.ctl("reload", **arguments)

    def connect(self, address=None):
        bus = dbus.bus.BusConnection(address or self.address, mainloop=DBusGMainLoop())
        bus.set_exit_on_disconnect(False)
        self.connections.append(bus)
        return bus

    def spawn(self, *command, **arguments):
        arguments = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, **arguments}
        child = subprocess.Popen([str(word) for word in command], env=self.environment, **arguments)
        self.children.append(child)
        return child

    def launch(self, *options, wrapper=(), bus=("--user",)):
        with open(self.directory / "log", "a") as log:
            self.daemon = self.spawn(*wrapper, LEDPANELD, *bus, "--config", self.config, *options,
                                     stderr=log)

    def await_name(self):
        def is_up():
            assert self.daemon.poll() is None, self.log()
            return self.bus.name_has_owner(NAME)
        eventually(is_up)

    def start(self, config=None, *options, wrapper=()):
        """Starts the daemon on simulated panels, and returns the one called front."""
        if config is not None:
            self.config.write_text(config)
        self.launch("--simulate", *options, wrapper=wrapper)
        self.await_name()
        return self.panel("front")

    def panel(self, name, bus=None):
        return Panel(bus or self.bus, name)

    def stop(self):
        daemon, self.daemon = self.daemon, None
        daemon.terminate()
        assert daemon.wait(PATIENCE) == 0, self.log()
        eventually(lambda: not self.bus.name_has_owner(NAME))

    def restart(self):
        self.stop()
        return self.start()

    def kill(self):
        self.daemon.kill()
        self.daemon.wait()
        self.daemon = None
        eventually(lambda: not self.bus.name_has_owner(NAME))

    @contextlib.contextmanager
    def paused(self):
        self.daemon.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.daemon.send_signal(signal.SIGCONT)

    def threads(self, name=None):
        """The state, such as "S", of each of the daemon's threads by its ID, or of those named."""
        states = {}
        for task in pathlib.Path(f"/proc/{self.daemon.pid}/task").iterdir():
            # A thread that reads a value or a font can end at any moment.
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                comm, rest = (task / "stat").read_text().split("(", 1)[1].rsplit(") ", 1)
                if name in (None, comm):
                    states[int(task.name)] = rest[0]
        return states

    def log(self):
        return (self.directory / "log").read_text()

    def ctl(self, *words, **arguments):
        return run(LEDPANELCTL, "--user", *words, env=self.environment, **arguments)

    def ctl_on_terminal(self, *words, input=""):
        """Returns what a successful command tells a user who is looking."""
        screen, terminal = pty.openpty()
        with open(screen, "rb", 0) as screen, open(terminal, "wb", 0) as terminal:
            client = self.spawn_ctl(*words, stderr=terminal)
            client.communicate(input, PATIENCE)
            assert client.returncode == 0
            terminal.write(b"\0")
            told = b""
            while not told.endswith(b"\0"):
                told += screen.read(4096)
            return told[:-1].decode()

    def completions(self, *words):
        return run(LEDPANELCTL, "--complete", "--user", *words,
                   env=self.environment).stdout.splitlines()

    def status(self, *words):
        return json.loads(self.ctl("--json", "status", *words).stdout)

    def spawn_ctl(self, *words, **arguments):
        return self.spawn(LEDPANELCTL, "--user", *words, **arguments)

    def spawn_listener(self, *command, **arguments):
        """Starts a program, and returns once it has subscribed to input."""
        child = self.spawn(*command, **arguments)
        eventually(lambda: "org.ledpanel1.Input" in str(self.bus.call_blocking(
            "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus.Debug.Stats",
            "GetAllMatchRules", "", [])))
        return child

    def close(self):
        """The daemon must stop cleanly, which is also how a sanitizer's finding fails a test."""
        try:
            if self.daemon:
                self.stop()
        finally:
            for bus in self.connections:
                bus.close()
            for child in reversed(self.children):
                with child:
                    child.kill()
