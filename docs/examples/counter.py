#!/usr/bin/python3
"""A counter on the keys "up" and "down". It needs python3-dbus and python3-gi."""

import sys

import dbus
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

NAME = "org.ledpanel1"
STEPS = {"up": 1, "down": -1}


class Counter:
    def __init__(self, bus: dbus.Bus) -> None:
        manager = bus.get_object(NAME, "/org/ledpanel1")
        first: str = manager.Get(NAME + ".Manager", "Panels",
                                 dbus_interface=dbus.PROPERTIES_IFACE)[0]
        self.panel = bus.get_object(NAME, "/org/ledpanel1/panel/" + first.replace("-", "_"))
        self.panel.connect_to_signal("Key", self.on_key, NAME + ".Input")
        self.count = 0
        self.show()

    def show(self) -> None:
        # A bound layer goes when this program does, however it ends.
        self.panel.ShowNumber(float(self.count), {"layer": "counter", "bound": True},
                              dbus_interface=NAME + ".Panel", signature="da{sv}")

    def on_key(self, name: str, action: str, usec: int) -> None:
        if action in ("press", "repeat"):
            self.count += STEPS.get(name, 0)
            self.show()


DBusGMainLoop(set_as_default=True)
Counter(dbus.SessionBus() if "--user" in sys.argv else dbus.SystemBus())
GLib.MainLoop().run()
