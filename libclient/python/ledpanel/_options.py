# SPDX-License-Identifier: MIT
"""The options of a layer as typed keyword arguments, and their conversion for the library.

Each option is one line below: its type, and a function that converts its value. The daemon knows
it by the same name with "-" for "_", unless a third item gives another.
"""

import contextlib
import errno
import math
import operator
from ctypes import c_bool, c_double, c_int64, c_void_p
from datetime import timedelta
from typing import (Annotated, Any, Iterable, Iterator, Literal, Mapping, Optional, TypedDict,
                    Union)

from ._errors import OutOfRange
from ._native import integer, library, string

Duration = Union[float, timedelta]

_SETTERS = {bytes: "string", c_bool: "flag", c_int64: "number", c_double: "double"}


def seconds(duration: Duration) -> float:
    if isinstance(duration, str):
        raise TypeError(f"a time is seconds or a timedelta, not the str {duration!r}")
    return duration.total_seconds() if isinstance(duration, timedelta) else duration


def milliseconds(duration: Duration) -> int:
    if not math.isfinite(seconds(duration)):
        raise OutOfRange(f"{duration} is not a valid time", errno.ERANGE)
    return round(seconds(duration) * 1000)


def _whole(number: int) -> Any:
    return integer(c_int64, number)


def _time(duration: Duration) -> Any:
    # The daemon would read 0 as no time given, and so keep the layer forever.
    return _whole(max(milliseconds(duration), 1))


def _times(durations: Iterable[Duration]) -> Any:
    return string(",".join(str(milliseconds(duration)) for duration in durations))


def _digits(digits: Iterable[int]) -> Any:
    chosen = set(map(operator.index, digits))
    for digit in chosen - set(range(1, 129)):
        raise OutOfRange(f"digits are numbered from 1, on the left, so there is no digit {digit}",
                         errno.ERANGE)
    return string(",".join(map(str, sorted(chosen))))


class Options(TypedDict, total=False):
    """The options of every method that shows content. None is the same as omitting an option."""

    layer: Annotated[Optional[str], string]
    id: Annotated[Optional[str], string]
    region: Annotated[Optional[str], string]
    priority: Annotated[Optional[int], _whole]
    timeout: Annotated[Optional[Duration], _time, "timeout-ms"]
    bound: Annotated[Optional[bool], c_bool]
    blink: Annotated[Optional[bool], c_bool]
    blink_digits: Annotated[Optional[Iterable[int]], _digits]
    align: Annotated[Union[Literal["auto", "left", "center", "right"], str, None], string]
    overflow: Annotated[Union[Literal["scroll", "loop", "once", "clip", "error"], str, None],
                        string]
    scroll: Annotated[Optional[Duration], _time, "scroll-ms"]


class TextOptions(Options, total=False):
    """For text and pages."""

    blink_colon: Annotated[Optional[bool], c_bool]
    font: Annotated[Optional[str], string]


class ClockOptions(TextOptions, total=False):
    """For clocks."""

    zone: Annotated[Optional[str], string]


class TimerOptions(TextOptions, total=False):
    """For timers."""

    up: Annotated[Optional[bool], c_bool]


class NumberOptions(Options, total=False):
    """For numbers."""

    decimals: Annotated[Optional[int], _whole]
    scale: Annotated[Optional[float], c_double]
    offset: Annotated[Optional[float], c_double]
    unit: Annotated[Optional[str], string]
    zero_pad: Annotated[Optional[bool], c_bool]
    font: Annotated[Optional[str], string]


class FrameOptions(Options, total=False):
    """For frames and the spinner."""

    frame: Annotated[Optional[Duration], _time, "frame-ms"]
    frame_times: Annotated[Optional[Iterable[Duration]], _times]


class NotifyOptions(TypedDict, total=False):
    """For notifications, which have no choice of layer. `timeout` is the shortest time shown."""

    id: Annotated[Optional[str], string]
    region: Annotated[Optional[str], string]
    timeout: Annotated[Optional[Duration], _time, "timeout-ms"]
    repeat: Annotated[Optional[int], _whole]
    font: Annotated[Optional[str], string]
    blink: Annotated[Optional[bool], c_bool]
    align: Annotated[Union[Literal["auto", "left", "center", "right"], str, None], string]
    scroll: Annotated[Optional[Duration], _time, "scroll-ms"]


_ALL = {**TimerOptions.__annotations__, **NumberOptions.__annotations__,
        **FrameOptions.__annotations__, **ClockOptions.__annotations__,
        **NotifyOptions.__annotations__}


@contextlib.contextmanager
def native_options(options: Mapping[str, object]) -> Iterator[c_void_p]:
    pointer = c_void_p(library.ledpanel_options_new())
    try:
        for keyword, given in options.items():
            if given is None:
                continue
            if keyword not in _ALL:
                raise TypeError(f"there is no option {keyword!r}; see help(ledpanel.Options)")
            convert, *other_name = _ALL[keyword].__metadata__
            name, value = other_name[0] if other_name else keyword.replace("_", "-"), convert(given)
            setter = getattr(library, "ledpanel_options_set_" + _SETTERS[type(value)])
            if setter(pointer, string(name), value) < 0:
                raise MemoryError
        yield pointer
    finally:
        library.ledpanel_options_free(pointer)
