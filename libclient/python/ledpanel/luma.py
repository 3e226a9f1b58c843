# SPDX-License-Identifier: MIT
"""A luma device that draws on a panel, so that scripts for luma.led_matrix can share the display.

    from ledpanel.luma import device
    sign = device()    # instead of max7219(spi(...), cascaded=4, ...)

This module needs luma.core. The rest of the package does not.
"""

from __future__ import annotations

import atexit
import contextlib
import errno
import uuid

from luma.core.device import device as luma_device  # type: ignore

from ._errors import Error, Offline, OutOfRange
from ._images import Image, columns_of, find_area
from ._panel import Panel, Shown


class device(luma_device):  # type: ignore
    """The size and the wiring come from the panel's configuration.

    The picture is a layer, in `region` or on the whole display. It is removed when the program
    ends, unless `persist` is set. `rotate` counts quarter turns, as in luma.
    """

    def __init__(self, name: str | None = None, *, bus: str | None = None,
                 region: str | None = None, layer: str | None = None, priority: int = 0,
                 rotate: int = 0) -> None:
        # The base class's constructor is not called, because it would open an I²C bus.
        self._panel = Panel(name, bus=bus)
        info = self._panel.info()
        self._area, self._n_levels = find_area(info, region), info.max_brightness + 1
        self._region, self._priority = region, priority
        self._layer = layer or (f"luma-{region.lower()}"[:32] if region else "luma")
        self._shown = Shown(self._panel, uuid.uuid4().hex)
        self._columns: list[int] | None = None
        self._is_hidden = False
        self.capabilities(self._area.digits, self._area.rows, rotate)
        atexit.register(self.cleanup)

    def _send(self) -> None:
        # The daemon keeps the picture for an offline panel, and a luma script expects no error.
        with contextlib.suppress(Offline):
            self._panel.segments([] if self._is_hidden else self._columns or [],
                                 region=self._region, layer=self._layer, id=self._shown.id,
                                 priority=self._priority, bound=not self.persist)

    def display(self, image: Image) -> None:
        """Shows an image of the device's size."""
        self._columns = columns_of(self.preprocess(image), self._area)
        self._send()

    def contrast(self, level: int) -> None:
        """Sets the brightness of the whole panel, from 0 to 255."""
        if not 0 <= level <= 255:
            raise OutOfRange(f"contrast {level} is out of range; use 0 to 255", errno.ERANGE)
        with contextlib.suppress(Offline):
            self._panel.brightness = level * self._n_levels // 256

    def hide(self) -> None:
        """Blanks the picture. Other regions and layers stay lit."""
        self._is_hidden = True
        self._send()

    def show(self) -> None:
        """Shows the picture again after hide()."""
        self._is_hidden = False
        self._send()

    def cleanup(self) -> None:
        """Removes the picture, unless `persist` is set. This also runs when the program ends."""
        atexit.unregister(self.cleanup)
        # Like luma's own devices, this does not fail at exit.
        with contextlib.suppress(Error):
            if self.persist and self._columns is not None:
                self._send()
            elif not self.persist and self._shown.present:
                self._panel.clear(self._layer)
        self._panel.close()
