"""A TV box with a read-only root. The add-on's Python runs with a stand-in for Kodi's modules."""

import ctypes
import pathlib
import shutil
import sys
import time
import zipfile

from fake_kodi import FakeKodi
from guest import eventually, model, run

ID = "service.ledpanel"
ADDON = pathlib.Path("/storage/.kodi/addons", ID)
DATA = pathlib.Path("/storage/.kodi/userdata/addon_data", ID)
DIGITS = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]
OFF = [0x3F, 0x71, 0x71, 0]


def wrapper(context):
    return run("service-addon-wrapper", context, ID, ADDON)


def install():
    """Like Kodi, Python's zipfile drops the execute bits."""
    shutil.rmtree(ADDON, ignore_errors=True)
    zipfile.ZipFile(next(pathlib.Path().glob("*.zip"))).extractall(ADDON.parent)
    wrapper("post-install")


def new_kodi():
    sys.path.insert(0, str(ADDON))
    ctypes.CDLL(str(ADDON / "lib.private/libledpanel.so.1"))
    return FakeKodi(ADDON)


def start(kodi, *replies):
    from ledpanel_kodi.box import find_box

    kodi.start(find_box(), *replies)


def ctl(*words, **arguments):
    return run(ADDON / "bin/ledpanelctl", *words, **arguments)


def masks(state=None):
    state = state or model("tm1628")
    return list(bytes.fromhex(state["ram"])[2:10:2]) if state["on"] else None


def shows_clock():
    return masks() == [DIGITS[int(digit)] for digit in time.strftime("%H%M")]


def openvfd_has_the_lines():
    return pathlib.Path("/sys/kernel/debug/gpio").read_text().count("|openvfd") == 3


def await_openvfd():
    eventually(lambda: openvfd_has_the_lines()
               and run("systemctl", "is-active", "openvfd", status=None) == "active\n")


def traces():
    """Everything of the add-on outside Kodi's own directories."""
    files = run("find", "/storage/.config", "/usr/share/dbus-1", "/etc", "/run", "/var",
                "-name", "*ledpanel*", status=None).split()
    mounts = pathlib.Path("/proc/self/mountinfo").read_text().splitlines()
    return [line for line in files + mounts if "ledpanel" in line or "dbus-1" in line]
