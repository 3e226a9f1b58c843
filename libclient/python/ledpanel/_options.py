# SPDX-License-Identifier: MIT
"""From keyword arguments to a `struct ledpanel_options`."""

from __future__ import annotations

import contextlib
import errno
from ctypes import c_bool, c_double, c_int64, c_void_p
from datetime import timedelta
from typing import Any, Iterable, Iterator, Mapping, Union

from ._errors import OutOfRange
from ._native import integer, library, string

Duration = Union[float, timedelta]
Option = Union[str, int, float, bool, timedelta, Iterable[int], None]

_STRINGS = {"layer", "id", "align", "overflow", "unit"}
_FLAGS = {"bound", "blink", "blink_colon", "zero_pad", "up"}
_DURATIONS = {"timeout", "scroll", "frame"}


def seconds(duration: Duration) -> float:
    if isinstance(duration, str):
        raise TypeError(f"a time is seconds or a timedelta, not the str {duration!r}")
    return duration.total_seconds() if isinstance(duration, timedelta) else duration


def milliseconds(duration: Duration) -> int:
    return round(seconds(duration) * 1000)


def _digit_mask(digits: Iterable[int]) -> int:
    mask = 0
    for digit in digits:
        if not 1 <= digit <= 32:
            raise OutOfRange(f"digits count from 1, on the left, so there is no digit {digit}",
                             errno.ERANGE)
        mask |= 1 << digit - 1
    return mask


def _translate(name: str, value: Any) -> tuple[str, str, Any]:
    """Returns the library's type, name and value for an option."""
    if name in _STRINGS:
        return "string", name, string(value)
    if name in _FLAGS:
        return "flag", name.replace("_", "-"), c_bool(bool(value))
    if name in _DURATIONS:
        # The daemon would read 0 as no time given, and so keep the layer for ever.
        return "number", name + "-ms", integer(c_int64, max(milliseconds(value), 1))
    if name in ("priority", "decimals"):
        return "number", name, integer(c_int64, value)
    if name == "blink_digits":
        return "number", "blink-mask", c_int64(_digit_mask(value))
    if name == "scale":
        return "double", name, c_double(value)
    raise TypeError(f"there is no option {name!r}; see help(ledpanel.Panel)")


@contextlib.contextmanager
def native_options(options: Mapping[str, Option]) -> Iterator[c_void_p]:
    pointer = c_void_p(library.ledpanel_options_new())
    try:
        for keyword, given in options.items():
            if given is None:
                continue
            kind, name, value = _translate(keyword, given)
            if getattr(library, "ledpanel_options_set_" + kind)(pointer, string(name), value) < 0:
                raise MemoryError
        yield pointer
    finally:
        library.ledpanel_options_free(pointer)
