# SPDX-License-Identifier: MIT
"""The main loop. Kodi's callbacks only queue their events, so one thread does everything."""

from __future__ import annotations

import collections
import contextlib
import dataclasses
import json
import subprocess
import time
from typing import Any, Iterator

import ledpanel
import xbmc
import xbmcgui

from . import configuration, keys, kodi, playback, readiness, settings
from .box import Box
from .display import Display
from .icons import Icons
from .kodi import ADDON_ID, translate
from .wizard import Wizard

# Kodi runs the callbacks only while a script calls it, and itself looks for them every 100 ms.
_STEP_SECONDS = 0.1
_POLL_SECONDS = 1
_RETRY_SECONDS = 10
_HOME_WINDOW = 10000
_SETTINGS_CHANGED = "settings changed"
_PLAYER_EVENTS = ("Player.OnAVStart", "Player.OnPause", "Player.OnResume", "Player.OnSeek",
                  "Player.OnSpeedChanged")


class _Monitor(xbmc.Monitor):
    def __init__(self) -> None:
        super().__init__()
        self.events: collections.deque[tuple[str, Any]] = collections.deque()

    def onSettingsChanged(self) -> None:
        self.events.append((_SETTINGS_CHANGED, None))

    def onNotification(self, sender: str, method: str, data: str) -> None:
        # The buttons in the settings dialog send notifications in the add-on's name.
        if sender in ("xbmc", ADDON_ID):
            self.events.append((method, data))


