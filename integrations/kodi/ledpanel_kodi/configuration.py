# SPDX-License-Identifier: MIT
"""Turns settings into the daemon's configuration, so that the clock and pages run without Kodi."""

from __future__ import annotations

import dataclasses

import ledpanel

from .kodi import translate
from .settings import Settings

MODULE = "this-panel"
# A board file turns reading off, because it does not say whether the board can send data back.
READ_KEYS = {"ack": "yes", "keys": "all"}


def _format(values: dict[str, str]) -> str:
    return "".join(f"{name} = {value}\n" for name, value in values.items())


def module(wiring: dict[str, str]) -> str:
    """The wiring is a module, so that the settings can override it without rewriting it."""
    # The settings of a chosen module are included, and a module cannot use another one.
    return ("# The panel as it is set up now\n"
            + _format({name: value for name, value in wiring.items() if name != "module"}))


def section(values: dict[str, str]) -> str:
    return ("# The add-on overwrites this file. Add your own settings to "
            f"ledpanel/modules/{MODULE}.conf.\n[panel front]\n"
            + _format({"module": MODULE, **values}))


def _brightness(settings: Settings) -> dict[str, str]:
    if not settings.display_on:
        return {"brightness-at": "00:00 off"}
    if not settings.night:
        return {"brightness": f"{settings.brightness}%"}
    at_night = min(settings.night_brightness, settings.brightness)
    return {"brightness-at": f"{settings.night_end} {settings.brightness}%, "
                             f"{settings.night_start} {at_night}%"}


def _pages(settings: Settings) -> dict[str, str]:
    clock = "clock %-I:%M" if settings.twelve_hours else "clock %H:%M"
    duration = f"{settings.page_duration}s"
    values = {"blink-colon": "no" if settings.steady_colon else "yes"}

    if not settings.date and not settings.temperature:
        return {**values, "idle": clock}
    values["page.clock"] = f"{settings.page_interval}s {clock}"
    if settings.date:
        values["page.date"] = f"{duration} clock " + ("%m%d" if settings.month_first else "%d%m")
    if settings.temperature and settings.fahrenheit:
        values["value.fahrenheit"] = "temp scale 1.8 offset 32"
        values["page.temperature"] = f"{duration} text {{fahrenheit:3}}°"
    elif settings.temperature:
        values["page.temperature"] = f"{duration} text {{temp:2}}°C"
    return values


def _shutdown_text(settings: Settings) -> dict[str, str]:
    text = settings.shutdown_text
    if '"' in text or not text.isprintable():
        raise ledpanel.BadConfiguration(
            translate("The shutdown text cannot contain quotation marks or control characters."))
    return {"on-stop": f'text "{text}"'} if text.strip() and settings.display_on else {}


def values_for(settings: Settings, has_digits: bool) -> dict[str, str]:
    values = {**_brightness(settings), **(READ_KEYS if settings.keys else {})}
    return {**values, **_pages(settings), **_shutdown_text(settings)} if has_digits else values


def without_free_text(settings: Settings) -> Settings:
    """The remaining settings are switches and sliders, which suit every panel."""
    return dataclasses.replace(settings, shutdown_text="", night=False)


def explain(error: str) -> str:
    """The daemon names a line of the generated file, which means nothing to the user."""
    if "/ledpaneld.conf:" in error and ": on-stop: " in error:
        return translate("The shutdown text does not fit the display.")
    if "/ledpaneld.conf:" in error and ": brightness-at: " in error:
        return translate("The night must start and end at different times.")
    return error
