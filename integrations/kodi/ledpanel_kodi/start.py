# SPDX-License-Identifier: MIT
"""Loads the add-on's own libledpanel, which must happen before the package ledpanel is imported."""

import ctypes
import platform
import sys

from . import kodi
from .kodi import ADDON_DIRECTORY, translate


def userspace_architecture() -> str:
    """Many boxes run 32-bit programs on a 64-bit kernel, so the kernel's name is not enough."""
    is_64_bit = sys.maxsize > 1 << 32
    if platform.machine().startswith(("arm", "aarch64")):
        return "aarch64" if is_64_bit else "arm"
    return platform.machine() if is_64_bit else "i386"


def main() -> None:
    built_for = (ADDON_DIRECTORY / "architecture").read_text().strip()
    if built_for != userspace_architecture():
        kodi.tell(translate("This add-on is for {0}, but this system is {1}. Install the zip file "
                            "for {1} instead.", built_for, userspace_architecture()))
        return
    try:
        ctypes.CDLL(str(ADDON_DIRECTORY / "lib.private/libledpanel.so.1"))
        from .box import find_box
        from .service import Service
    except (OSError, ImportError) as error:
        # After an update, Kodi still has the old library in its memory.
        kodi.tell(translate("The add-on cannot load its library. If you have just updated it, "
                            "restart Kodi."), str(error))
        return
    Service(find_box()).run()
