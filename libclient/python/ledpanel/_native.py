# SPDX-License-Identifier: MIT
"""ledpanel.h for ctypes, and a handle that turns results into exceptions."""

from __future__ import annotations

import ctypes
import errno
import operator
import os
import weakref
from ctypes import (POINTER, Structure, c_bool, c_char_p, c_int, c_int64, c_size_t, c_uint,
                    c_uint32, c_uint64, c_void_p)
from typing import Any

from . import _forks
from ._errors import InvalidArgument, OutOfRange, error_for

try:
    library = ctypes.CDLL("libledpanel.so.1")
    library.ledpanel_version.restype = c_char_p
    # An older library lacks some functions, and has a shorter Info.
    if [int(number) for number in library.ledpanel_version().split(b".")[:2]] < [0, 4]:
        raise OSError("an older one is installed")
except (OSError, AttributeError) as error:
    raise ImportError("ledpanel needs libledpanel 0.4 or later, which scripts/install in "
                      f"ledpanel's source directory installs ({error})") from None

library.ledpanel_new.restype = library.ledpanel_options_new.restype = c_void_p
library.ledpanel_error.restype = c_char_p


class Item(Structure):
    _fields_ = [("name", c_char_p), ("text", c_char_p), ("number", c_uint)]


class Items(Structure):
    _fields_ = [("items", POINTER(Item)), ("count", c_size_t)]


class Masks(Structure):
    _fields_ = [("masks", POINTER(c_uint32)), ("count", c_size_t)]


class Layer(Structure):
    _fields_ = [("name", c_char_p), ("kind", c_char_p), ("text", c_char_p), ("owner", c_char_p),
                ("priority", c_int), ("bound", c_bool), ("left_ms", c_uint64)]


class Timer(Structure):
    _fields_ = [("layer", c_char_p), ("id", c_char_p), ("milliseconds", c_uint64),
                ("paused", c_bool)]


class Region(Structure):
    _fields_ = [("name", c_char_p), ("left", c_uint), ("top", c_uint), ("digits", c_uint),
                ("rows", c_uint)]


class Wire(Structure):
    _fields_ = [("hz", c_int64), ("rise_ns", c_int64), ("frames", c_int64), ("failed", c_int64)]


class Info(Structure):
    _fields_ = [
        ("name", c_char_p), ("chip", c_char_p), ("kind", c_char_p), ("state", c_char_p),
        ("problem", c_char_p), ("text", c_char_p), ("digits", c_uint), ("rows", c_uint),
        ("brightness", c_uint), ("max_brightness", c_uint), ("enabled", c_bool),
        ("simulated", c_bool), ("segments", Masks), ("wired", Masks), ("layers", POINTER(Layer)),
        ("n_layers", c_size_t), ("indicators", Items), ("lit", Items), ("pwms", Items),
        ("keys", Items), ("pressed", Items), ("encoders", Items), ("switches", Items),
        ("leds", Items), ("settings", Items), ("shown_segments", Masks),
        ("shown_indicators", Items), ("shown_leds", Items), ("violations", Items),
        ("timers", POINTER(Timer)), ("n_timers", c_size_t), ("pages", Items), ("page", c_char_p),
        ("warnings", Items), ("lines", Items), ("wire", Wire), ("remedies", Items),
        ("values", Items), ("conditions", Items), ("hidden_pages", Items),
        ("grabbed_by", c_char_p), ("choices", Items), ("regions", POINTER(Region)),
        ("n_regions", c_size_t), ("layer_regions", Items), ("fonts", Items),
        ("client_values", c_void_p), ("n_client_values", c_size_t), ("start_usec", c_uint64),
        ("on_trial", c_bool), ("brightness_limit", c_uint),
    ]


class Event(Structure):
    _fields_ = [("type", c_int), ("name", c_char_p), ("action", c_char_p), ("value", c_int),
                ("usec", c_uint64)]


def string(text: str | None) -> bytes | None:
    """C would treat a zero character as the end of the text."""
    if text is not None and not isinstance(text, str):
        raise TypeError(f"a str is needed here, not {type(text).__name__}")
    if text is not None and "\0" in text:
        raise InvalidArgument("the text has a zero character", errno.EINVAL)
    return None if text is None else text.encode(errors="surrogatepass")


def integer(kind: Any, value: int) -> Any:
    """ctypes would silently truncate a number that is too large."""
    if kind(operator.index(value)).value != value:
        raise OutOfRange(f"{value} is out of range", errno.ERANGE)
    return kind(value)


class Handle:
    """A `struct ledpanel`, for any number of threads."""

    def __init__(self, name: str | None, bus: str | None) -> None:
        self.name = name or os.environ.get("LEDPANEL_PANEL") or None
        self.bus = (bus or os.environ.get("LEDPANEL_BUS") or "system").lower()
        if self.bus not in ("system", "user"):
            raise InvalidArgument(f"the bus is 'system' or 'user', not {self.bus!r}", errno.EINVAL)
        self._pointer = c_void_p(library.ledpanel_new(self.bus == "user", string(self.name)))
        if not self._pointer:
            raise MemoryError
        self._free = weakref.finalize(self, library.ledpanel_free, self._pointer)
        # Another thread may be inside a call at exit, and the process's end frees it anyway.
        self._free.atexit = False
        self.lock = _forks.new_lock()

    def call(self, function: str, *arguments: Any) -> int:
        with self.lock:
            if not self._free.alive:
                raise InvalidArgument("the panel has been closed", errno.EINVAL)
            result: int = getattr(library, "ledpanel_" + function)(self._pointer, *arguments)
            if result < 0:
                message = library.ledpanel_error(self._pointer).decode(errors="replace")
                raise error_for(-result, message)
            return result

    def close(self) -> None:
        with self.lock:
            self._free()
