# SPDX-License-Identifier: MIT
"""Which icons should be lit. Kodi has no events for windows, cables or disks, so this is polled."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Callable, Collection

import xbmc
import xbmcgui

from .playback import Playback
from .settings import Settings

_SETTINGS_WINDOWS = (
    "settings", "systeminfo", "systemsettings", "servicesettings", "pvrsettings", "gamesettings",
    "playersettings", "mediasettings", "interfacesettings", "profiles", "skinsettings",
    "service-CoreELEC-Settings-mainWindow.xml", "service-LibreELEC-Settings-mainWindow.xml")
_ADDON_WINDOWS = ("addonbrowser", "addoninformation", "addonsettings", "programs")
_IDS_OF_SCRIPT_WINDOWS = range(13000, 13100)


def _any_is_active(windows: tuple[str, ...]) -> bool:
    return xbmc.getCondVisibility(" | ".join(f"Window.IsActive({name})" for name in windows))


def _addon_is_open() -> bool:
    return (_any_is_active(_ADDON_WINDOWS) or bool(xbmc.getInfoLabel("Container.PluginName"))
            or xbmcgui.getCurrentWindowId() in _IDS_OF_SCRIPT_WINDOWS)


class Icons:
    def __init__(self, root: Path = Path("/")) -> None:
        self._root = root
        self._disk_counters: list[str] | None = None

    def _read(self, pattern: str) -> list[str]:
        """The lines of all matching files. Each kernel has only some of these."""
        try:
            return [line for path in self._root.glob(pattern)
                    for line in path.read_text(errors="replace").splitlines()]
        except OSError:
            return []

    def _mounted(self, pattern: str) -> list[str]:
        return re.findall(f"^/dev/({pattern})", "\n".join(self._read("proc/mounts")), re.M)

    def _has_usb_drive(self) -> bool:
        """A SATA disk has the same kind of name."""
        return any("/usb" in str((self._root / "sys/block" / disk).resolve())
                   for disk in self._mounted("sd[a-z]+"))

    def _has_sd_card(self) -> bool:
        """The box's own eMMC storage is an mmcblk device too."""
        return any(self._read(f"sys/block/{disk}/device/type") == ["SD"]
                   for disk in self._mounted(r"mmcblk\d+"))

    def _has_hdmi(self) -> bool:
        return ("1" in self._read("sys/class/amhdmitx/amhdmitx0/hpd_state")
                or "connected" in self._read("sys/class/drm/*HDMI*/status"))

    def _disk_is_active(self) -> bool:
        before = self._disk_counters
        self._disk_counters = [line for line in self._read("proc/diskstats")
                               if re.search(r" (sd|mmcblk|nvme)", line)]
        return before not in (None, self._disk_counters)

    def states(self, names: Collection[str], settings: Settings,
               playback: Playback | None) -> dict[str, str]:
        """The state of each of the panel's icons that the add-on knows."""
        # An icon without a test follows its source in the daemon.
        icons: dict[str, tuple[bool, Callable[[], bool] | None]] = {
            "play": (settings.icon_play, lambda: playback is not None and playback.speed != 0),
            "pause": (settings.icon_play, lambda: playback is not None and playback.speed == 0),
            "power": (settings.icon_power, lambda: True),
            "hdmi": (settings.icon_hdmi, self._has_hdmi),
            "cvbs": (settings.icon_cvbs,
                     lambda: "cvbs" in "".join(self._read("sys/class/display/mode"))),
            "eth": (settings.icon_eth, None),
            "wifi": (settings.icon_wifi, None),
            "usb": (settings.icon_usb, self._has_usb_drive),
            "sd": (settings.icon_sd, self._has_sd_card),
            "setup": (settings.icon_setup, lambda: _any_is_active(_SETTINGS_WINDOWS)),
            "apps": (settings.icon_apps, _addon_is_open),
        }
        icons[settings.activity_icon] = True, self._disk_is_active

        states = {}
        for name in names:
            if name.lower() in icons:
                is_enabled, is_lit = icons[name.lower()]
                if is_enabled and is_lit is None:
                    states[name] = "auto"
                else:
                    states[name] = "on" if is_enabled and is_lit and is_lit() else "off"
        return states
