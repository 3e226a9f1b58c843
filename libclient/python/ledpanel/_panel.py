# SPDX-License-Identifier: MIT
"""The class Panel, and the functions that need no panel."""

from __future__ import annotations

import contextlib
import ctypes
import os
import time
import typing
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint, c_uint32, c_uint64
from typing import TYPE_CHECKING, Any, Iterable, Mapping

from . import _events
from ._errors import NotRunning
from ._images import Image, find_area, frames_of
from ._info import Info, read_info
from ._native import Handle, Masks, integer, string
from ._options import (ClockOptions, Duration, FrameOptions, NotifyOptions, NumberOptions, Options,
                       TextOptions, TimerOptions, milliseconds, native_options, seconds)

if TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    # Python has it from 3.11 on. Before that, typing.get_type_hints() still needs the name.
    Unpack = getattr(typing, "Unpack", typing.Type)

COLON = 1 << 31
"""In a digit's mask, bit 0 is segment a, and this bit is the colon after the digit."""

_PRESENT, _ENDED = 1, 2


def _mask_array(masks: Iterable[int]) -> ctypes.Array[c_uint32]:
    values = [integer(c_uint32, mask) for mask in masks]
    return (c_uint32 * len(values))(*values)


def _list_panels(handle: Handle) -> list[str]:
    names = ctypes.POINTER(c_char_p)()
    with handle.lock:
        count = handle.call("list", ctypes.byref(names))
        return [names[i].decode() for i in range(count)]


def panels(*, bus: str | None = None) -> list[str]:
    """The names of the panels, the default one first."""
    with contextlib.closing(Handle(None, bus)) as handle:
        return _list_panels(handle)


def reload(*, bus: str | None = None) -> None:
    """Reloads the daemon's configuration. An error in it raises BadConfiguration."""
    with contextlib.closing(Handle(None, bus)) as handle:
        handle.call("reload")


class Shown:
    """A layer that was shown. It is not mistaken for a later one of the same name."""

    def __init__(self, panel: Panel, identity: str) -> None:
        self._panel, self.id = panel, identity

    def _state(self) -> int:
        return self._panel._handle.call("get_layer_state", string(self.id))

    @property
    def present(self) -> bool:
        """Whether the layer still exists, visible or not."""
        return bool(self._state() & _PRESENT)

    @property
    def ended(self) -> bool:
        """Whether a timer has reached zero, or content that is shown once has finished."""
        return bool(self._state() & _ENDED)

    def wait(self, timeout: Duration | None = None) -> bool:
        """Waits until the layer ends. Returns False if it was removed first, or on a timeout."""
        end = None if timeout is None else time.monotonic() + seconds(timeout)
        handle = Handle(self._panel._handle.name, self._panel._handle.bus)
        with _events.Events(handle, _events.WANT_CHANGES | _events.WANT_NO_START, None) as changes:
            while True:
                with contextlib.suppress(NotRunning):
                    if (state := handle.call("get_layer_state", string(self.id))) != _PRESENT:
                        return bool(state & _ENDED)
                if changes.get(None if end is None else end - time.monotonic()) is None:
                    return False


