# SPDX-License-Identifier: MIT
"""Gets the box's daemon running, because setup needs it."""

from __future__ import annotations

import contextlib
import os
import time

import ledpanel
import xbmc

from . import kodi
from .box import Box
from .kodi import translate

# The system starts the add-on's service only after Kodi has started its script.
START_SECONDS = 30


def _await_daemon(box: Box) -> bool:
    end, monitor = time.monotonic() + START_SECONDS, xbmc.Monitor()
    while time.monotonic() < end:
        with contextlib.suppress(ledpanel.Error):
            ledpanel.panels()
            # The programs are not executable until the system has started the service.
            if os.access(box.ledpanelctl, os.X_OK):
                return True
        if monitor.waitForAbort(0.5):
            raise kodi.Cancelled
    return False


def ensure_daemon(box: Box) -> None:
    """Raises Cancelled if that is not possible, after telling the user why."""
    if box.is_first_start:
        box.note_first_start()
    if box.is_set_up and (error := box.faults().get("configuration")):
        if not kodi.ask_yes_no(translate("The configuration has an error. Discard it, and set up "
                                         "the panel again?"), error):
            raise kodi.Cancelled
        box.start_without_panel()
    if not _await_daemon(box):
        kodi.tell(translate("The panel's service is not running."), box.faults().get("service", ""))
        raise kodi.Cancelled
