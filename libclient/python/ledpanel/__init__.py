# SPDX-License-Identifier: MIT
"""Shows content on the front panels of ledpaneld, and receives their key events.

    with ledpanel.Panel() as panel:
        panel.text("12:34")
        for event in panel.events():
            print(event.name, event.action)
"""

from ._errors import (AccessDenied, BadConfiguration, Busy, DoesNotFit, Error, InvalidArgument,
                      LimitExceeded, NoSuchPanel, NotFound, NotRunning, NotSupported, Offline,
                      OutOfRange)
from ._events import Event, Events
from ._info import Info, Layer, Region, Wire
from ._options import (ClockOptions, FrameOptions, NotifyOptions, NumberOptions, Options,
                       TextOptions, TimerOptions)
from ._panel import COLON, Panel, Shown, Simulator, panels, reload

__all__ = [
    "COLON", "AccessDenied", "BadConfiguration", "DoesNotFit", "Error", "Event", "Events", "Info",
    "InvalidArgument", "Layer", "LimitExceeded", "NoSuchPanel", "NotFound", "NotRunning",
    "NotSupported", "Offline", "OutOfRange", "Panel", "Shown", "Simulator", "Wire", "panels",
    "reload", "ClockOptions", "FrameOptions", "NumberOptions", "Options", "TextOptions",
    "TimerOptions", "NotifyOptions", "Busy", "Region",
]
