# SPDX-License-Identifier: MIT
"""What Kodi is playing."""

from __future__ import annotations

from dataclasses import dataclass

from . import kodi


@dataclass(frozen=True)
class Playback:
    """Times are seconds. `total` is 0 for a stream, and `speed` is 0 during a pause."""

    player: int
    elapsed: float
    total: float
    speed: int
    is_live: bool

    def title(self) -> str:
        reply = kodi.call("Player.GetItem", playerid=self.player, properties=["title", "channel"])
        item = reply["item"] if reply else {}
        return str(item.get("channel") or item.get("title") or item.get("label") or "")


def _seconds(time: dict[str, int]) -> float:
    return max(0, time["hours"] * 3600 + time["minutes"] * 60 + time["seconds"]
               + time["milliseconds"] / 1000)


def read() -> Playback | None:
    for player in kodi.call("Player.GetActivePlayers") or []:
        state = player["type"] != "picture" and kodi.call(
            "Player.GetProperties", playerid=player["playerid"],
            properties=["time", "totaltime", "speed", "live"])
        if state:
            return Playback(player["playerid"], _seconds(state["time"]),
                            _seconds(state["totaltime"]), state["speed"], state["live"])
    return None
