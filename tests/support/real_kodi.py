"""Debian's Kodi on a virtual screen, operated through JSON-RPC as a user would with a remote."""

import contextlib
import itertools
import json
import os
import pathlib
import shutil
import socket
import subprocess
import time

import dbus
from dbus.mainloop.glib import DBusGMainLoop
from PIL import Image, ImageGrab

from support.harness import DIGITS, PATIENCE, SOURCE, Panel, eventually, run

ID = "service.ledpanel"
HOME = pathlib.Path("/storage")
ADDON = HOME / ".kodi/addons" / ID
DATA = HOME / ".kodi/userdata/addon_data" / ID
WRAPPER = pathlib.Path("/usr/sbin/service-addon-wrapper")
ZIPS = pathlib.Path("/zips")
SCREENSHOTS = pathlib.Path("/screenshots")

DIALOGS = ["addonsettings", "busydialog", "busydialognocancel", "contextmenu", "filebrowser",
           "okdialog", "progressdialog", "selectdialog", "textviewer", "virtualkeyboard",
           "yesnodialog"]
GUI_SETTINGS = {"services.zeroconf": "false", "services.wsdiscovery": "false",
                "general.addonupdates": "2", "addons.unknownsources": "true",
                "services.esenabled": "true", "screensaver.mode": "",
                "audiooutput.guisoundmode": "0"}

# In OpenVFD's format: the icons are at position 0, and the digits follow from the left. The FD628
# has two bytes of RAM for each position, and a digit's segments a to g are bits 0 to 6.
BOARD_FILE = """\
vfd_gpio_clk='0,21,0'
vfd_gpio_dat='0,20,0'
vfd_gpio_stb='1,10,0'
vfd_chars='0,1,2,3,4'
vfd_dot_bits='0,1,2,3,4,5,6'
vfd_display_type='0x00,0x00,0x00,0x00'
"""
ICONS_BY_DISPLAY_TYPE = {0: ["alarm", "usb", "play", "pause", "colon", "eth", "wifi"],
                         2: ["apps", "setup", "usb", "sd", "colon", "hdmi", "cvbs"]}


