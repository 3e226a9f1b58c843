# SPDX-License-Identifier: MIT
"""What the add-on shows. It sends only changes, and everything is bound to its connection."""

from __future__ import annotations

import contextlib
import math
from dataclasses import dataclass
from typing import Callable, Iterator

import ledpanel

from .kodi import translate
from .playback import Playback, now
from .settings import Settings

# bin/ledpanel-service shows the boot text.
_BOOT_LAYER, _TIME_LAYER, _TITLE_LAYER = "kodi-boot", "kodi-time", "kodi-title"
_VOLUME_LAYER = "kodi-volume"
_BRIEF_SECONDS, _VOLUME_SECONDS, _DRIFT_SECONDS = 5, 2, 1
_TITLE_LENGTH = 100


@dataclass(frozen=True)
class _Timer:
    seconds: float
    counts_up: bool
    runs: bool
    since: float

    def seconds_at(self, moment: float) -> float:
        passed = moment - self.since if self.runs else 0
        return self.seconds + passed if self.counts_up else max(self.seconds - passed, 0)

    def agrees_with(self, other: _Timer) -> bool:
        return ((self.counts_up, self.runs) == (other.counts_up, other.runs)
                and abs(self.seconds_at(other.since) - other.seconds) < _DRIFT_SECONDS)


_OUTDATED = _Timer(math.inf, True, False, 0)


def _timer_for(playback: Playback, kind: str) -> _Timer:
    """At any other speed than 1, a paused timer is corrected as Kodi's position moves."""
    runs, since = playback.speed == 1, playback.read_at
    if kind == "total" and playback.total:
        return _Timer(playback.total, True, False, since)
    if kind == "remaining" and playback.total:
        return _Timer(max(playback.total - playback.elapsed, 0), False, runs, since)
    return _Timer(playback.elapsed, True, runs, since)


class Display:
    def __init__(self, panel: ledpanel.Panel, report: Callable[[str], None]) -> None:
        self._panel, self._report = panel, report
        self._has_digits, self._max_brightness = False, 0
        self._icons: dict[str, str] = {}
        self._limit: int | None = None
        self._timer: _Timer | None = None
        self._time_ends = self._title_ends = 0.0

    @contextlib.contextmanager
    def _sending(self) -> Iterator[None]:
        """A request counts as sent after an error, so that it is not repeated every second."""
        try:
            yield
        except ledpanel.NotRunning:
            raise
        except ledpanel.Error as error:
            self._report(str(error))

    def restart(self, info: ledpanel.Info) -> None:
        """Forgets what was sent, because the daemon or the panel may be a new one."""
        self._has_digits, self._max_brightness = info.digits > 0, info.max_brightness
        self._icons = {name: "unknown" for name in self._icons if name in info.indicators}
        self._limit = None if info.brightness_limit < info.max_brightness else info.max_brightness
        layers = [layer.name for layer in info.layers]
        self._timer = _OUTDATED if _TIME_LAYER in layers else None
        if _BOOT_LAYER in layers:
            self._clear(_BOOT_LAYER)

    def _clear(self, layer: str) -> None:
        with self._sending():
            self._panel.clear(layer)

    def set_icons(self, states: dict[str, str]) -> None:
        for name, state in {**dict.fromkeys(self._icons, "auto"), **states}.items():
            if state != self._icons.get(name, "auto"):
                self._icons[name] = state
                with self._sending():
                    self._panel.indicator(name, state, bound=True)

    def dim(self, percent: int) -> None:
        limit = int(percent * self._max_brightness / 100 + 0.5)
        if limit != self._limit:
            self._limit = limit
            with self._sending():
                self._panel.limit_brightness(limit)

    def show_volume(self, percent: float, is_muted: bool) -> None:
        text = translate("MUTE") if is_muted else translate("V{0}", f"{percent:3.0f}")
        if self._has_digits:
            with self._sending():
                self._panel.text(text, layer=_VOLUME_LAYER, timeout=_VOLUME_SECONDS, bound=True)

    def show_title(self, title: str) -> None:
        words = "".join(each if each.isprintable() else " " for each in title).split()
        self.hide_title()
        if words and self._has_digits:
            with self._sending():
                self._panel.text(" ".join(words)[:_TITLE_LENGTH], layer=_TITLE_LAYER, priority=2,
                                 overflow="once", bound=True)
                self._title_ends = now() + sum(layer.left or 0
                                               for layer in self._panel.info().layers
                                               if layer.name == _TITLE_LAYER)

    def hide_title(self) -> None:
        if now() < self._title_ends:
            self._title_ends = 0
            self._clear(_TITLE_LAYER)

    def bring_up_time(self) -> None:
        """After an event, the time is sent again, and a brief time gets its turn."""
        self._time_ends = max(now(), self._title_ends) + _BRIEF_SECONDS
        if self._timer:
            self._timer = _OUTDATED

    def show_time(self, playback: Playback | None, settings: Settings) -> None:
        left = None if settings.time_always else self._time_ends - now()

        if (not playback or playback.is_live or settings.playback_time == "off"
                or not self._has_digits):
            if self._timer:
                self._timer = None
                self._clear(_TIME_LAYER)
            return

        timer = _timer_for(playback, settings.playback_time)
        if (left is not None and left < 0.5) or (self._timer and self._timer.agrees_with(timer)):
            return
        self._timer = timer
        with self._sending():
            self._panel.timer(timer.seconds_at(now()), up=timer.counts_up, layer=_TIME_LAYER,
                              priority=1, timeout=left, bound=True)
        if not timer.runs:
            with self._sending():
                self._panel.pause_timer(_TIME_LAYER)
