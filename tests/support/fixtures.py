import ctypes
import os
import pathlib
import signal
import socket
import tempfile

import pytest

pytest.register_assert_rewrite(*(
    f"support.{path.stem}" for path in pathlib.Path(__file__).parent.glob("[a-z]*.py")
    if path.stem != "fixtures"))

# Tests that run in the background or under nohup would hand these on to their children as ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)

# glibc then fills new and freed memory, so that a program that reads either goes wrong.
os.environ["MALLOC_PERTURB_"] = "165"


@pytest.fixture
def system():
    from support.harness import System

    # A read from a client that never answers must fail the test, and not hang the run.
    signal.signal(signal.SIGALRM, lambda *_: pytest.fail("the test hangs"))
    signal.alarm(180)
    # Not tmp_path: the path of a socket must be short.
    with tempfile.TemporaryDirectory(prefix="ledpanel-") as directory:
        system = System(pathlib.Path(directory))
        yield system
        system.close()
    signal.alarm(0)


@pytest.fixture
def state(system):
    """Has the daemon save its state, and gives the file of the panel called front."""
    system.environment["RUNTIME_DIRECTORY"] = str(system.directory)
    return system.directory / "front.state"


@pytest.fixture
def manager(system):
    """The socket on which systemd would hear from the daemon."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(system.directory / "notify"))
        listener.settimeout(30)
        system.environment["NOTIFY_SOCKET"] = listener.getsockname()
        yield listener


@pytest.fixture
def persistent(system):
    """Gives the daemon a state directory, and returns the file of the panel called front."""
    (directory := system.directory / "lib").mkdir()
    system.environment["STATE_DIRECTORY"] = str(directory)
    return directory / "front.persistent"


@pytest.fixture
def broker(system):
    """It has not been started yet."""
    from support.mqtt import Broker

    broker = Broker(system)
    yield broker
    broker.close()


@pytest.fixture
def bridge(system, broker):
    from support.mqtt import Bridge

    bridge = Bridge(system, broker)
    yield bridge
    bridge.stop()


@pytest.fixture
def home(broker):
    from support.home_assistant import HomeAssistant

    return HomeAssistant(broker.start())


@pytest.fixture
def python_package(monkeypatch):
    """Lets this process import the Python package from the source, with the built library."""
    from support.harness import BUILD, SOURCE

    ctypes.CDLL(str(BUILD / "libclient/libledpanel.so.1"))
    monkeypatch.syspath_prepend(SOURCE / "libclient/python")


@pytest.fixture
def fake_kodi(system, python_package, monkeypatch):
    """The add-on then runs in this process, as a client of the test's daemon."""
    from support.fake_kodi import FakeKodi
    from support.harness import SOURCE

    monkeypatch.syspath_prepend(SOURCE / "integrations/kodi")
    system.environment.update(LEDPANEL_BUS="user", LEDPANEL_CONFIG=str(system.config))
    monkeypatch.delenv("LEDPANEL_PANEL", raising=False)
    for name in ("DBUS_SESSION_BUS_ADDRESS", "LEDPANEL_BUS", "LEDPANEL_CONFIG", "PATH"):
        monkeypatch.setenv(name, system.environment[name])
    kodi = FakeKodi(SOURCE / "integrations/kodi")
    yield kodi
    kodi.close()
