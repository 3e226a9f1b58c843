# SPDX-License-Identifier: MIT
"""The settings in resources/settings.xml, which also has their defaults."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields
from typing import Any, Callable

import xbmcaddon

from .kodi import ADDON_ID


@dataclass(frozen=True)
class Settings:
    """Each field has the id of its setting. A brightness is a percentage, and a time is seconds."""

    display_on: bool
    brightness: int
    night: bool
    night_start: str
    night_end: str
    night_brightness: int
    boot_text: str
    shutdown_text: str

    twelve_hours: bool
    steady_colon: bool
    date: bool
    month_first: bool
    temperature: bool
    fahrenheit: bool
    page_interval: int
    page_duration: int

    playback_time: str
    time_always: bool
    title: bool
    volume: bool
    dim: bool
    dim_brightness: int

    icon_play: bool
    icon_power: bool
    icon_hdmi: bool
    icon_cvbs: bool
    icon_eth: bool
    icon_wifi: bool
    icon_usb: bool
    icon_sd: bool
    icon_setup: bool
    icon_apps: bool
    activity_icon: str

    keys: dict[str, str]


_PARSERS: dict[str, Callable[[str], Any]] = {
    "bool": lambda text: text == "true", "int": int, "str": str,
    "dict[str, str]": lambda text: json.loads(text or "{}"),
}


def read() -> Settings:
    addon = xbmcaddon.Addon(ADDON_ID)
    return Settings(**{field.name: _PARSERS[str(field.type)](addon.getSetting(field.name))
                       for field in fields(Settings)})


def write(settings: Settings) -> None:
    addon, current = xbmcaddon.Addon(ADDON_ID), read()
    for field in fields(Settings):
        value = getattr(settings, field.name)
        if value != getattr(current, field.name):
            addon.setSetting(field.name, value if isinstance(value, str) else json.dumps(value))
