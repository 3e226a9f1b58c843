# SPDX-License-Identifier: MIT
"""What Kodi is playing."""

from __future__ import annotations

import os
import time
from dataclasses import dataclass, field

from . import kodi


def now() -> float:
    """The daemon's timers keep running during a suspend, and so does this clock."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


@dataclass(frozen=True)
class Playback:
    """Times are seconds. `total` is 0 for a stream, and `speed` is 0 during a pause."""

    player: int
    elapsed: float
    total: float
    speed: int
    is_live: bool
    read_at: float = field(default_factory=now)

    def title(self) -> str:
        reply = kodi.call("Player.GetItem", playerid=self.player,
                          properties=["title", "channel", "file"])
        item = reply["item"] if reply else {}
        title = str(item.get("channel") or item.get("title") or item.get("label") or "")
        is_file_name = title == os.path.basename(item.get("file", ""))
        return os.path.splitext(title)[0] if is_file_name else title


def _seconds(parts: dict[str, int]) -> float:
    """Kodi's position is slightly negative when playback starts."""
    return max(0, parts["hours"] * 3600 + parts["minutes"] * 60 + parts["seconds"]
               + parts["milliseconds"] / 1000)


def read() -> Playback | None:
    for player in kodi.call("Player.GetActivePlayers") or []:
        state = player["type"] != "picture" and kodi.call(
            "Player.GetProperties", playerid=player["playerid"],
            properties=["time", "totaltime", "speed", "live"])
        if state:
            return Playback(player["playerid"], _seconds(state["time"]),
                            _seconds(state["totaltime"]), state["speed"], state["live"])
    return None
