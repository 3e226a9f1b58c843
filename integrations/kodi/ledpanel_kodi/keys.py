# SPDX-License-Identifier: MIT
"""The panel's keys and knobs: what they do in Kodi, and the dialog that assigns them."""

from __future__ import annotations

import contextlib
from typing import Iterator

import ledpanel
import xbmc
import xbmcgui

from . import configuration, kodi
from .kodi import translate

_REPEATING = ("up", "down", "left", "right", "volumeup", "volumedown")
_WINDOWS = ("home", "shutdownmenu")


def _actions() -> dict[str, str]:
    """The label of each of Kodi's actions and windows that a key can have."""
    return {
        "playpause": translate("Play or pause"), "stop": translate("Stop"),
        "skipnext": translate("Next"), "skipprevious": translate("Previous"),
        "volumeup": translate("Volume up"), "volumedown": translate("Volume down"),
        "mute": translate("Mute"), "up": translate("Up"), "down": translate("Down"),
        "left": translate("Left"), "right": translate("Right"), "select": translate("Select"),
        "back": translate("Back"), "home": translate("Home"),
        "shutdownmenu": translate("Power menu"), "": translate("Nothing"),
    }


def _name_of(event: ledpanel.Event) -> str:
    """Each direction of a knob counts as a key."""
    if event.type == "encoder":
        return f"{event.name} {'up' if event.value > 0 else 'down'}"
    return event.name


def actions_for(event: ledpanel.Event, assigned: dict[str, str]) -> list[str]:
    action = assigned.get(_name_of(event))
    if action and event.type == "encoder":
        return [action] * abs(event.value)
    if action and (event.action == "press" or event.action == "repeat" and action in _REPEATING):
        return [action]
    return []


def perform(action: str) -> None:
    if action in _WINDOWS:
        xbmc.executebuiltin(f"ActivateWindow({action})")
    else:
        kodi.call("Input.ExecuteAction", action=action)


def _await_input(events: ledpanel.Events) -> ledpanel.Event:
    while events.poll():
        pass
    dialog, monitor = xbmcgui.DialogProgress(), xbmc.Monitor()
    dialog.create(translate("Front keys"),
                  translate("Press a key on the front panel. Choose Cancel when you are done."))
    try:
        while not dialog.iscanceled() and not monitor.abortRequested():
            event = events.get(0.1)
            if event and (event.type == "encoder" or event.action == "press"):
                return event
        raise kodi.Cancelled
    finally:
        dialog.close()


def _has_input_code(info: ledpanel.Info, event: ledpanel.Event) -> bool:
    words = info.settings.get(f"{event.type}.{event.name}", "").upper().split()
    return "uinput" not in info.warnings and any(word.startswith("KEY_") for word in words)


@contextlib.contextmanager
def _panel_with_keys(is_box: bool) -> Iterator[ledpanel.Panel]:
    """On a box, the keys are read on trial until one has been assigned."""
    with ledpanel.Panel() as panel:
        if is_box:
            panel.try_section(configuration.section({**configuration.READ_KEYS, "idle": "clock"}))
        try:
            yield panel
        finally:
            if is_box:
                panel.try_section("")


def assign(assigned: dict[str, str], is_box: bool) -> dict[str, str]:
    """Returns the new assignments."""
    assigned, actions = dict(assigned), _actions()

    try:
        with _panel_with_keys(is_box) as panel, panel.events(grab=True) as events:
            info = panel.info()
            if info.problem or not (info.keys or info.encoders):
                raise ledpanel.NotSupported(info.problem)
            while True:
                event = _await_input(events)
                if _has_input_code(info, event):
                    kodi.tell(translate("Kodi already receives this key, like one on a keyboard."))
                    continue
                name, ids = _name_of(event), list(actions)
                current = ids.index(assigned[name]) if assigned.get(name) in ids else -1
                assigned[name] = ids[kodi.choose(translate("What should {0} do?", name),
                                                 list(actions.values()), current)]
    except (ledpanel.BadConfiguration, ledpanel.NotSupported) as error:
        kodi.tell(translate("This panel has no keys that can be read."), str(error))
    except kodi.Cancelled:
        pass
    return {name: action for name, action in assigned.items() if action}