def write_video(path, seconds):
    """Kodi plays sound too fast without a sound card, but a silent video keeps time."""
    frame = b"FRAME\n" + bytes([128]) * (16 * 16 * 3 // 2)
    path.write_bytes(b"YUV4MPEG2 W16 H16 F5:1 Ip A1:1 C420jpeg\n" + frame * 5 * seconds)
    return str(path)


class Kodi:
    def __init__(self):
        self.children, self.process, self.numbers = [], None, itertools.count()
        self.display_type = 0
        shutil.copy(SOURCE / "tests/kodi" / WRAPPER.name, WRAPPER)
        (userdata := HOME / ".kodi/userdata").mkdir(parents=True)
        (HOME / ".config").mkdir()
        (HOME / ".asoundrc").write_text("pcm.!default { type null }\n")
        (userdata / "guisettings.xml").write_text(
            '<settings version="2">' + "".join(f'<setting id="{name}">{value}</setting>'
                                               for name, value in GUI_SETTINGS.items())
            + "<resolutions/><viewstates/></settings>")
        (userdata / "sources.xml").write_text(
            f"<sources><files><source><name>zips</name><path>{ZIPS}/</path></source></files>"
            "</sources>")

        os.mkdir("/run/dbus")
        os.makedirs("/usr/share/dbus-1/system.d", exist_ok=True)
        self.spawn("dbus-daemon", "--system", "--nofork", "--print-address").stdout.readline()
        self.bus = dbus.bus.BusConnection("unix:path=/run/dbus/system_bus_socket",
                                          mainloop=DBusGMainLoop())
        self.bus.set_exit_on_disconnect(False)
        self.panel = Panel(self.bus, "front")
        size = "1280x720" if SCREENSHOTS.exists() else "480x270"
        self.screen = ":" + self.spawn("Xvfb", "-displayfd", "1", "-screen", "0",
                                       f"{size}x24").stdout.readline().strip()

    def spawn(self, *command, **arguments):
        child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                 text=True, **arguments)
        self.children.append(child)
        return child

    def start(self):
        [program] = pathlib.Path("/usr/lib").glob("*/kodi/kodi.bin")
        self.process = subprocess.Popen(
            [program, "--windowing=x11", "-fs"], stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "HOME": str(HOME), "DISPLAY": self.screen, "KODI_AE_SINK": "ALSA"})
        self.children.append(self.process)
        self.socket, self.received = eventually(self._connect), ""
        eventually(lambda: self.is_true("!Window.IsActive(startup) + !Window.IsActive(splash) + "
                                        "Window.IsVisible(home)"))

    @staticmethod
    def _connect():
        with contextlib.suppress(ConnectionRefusedError):
            return socket.create_connection(("127.0.0.1", 9090), PATIENCE)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.socket.close()

    def close(self):
        for child in reversed(self.children):
            with child:
                child.kill()

    def log(self):
        return (HOME / ".kodi/temp/kodi.log").read_text(errors="replace")

    def call(self, method, **parameters):
        number = next(self.numbers)
        self.socket.sendall(json.dumps({"jsonrpc": "2.0", "id": number, "method": method,
                                        "params": parameters}).encode())
        while True:
            try:
                message, end = json.JSONDecoder().raw_decode(self.received)
            except ValueError:
                data = self.socket.recv(1 << 20)
                assert data, "Kodi has closed the connection"
                self.received += data.decode(errors="replace")
                continue
            self.received = self.received[end:].lstrip()
            if message.get("id") == number:
                assert "error" not in message, message
                return message["result"]

    def label(self, name):
        return self.call("XBMC.GetInfoLabels", labels=[name])[name]

    def is_true(self, condition):
        return self.call("XBMC.GetInfoBooleans", booleans=[condition])[condition]

    def await_closing_dialogs(self):
        """Kodi ignores all actions while a dialog fades out."""
        eventually(lambda: not self.is_true(" | ".join(
            f"[Window.IsVisible({name}) + !Window.IsActive({name})]" for name in DIALOGS)))

    def act(self, action):
        """Kodi only queues the action, but it reads a label in the same queue."""
        self.await_closing_dialogs()
        self.call("Input.ExecuteAction", action=action)
        self.label("System.Time")

    def focus(self):
        return self.label("System.CurrentControl")

    def await_window(self, name):
        eventually(lambda: self.is_true(f"Window.IsActive({name}) + "
                                        f"[Window.IsDialogTopmost({name}) | "
                                        "!System.HasActiveModalDialog]"))

    def activate(self, window, *path):
        eventually(lambda: not self.is_true("System.HasVisibleModalDialog"))
        self.call("GUI.ActivateWindow", window=window, **({"parameters": path} if path else {}))
        self.await_window(window)

    def move_to(self, text, direction="down"):
        def has_arrived():
            return text in self.focus() or self.act(direction)
        eventually(has_arrived)

    def choose(self, text, direction="down"):
        self.move_to(text, direction)
        self.act("select")

    def await_dialog(self, words):
        """Returns the text of the yes-no or OK dialog that has these words."""
        def text():
            is_open = self.is_true("Window.IsActive(yesnodialog) | Window.IsActive(okdialog)")
            shown = self.label("Control.GetLabel(9)") if is_open else ""
            return shown if words in shown else None
        try:
            return eventually(text)
        except AssertionError:
            raise AssertionError(f"{self.label('System.CurrentWindow')} has "
                                 f"{self.label('Control.GetLabel(9)')!r}") from None

    def answer(self, words, button):
        text = self.await_dialog(words)
        self.choose(button, "left")
        eventually(lambda: not self.is_true("System.HasActiveModalDialog")
                   or self.label("Control.GetLabel(9)") != text)
        return text

    def install(self, architecture="x86_64"):
        n_found = self.log().count(f"{ID} v")
        self.activate("addonbrowser", "addons://")
        self.choose("Install from zip file")
        self.await_window("filebrowser")
        self.choose("zips")
        self.choose(f"{architecture}.zip")
        eventually(lambda: self.log().count(f"{ID} v") > n_found)

    def wrapper(self, context):
        run(WRAPPER, context, ID, ADDON)

    def set_enabled(self, is_enabled):
        self.call("Addons.SetAddonEnabled", addonid=ID, enabled=is_enabled)
        self.wrapper("enable" if is_enabled else "disable")

    def open_settings(self, category):
        self.activate("addonbrowser", "addons://user/xbmc.service/")
        self.move_to("LED panel")
        self.act("contextmenu")
        self.await_window("contextmenu")
        self.choose("Settings")
        self.await_window("addonsettings")
        self.act("left")
        self.move_to(category)
        self.act("right")

    def save_settings(self):
        self.await_window("addonsettings")
        self.choose("OK", "right")
        eventually(lambda: not self.is_true("Window.IsActive(addonsettings)"))

    def screenshot(self, name):
        if SCREENSHOTS.exists():
            time.sleep(6)  # Kodi's animations and notifications end meanwhile.
            picture = ImageGrab.grab(xdisplay=self.screen).resize((800, 450), Image.LANCZOS)
            picture.save(SCREENSHOTS / f"kodi-{name}.png", optimize=True)

    def masks(self):
        return list(self.panel["Ram"][2:10:2])

    def digits(self):
        return "".join(str(DIGITS.index(mask)) if mask in DIGITS else "?" if mask else " "
                       for mask in self.masks())

    def icons(self):
        """The lit icons, without the colon, which may blink."""
        byte = self.panel["Ram"][0]
        return {name for bit, name in enumerate(ICONS_BY_DISPLAY_TYPE[self.display_type])
                if byte >> bit & 1} - {"colon"}

    def set_up(self):
        """Installs the add-on on a box that has a board file, and goes through its first start."""
        (HOME / ".config/vfd.conf").write_text(BOARD_FILE)
        self.install()
        self.wrapper("post-install")
        self.answer("Send a test pattern", "Yes")
        self.answer("show 12:34", "Yes")
        self.answer("The panel is ready", "OK")
