# SPDX-License-Identifier: MIT
"""The service that the add-on runs by itself on CoreELEC and LibreELEC, and its files."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
from pathlib import Path

import ledpanel

from . import configuration
from .kodi import ADDON_DIRECTORY, ADDON_ID
from .settings import Settings


def _read(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _write(path: Path, content: bytes | None) -> None:
    """A power cut leaves the old file or the new one. None removes the file."""
    if content is None:
        path.unlink(missing_ok=True)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(fresh := path.with_suffix(".new"), "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    fresh.replace(path)


class Box:
    def __init__(self, ledpanelctl: Path, data: Path) -> None:
        self.ledpanelctl = ledpanelctl
        self._config = data / "ledpaneld.conf"
        self._module = data / f"ledpanel/modules/{configuration.MODULE}.conf"
        self._boot_text = data / "boot-text"
        self._has_started = data / "has-started"
        self._is_stopping = data / "is-stopping"

    @property
    def is_set_up(self) -> bool:
        return bool(_read(self._config))

    @property
    def is_first_start(self) -> bool:
        return not self.is_set_up and not self._has_started.exists()

    def note_first_start(self) -> None:
        _write(self._has_started, b"")

    def _replace(self, texts: dict[Path, str]) -> set[Path]:
        """Writes the files, reloads, and returns those that changed. An error restores them."""
        old = {path: _read(path) for path in texts}
        changed = {path: text.encode() for path, text in texts.items()
                   if text.encode() != old[path]}
        with contextlib.ExitStack() as undo:
            for path, content in changed.items():
                _write(path, content)
                undo.callback(_write, path, old[path])
            if changed:
                ledpanel.reload()
            undo.pop_all()
        return set(changed)

    def install(self, wiring: dict[str, str]) -> bool:
        """Returns whether this is another wiring than before."""
        changed = self._replace({self._module: configuration.module(wiring),
                                 self._config: configuration.section({})})
        return self._module in changed

    def apply(self, settings: Settings, has_digits: bool) -> None:
        # bin/ledpanel-service has just removed the shutdown text.
        if self._is_stopping.exists():
            return
        values = configuration.values_for(settings, has_digits)
        self._replace({self._config: configuration.section(values),
                       self._boot_text: settings.boot_text})

    def faults(self) -> dict[str, str]:
        """What doctor finds, by the name of each check."""
        report = subprocess.run([self.ledpanelctl, "doctor", "--json"], stdout=subprocess.PIPE)
        return {finding["check"]: f"{finding['text']}; {finding['remedy']}"
                for finding in json.loads(report.stdout or "{}").get("findings", [])
                if finding["level"] == "fault"}

    def start_without_panel(self) -> None:
        """The wiring may have the user's own edits, so it is kept under another name."""
        if self._module.exists():
            self._module.replace(self._module.with_suffix(".old"))
        _write(self._config, None)
        subprocess.run(["systemctl", "restart", f"{ADDON_ID}.service"])


def find_box(root: Path = Path("/")) -> Box | None:
    """Returns None where the add-on is only a client of an installed ledpanel."""
    if (not (root / "usr/sbin/service-addon-wrapper").exists()
            or (root / "usr/share/dbus-1/system-services/org.ledpanel1.service").exists()):
        return None
    # This is the master profile's directory, because the daemon has one configuration.
    return Box(ADDON_DIRECTORY / "bin/ledpanelctl",
               ADDON_DIRECTORY.parent.parent / "userdata/addon_data" / ADDON_ID)
