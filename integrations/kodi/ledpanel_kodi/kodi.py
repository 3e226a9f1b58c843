# SPDX-License-Identifier: MIT
"""Kodi's JSON-RPC, its translations and its dialogs."""

from __future__ import annotations

import functools
import json
import re
from pathlib import Path
from typing import Any, Sequence

import xbmc
import xbmcaddon
import xbmcgui

ADDON_ID = "service.ledpanel"
ADDON_DIRECTORY = Path(__file__).parent.parent
_STRINGS = ADDON_DIRECTORY / "resources/language/resource.language.en_gb/strings.po"
_NOTIFICATION_MS = 15000


class Cancelled(Exception):
    """The user has left a dialog without answering."""


def call(method: str, **parameters: object) -> Any:
    """Returns None after an error, such as when a player has just stopped."""
    request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": parameters}
    return json.loads(xbmc.executeJSONRPC(json.dumps(request))).get("result")


def plain(text: str) -> str:
    """Kodi would take [B] or $INFO[...] in a file name as markup, and has no way to escape it."""
    if not re.search(r"\[[/A-Z]|[A-Z]\[", text):
        return text
    return text.replace("[", "(").replace("]", ")")


@functools.lru_cache(maxsize=None)
def _string_ids() -> dict[str, int]:
    entries = re.findall(r'msgctxt "#(\d+)"\nmsgid "(.*)"', _STRINGS.read_text("utf-8"))
    return {english: int(number) for number, english in entries}


def translate(english: str, *arguments: str) -> str:
    """Kodi finds a translation by number, so the number is looked up in the English strings.po."""
    return xbmcaddon.Addon(ADDON_ID).getLocalizedString(_string_ids()[english]).format(*arguments)


def _heading() -> str:
    return translate("LED panel")


def notify(text: str) -> None:
    xbmc.log(f"{ADDON_ID}: {text!r}", xbmc.LOGWARNING)
    xbmcgui.Dialog().notification(_heading(), plain(text), xbmcgui.NOTIFICATION_WARNING,
                                  _NOTIFICATION_MS, False)


def tell(*paragraphs: str) -> None:
    xbmcgui.Dialog().ok(_heading(), plain("\n".join(paragraphs)))


def show_text(text: str) -> None:
    xbmcgui.Dialog().textviewer(_heading(), plain(text), True)


def ask_yes_no(*paragraphs: str) -> bool:
    answer = xbmcgui.Dialog().yesnocustom(_heading(), plain("\n".join(paragraphs)),
                                          translate("Cancel"))
    if answer not in (0, 1):
        raise Cancelled
    return answer == 1


def choose(heading: str, choices: Sequence[str], current: int = -1) -> int:
    index = xbmcgui.Dialog().select(plain(heading), [plain(choice) for choice in choices],
                                    preselect=current)
    if index < 0:
        raise Cancelled
    return index


def ask_text(heading: str) -> str:
    keyboard = xbmc.Keyboard("", plain(heading))
    keyboard.doModal()
    if not keyboard.isConfirmed():
        raise Cancelled
    return keyboard.getText()


def browse(heading: str, *, for_directory: bool) -> str:
    """Returns "" if the user chooses nothing."""
    return xbmcgui.Dialog().browseSingle(0 if for_directory else 1, heading, "local")