class Simulator:
    """Operates a simulated panel's inputs. On a real panel, each call raises NotSupported."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def press(self, key: str) -> None:
        """Holds a key down, by its name or position. An unknown one raises NotFound."""
        self._handle.call("sim_set_key", string(key), c_bool(True))

    def release(self, key: str) -> None:
        """Releases a key."""
        self._handle.call("sim_set_key", string(key), c_bool(False))

    def switch(self, name: str, on: bool) -> None:
        """Sets a switch. An unknown one raises NotFound."""
        self._handle.call("sim_set_switch", string(name), c_bool(on))

    def turn(self, name: str, detents: int, per_second: int = 30) -> None:
        """Turns an encoder, backwards if `detents` is negative. Raises NotFound or OutOfRange."""
        self._handle.call("sim_turn", string(name), integer(c_int, detents),
                          integer(c_uint, per_second))

    def inject(self, fault: str, amount: int = 0) -> None:
        """Injects a fault from docs/simulator.md. An unknown one raises InvalidArgument."""
        self._handle.call("sim_inject", string(fault), integer(c_uint, amount))


class Panel:
    """The named panel, or else the one in $LEDPANEL_PANEL, or else the first.

    `bus` is "system" or "user", and defaults to $LEDPANEL_BUS. A panel connects at its first use,
    and again after a restart. When a method returns, its change is on the display.

    Times are seconds or a timedelta. help(ledpanel.Options) lists a layer's options. Any method
    may raise NotRunning, AccessDenied or NoSuchPanel, and one that changes the panel also Offline.
    """

    def __init__(self, name: str | None = None, *, bus: str | None = None) -> None:
        self._handle = Handle(name, bus)
        self.simulator = Simulator(self._handle)

    def close(self) -> None:
        """Closes the connection, which removes the bound layers."""
        self._handle.close()

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _show(self, function: str, arguments: list[Any], options: Mapping[str, object]) -> Shown:
        identity = str(options.get("id") or os.urandom(12).hex())
        with native_options({**options, "id": identity}) as pointer:
            self._handle.call(function, *arguments, pointer)
        return Shown(self, identity)

    def text(self, text: str, **options: Unpack[TextOptions]) -> Shown:
        """Shows text, which scrolls if it is too long. Raises LimitExceeded above 1024 bytes."""
        return self._show("show_text", [string(text)], options)

    def number(self, value: float, **options: Unpack[NumberOptions]) -> Shown:
        """Shows a number. If it does not fit, the panel shows dashes and this raises DoesNotFit."""
        return self._show("show_number", [c_double(value)], options)

    def bar(self, percent: float, **options: Unpack[Options]) -> Shown:
        """Shows a percentage as a bar. A value outside 0 to 100 raises OutOfRange."""
        return self._show("show_bar", [c_double(percent)], options)

    def clock(self, format: str = "%H:%M", **options: Unpack[ClockOptions]) -> Shown:
        """Shows the time in a strftime format. A format without fields raises InvalidArgument."""
        return self._show("show_clock", [string(format)], options)

    def timer(self, duration: Duration | None = None, **options: Unpack[TimerOptions]) -> Shown:
        """Counts down from a time. Without one, or with `up`, it counts up. Raises OutOfRange."""
        return self._show("show_timer", [integer(c_uint64, milliseconds(duration or 0))],
                          dict(options, up=options.get("up") or duration is None))

    def add_to_timer(self, duration: Duration, **options: Unpack[TimerOptions]) -> None:
        """Adds time, or starts a timer. A negative time with no timer raises NotFound."""
        with native_options(options) as pointer:
            self._handle.call("add_to_timer", integer(c_int64, milliseconds(duration)), pointer)

    def pause_timer(self, layer: str = "default") -> None:
        """Pauses a timer. Raises NotFound if the layer has none."""
        self._handle.call("pause_timer", string(layer))

    def resume_timer(self, layer: str = "default") -> None:
        """Resumes a paused timer. Raises NotFound if the layer has none."""
        self._handle.call("resume_timer", string(layer))

    def toggle_timer(self, layer: str = "default") -> None:
        """Pauses a running timer, and resumes a paused one. Raises NotFound if there is none."""
        self._handle.call("toggle_timer", string(layer))

    def segments(self, masks: Iterable[int], **options: Unpack[Options]) -> Shown:
        """Shows one bit mask per digit or matrix column. Too many masks raise DoesNotFit."""
        array = _mask_array(masks)
        return self._show("show_segments", [array, c_size_t(len(array))], options)

    def frames(self, frames: Iterable[Iterable[int]], **options: Unpack[FrameOptions]) -> Shown:
        """Loops lists of masks, each for the time `frame`. Over 256 raise LimitExceeded."""
        arrays = [_mask_array(masks) for masks in frames]
        lists = (Masks * len(arrays))(*(Masks(array, len(array)) for array in arrays))
        return self._show("show_frames", [lists, c_size_t(len(lists))], options)

    def image(self, image: Image, *, invert: bool = False,
              **options: Unpack[FrameOptions]) -> Shown:
        """Shows a Pillow image on a matrix, with its animation. A larger one raises DoesNotFit."""
        frames = frames_of(image, find_area(self.info(), options.get("region")), invert)
        if len(frames) == 1:
            options["frame"] = options["frame_times"] = None
            return self.segments(frames[0][0], **typing.cast(Options, options))
        if not options.get("frame") and not options.get("frame_times"):
            options["frame_times"] = [duration for _, duration in frames]
        return self.frames([columns for columns, _ in frames], **options)

    def spinner(self, **options: Unpack[FrameOptions]) -> Shown:
        """Shows a segment that circles the display."""
        return self._show("show_spinner", [], options)

    def leds(self, *leds: str, **options: Unpack[Options]) -> Shown:
        """Lights LEDs by their pins, such as "grid1/seg3". Unknown pins raise InvalidArgument."""
        names = (c_char_p * len(leds))(*map(string, leds))
        return self._show("show_leds", [names, c_size_t(len(names))], options)

    def page(self, name: str, **options: Unpack[TextOptions]) -> Shown:
        """Shows a configured page for a limited time. An unknown one raises NotFound."""
        return self._show("show_page", [string(name)], options)

    def notify(self, text: str, **options: Unpack[NotifyOptions]) -> Shown:
        """Queues a text that is shown completely and in order. Raises LimitExceeded above 32."""
        return self._show("notify", [string(text)], options)

    def next_page(self, region: str | None = None) -> None:
        """Dismisses a notification, or else goes to the next rotating page. Raises NotFound."""
        if region:
            self._handle.call("next_page_in", string(region))
        else:
            self._handle.call("next_page")

    def clear(self, layer: str = "default") -> None:
        """Removes a layer, or all layers with "*"."""
        self._handle.call("clear", string(layer))

    def info(self) -> Info:
        """Takes a snapshot of all that is known about the panel."""
        return read_info(self._handle, self._handle.name)

    @property
    def name(self) -> str:
        """The panel's name in the configuration."""
        return self.info().name

    @property
    def brightness(self) -> int:
        """From 0, which is dim but lit, to info().max_brightness. Above that: OutOfRange."""
        return self.info().brightness

    @brightness.setter
    def brightness(self, level: int) -> None:
        if not isinstance(level, typing.SupportsIndex):
            raise TypeError(f"the brightness is an int from 0 to {self.info().max_brightness}, "
                            f"not {level!r}")
        self._handle.call("set_brightness", integer(c_uint, level))

    def step_brightness(self, steps: int) -> None:
        """Changes the brightness by a number of levels, and stops at either end."""
        self._handle.call("step_brightness", integer(c_int, steps))

    def limit_brightness(self, level: int) -> None:
        """Dims the display to at most a level, until this panel is closed or the daemon restarts.

        info().max_brightness removes the limit, and a higher level raises OutOfRange.
        """
        self._handle.call("limit_brightness", integer(c_uint, level))

    @property
    def enabled(self) -> bool:
        """Whether the display is on."""
        return self.info().enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._handle.call("set_enabled", c_bool(enabled))

    def toggle(self) -> None:
        """Turns the display on if it is off, and off if it is on."""
        self._handle.call("toggle")

    def indicator(self, name: str, state: bool | str, *, bound: bool = False) -> None:
        """Sets indicators by name or pattern to True, False, "blink", "auto" or "toggle".

        With `bound`, they return to "auto" when this panel is closed or the daemon restarts.
        """
        word = state if isinstance(state, str) else "on" if state else "off"
        self._handle.call("bind_indicator" if bound else "set_indicator", string(name),
                          string(word))

    def pwm(self, name: str, value: int) -> None:
        """Sets an output from 0, always low, to 63, always high. Raises NotFound or OutOfRange."""
        if not isinstance(value, typing.SupportsIndex):
            raise TypeError(f"a PWM value is an int from 0 to 63, not {value!r}")
        self._handle.call("set_pwm", string(name), integer(c_uint, value))

    def set_value(self, name: str, value: str | float, *, scaled: bool = False) -> None:
        """Sets a value that is defined as `client`. Raises NotFound or InvalidArgument.

        With `scaled`, a number is the one that is displayed, after the value's scale and offset.
        """
        self._handle.call("set_scaled_value" if scaled else "set_value", string(name),
                          string(str(value) if isinstance(value, (str, int, float)) else value))

    def add_to_value(self, name: str, amount: float) -> None:
        """Adds to such a value, and stops at the ends of its range. The errors are the same."""
        self._handle.call("add_to_value", string(name), c_double(amount))

    def unset_value(self, name: str) -> None:
        """Makes such a value missing. Raises NotFound."""
        self._handle.call("set_value", string(name), None)

    def try_section(self, section: str) -> None:
        """Runs a configuration section until this panel is closed. This requires root."""
        self._handle.call("try_section", string(section))

    def events(self, *, inputs: bool = True, timers: bool = False, changes: bool = False,
               frames: bool = False, runs: bool = False, grab: bool = False,
               restarts: bool = False, timeout: Duration | None = None) -> _events.Events:
        """For `for` or `async for`. A loop ends when no event has arrived for `timeout`.

        Events continue across a restart of the daemon or the bus, and every press gets a release.
        With `grab`, the keys and encoders run no actions and send no input codes until the stream
        is closed. If another client has grabbed them, this raises Busy.
        With `restarts`, there is a "change" event when the daemon starts, stops or is told to
        reload. The stream then waits for a stopped daemon instead of starting it.
        """
        interests = (inputs * _events.WANT_INPUT | timers * _events.WANT_TIMERS
                     | changes * _events.WANT_CHANGES | frames * _events.WANT_FRAMES
                     | runs * _events.WANT_RUNS | grab * _events.WANT_GRAB
                     | restarts * (_events.WANT_PANELS | _events.WANT_NO_START))
        return _events.Events(Handle(self._handle.name, self._handle.bus), interests,
                              None if timeout is None else seconds(timeout))
