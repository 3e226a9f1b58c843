# SPDX-License-Identifier: MIT
"""Presents the questions of `ledpanelctl setup --json` in Kodi's dialogs."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import IO, Any

from . import kodi
from .kodi import translate

_KEYBOARD_HEADING_LENGTH = 60


def _yes_no(*paragraphs: str) -> str:
    return "y" if kodi.ask_yes_no(*paragraphs) else "n"


def _choose_box(choices: list[str]) -> str:
    index = kodi.choose(translate("Which box is this?"), [*choices, translate("None of these")])
    return str(index + 1) if index < len(choices) else "n"


def _answer(question: dict[str, Any], instructions: str) -> str:
    kind, subject, problems = question["kind"], question["subject"], question["problems"]

    if kind == "send":
        return _yes_no(translate("Send a test pattern to the panel? This is the wiring:"), subject,
                       *problems)
    if kind == "unsafe":
        again = kodi.ask_yes_no(translate("The panel cannot be used. Check again?"), *problems)
        return "" if again else "n"
    if kind == "shows":
        return _yes_no(translate("Look at the front of the box. Does the panel show {0}?", subject))
    if kind == "detect":
        return _yes_no(translate(
            "Detect the wiring? You then have to type what you see for about 20 patterns. If you "
            "answer no, you can try another board file."))
    if kind == "box":
        return _choose_box(question["choices"])
    if kind == "module":
        return str(kodi.choose(translate("Which module is it?"), question["choices"]) + 1)
    if kind == "yes-no":
        return _yes_no(question["text"])
    if instructions or len(question["text"]) > _KEYBOARD_HEADING_LENGTH:
        kodi.show_text(f"{instructions}\n\n{question['text']}".strip("\n"))
    return kodi.ask_text(question["text"])


class Wizard:
    def __init__(self, ledpanelctl: Path) -> None:
        self._ledpanelctl = ledpanelctl
        self._source: list[str] = []
        self._wants_module = False
        self._agreed_holders: set[str] = set()

    def _take_over(self, holder: str) -> str:
        """Setup asks for each description that it tries, but the user is asked only once."""
        if holder not in self._agreed_holders and not kodi.ask_yes_no(translate(
                "Another driver controls the panel: {0}. Take over? That driver gets the panel "
                "back when you disable or remove this add-on.", holder)):
            raise kodi.Cancelled
        self._agreed_holders.add(holder)
        return "y"

    def _converse(self, setup: subprocess.Popen[bytes],
                  terminal: IO[bytes]) -> dict[str, str] | None:
        assert setup.stdin and setup.stdout
        n_read, kind = 0, ""

        for line in setup.stdout:
            message = json.loads(line)
            if message["type"] == "result":
                return dict(message["settings"])
            if message["type"] == "error":
                kodi.tell(message["text"])
                continue

            # Setup shares the file's offset, so this must not move it.
            printed = os.pread(terminal.fileno(), 1 << 20, n_read)
            n_read += len(printed)
            text = printed.decode(errors="replace").strip("\n")
            if kind == "unbind" and "ledpanel-allow: " in text:
                kodi.tell(text.split("ledpanel-allow: ")[1].splitlines()[0])

            kind = message["kind"]
            # The list of modules comes last, when no description is left to try.
            if kind == "module" and not self._wants_module:
                return None
            answer = (self._take_over(message["subject"]) if kind == "unbind"
                      else _answer(message, text))
            with contextlib.suppress(BrokenPipeError):
                os.write(setup.stdin.fileno(), answer.encode(errors="replace") + b"\n")
        return None

    def _run_setup(self) -> dict[str, str] | None:
        with tempfile.TemporaryFile() as terminal:
            setup = subprocess.Popen([str(self._ledpanelctl), "setup", "--json", *self._source],
                                     stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=terminal)
            try:
                return self._converse(setup, terminal)
            finally:
                # Closing its input cancels setup, which then undoes whatever it has changed.
                setup.communicate()

    def _choose_source(self) -> None:
        while True:
            index = kodi.choose(translate("No working panel was found"),
                                [translate("Choose a board file, such as vfd.conf"),
                                 translate("Choose a directory of board files"),
                                 translate("I have connected a display module myself")])
            self._wants_module, self._source = index == 2, []
            if self._wants_module:
                return
            kodi.tell(translate("Choose only the file for your own box. The file for another box "
                                "can cut the power or the storage of yours."))
            path = kodi.browse(translate("Board files"), for_directory=index == 1)
            if path.startswith("/"):
                self._source = [path]
                return
            if path:
                kodi.tell(translate("Only local files can be read. Copy the file to the box or to "
                                    "a USB drive."))

    def find_wiring(self) -> dict[str, str]:
        """Returns the settings that the user has confirmed, or raises Cancelled."""
        while not (wiring := self._run_setup()):
            self._choose_source()
        return wiring