class Service:
    def __init__(self, box: Box | None) -> None:
        self._box, self._monitor = box, _Monitor()
        self._settings, self._playback = settings.read(), playback.read()
        self._panel, self._icons = ledpanel.Panel(), Icons()
        self._display = Display(self._panel, self._report)
        self._events: ledpanel.Events | None = None
        self._info: ledpanel.Info | None = None  # This is None while there is no panel.
        self._last_report = self._why_missing = ""
        self._missing_since = self._keys_since = time.monotonic()
        self._poll_due = self._connect_due = 0.0
        self._rereads_playback = False
        self._rejected: list[tuple[settings.Settings, int]] = []

    def _report(self, problem: str) -> None:
        if problem != self._last_report:
            self._last_report = problem
            kodi.notify(problem)

    def _lose_panel(self, error: ledpanel.Error) -> None:
        if self._info:
            self._missing_since, self._last_report = time.monotonic(), ""
        self._info, self._why_missing = None, str(error)

    def _connect(self) -> None:
        """Finds the panel as it is now, and shows everything again."""
        try:
            self._events = self._events or self._panel.events(restarts=True)
            self._info = self._events.info()
        except ledpanel.Error as error:
            self._connect_due = time.monotonic() + _RETRY_SECONDS
            self._lose_panel(error)
            return
        self._display.restart(self._info)
        self._poll_due = 0
        if self._info.problem:
            self._report(translate("The panel does not work: {0}", self._info.problem))
        # Settings that were made while there was no panel have not been checked yet.
        for wanted in (self._settings, configuration.without_free_text(self._settings)):
            attempt = wanted, self._info.digits
            # A rejected reload is a change too, so trying again would never end.
            if attempt in self._rejected:
                continue
            if not (problem := self._configure(wanted)):
                return
            self._rejected.append(attempt)
            self._report(problem)

    def _configure(self, wanted: settings.Settings) -> str:
        """Returns what is wrong, or "" if the daemon has accepted the settings."""
        try:
            if self._box and self._info:
                self._box.apply(wanted, self._info.digits > 0)
        except (ledpanel.BadConfiguration, OSError) as error:
            return configuration.explain(str(error))
        except ledpanel.NotRunning as error:
            # The settings are applied when the daemon is back.
            self._lose_panel(error)
            self._close_events()
        return ""

    def _change_settings(self, wanted: settings.Settings) -> None:
        if wanted == self._settings:
            return
        if problem := self._configure(wanted):
            settings.write(self._settings)
            with self._in_dialogs():
                kodi.tell(translate("The settings were not applied."), problem)
        else:
            self._settings = wanted
            self._display.bring_up_time()

    @contextlib.contextmanager
    def _in_dialogs(self) -> Iterator[None]:
        """No event is handled during a dialog, so the panel does not follow the playback then."""
        self._playback, self._rereads_playback = None, True
        with contextlib.suppress(ledpanel.NotRunning):
            if self._info:
                self._update_display(self._info)
        try:
            yield
        finally:
            self._keys_since, self._poll_due = time.monotonic(), 0

    def _set_keys(self, assigned: dict[str, str]) -> None:
        settings.write(dataclasses.replace(self._settings, keys=assigned))
        self._change_settings(settings.read())

    def _set_up(self, box: Box) -> None:
        readiness.ensure_daemon(box)
        is_other_board = box.install(Wizard(box.ledpanelctl).find_wiring())
        self._info, self._rejected = None, []
        if is_other_board:
            self._set_keys({})
        self._connect()
        kodi.tell(translate("The panel is ready. You can choose what it shows in the add-on's "
                            "settings."))

    def _check(self) -> None:
        program = str(self._box.ledpanelctl) if self._box else "ledpanelctl"
        kodi.show_text(subprocess.run([program, "doctor"], stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, encoding="utf-8",
                                      errors="replace").stdout)

    def _run_dialogs(self, request: str) -> None:
        # Kodi may report the settings that were saved with the same button only later.
        self._change_settings(settings.read())
        try:
            if request == "set-up" and self._box:
                self._set_up(self._box)
            elif request == "assign-keys" and not self._info:
                kodi.tell(self._explain_missing_panel())
            elif request == "assign-keys":
                self._set_keys(keys.assign(self._settings.keys, self._box is not None))
            elif request == "check":
                self._check()
        except kodi.Cancelled:
            pass
        except (ledpanel.Error, OSError) as error:
            kodi.tell(str(error))

    def _on_kodi_event(self, name: str, data: str) -> None:
        if name == _SETTINGS_CHANGED:
            self._change_settings(settings.read())
        elif name.startswith("Other."):
            with self._in_dialogs():
                self._run_dialogs(name.removeprefix("Other."))
        elif name == "Player.OnStop":
            # Kodi may still list the player that has stopped, or already the next one.
            self._playback, self._rereads_playback = None, True
            self._poll_due = time.monotonic() + _POLL_SECONDS
            self._display.hide_title()
        elif name in _PLAYER_EVENTS:
            self._playback = playback.read()
            wants_title = name == "Player.OnAVStart" and self._settings.title
            if wants_title and self._playback and self._info:
                self._display.show_title(self._playback.title())
            self._display.bring_up_time()
        elif name == "Application.OnVolumeChanged" and self._settings.volume and self._info:
            volume = json.loads(data)
            self._display.show_volume(volume["volume"], volume["muted"])

    def _on_panel_event(self, events: ledpanel.Events, event: ledpanel.Event) -> None:
        if event.type == "change":
            self._connect()
            return
        actions = keys.actions_for(event, self._settings.keys)
        # Keys that were pressed during one of the add-on's dialogs are not meant for Kodi.
        if actions and event.time > self._keys_since and not events.info().grabbed_by:
            for action in actions:
                keys.perform(action)

    def _explain_missing_panel(self) -> str:
        if not self._box:
            return translate("No panel was found: {0}", self._why_missing)
        return translate("No panel is running. Choose 'Set up the panel' in the add-on's settings.")

    def _poll(self) -> None:
        now = time.monotonic()
        self._poll_due = now + _POLL_SECONDS
        if not self._events and now >= self._connect_due and (not self._box or self._box.is_set_up):
            self._connect()
        if not self._info and now - self._missing_since > readiness.START_SECONDS:
            self._report(self._explain_missing_panel())
        # There is no event for drift, such as when a stream stalls.
        if self._playback or self._rereads_playback:
            self._playback, self._rereads_playback = playback.read(), False

    def _update_display(self, info: ledpanel.Info) -> None:
        is_dimmed = self._settings.dim and self._playback and self._playback.speed != 0
        self._display.show_time(self._playback, self._settings)
        self._display.set_icons(self._icons.states(info.indicators, self._settings, self._playback))
        self._display.dim(self._settings.dim_brightness if is_dimmed else 100)

    def step(self, timeout: float) -> None:
        """Waits for at most `timeout`, and handles what has happened."""
        if self._monitor.waitForAbort(0.001 if self._events else timeout):
            return
        has_news = bool(self._monitor.events)
        try:
            while self._monitor.events:
                self._on_kodi_event(*self._monitor.events.popleft())
            if time.monotonic() >= self._poll_due:
                has_news = True
                self._poll()
            if has_news and self._info:
                self._update_display(self._info)
            if self._events and (event := self._events.get(timeout)):
                self._on_panel_event(self._events, event)
        except ledpanel.Error as error:
            # A new stream finds the panel again, whether or not the daemon has really restarted.
            self._lose_panel(error)
            self._close_events()

    def _close_events(self) -> None:
        if self._events:
            self._events.close()
        self._events = None

    def start(self) -> None:
        # The settings that need the add-on's own service are hidden without this property.
        xbmcgui.Window(_HOME_WINDOW).setProperty("ledpanel.box", "true" if self._box else "")
        if self._box and self._box.is_first_start:
            self._run_dialogs("set-up")

    def close(self) -> None:
        self._close_events()
        self._panel.close()

    def run(self) -> None:
        with contextlib.closing(self):
            self.start()
            while not self._monitor.abortRequested():
                self.step(_STEP_SECONDS)
