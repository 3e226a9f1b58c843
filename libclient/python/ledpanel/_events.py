# SPDX-License-Identifier: MIT
"""Events, for `for` and for `async for`. Python does the waiting, so Ctrl-C works meanwhile."""

from __future__ import annotations

import ctypes
import select
import time
from dataclasses import dataclass

from . import _native

WANT_INPUT, WANT_TIMERS, WANT_CHANGES, WANT_FRAMES, WANT_RUNS = 1, 2, 4, 8, 16

_TYPES = {1: "key", 2: "switch", 3: "encoder", 4: "timer", 5: "change", 6: "run"}


@dataclass(frozen=True)
class Event:
    """`type` is "key", "switch", "encoder", "timer", "change" or "run".

    A key's `action` is "press", "release", "long" or "repeat", and a switch's "on" or "off". An
    encoder has its detents in `value`. An input's `time` compares with time.monotonic().
    """

    type: str
    name: str
    action: str
    value: int
    time: float


class Events:
    """All that happens from its making on. It has a connection of its own."""

    def __init__(self, handle: _native.Handle, interests: int, timeout: float | None) -> None:
        self._handle, self._timeout = handle, timeout
        self._wants_changes = bool(interests & (WANT_CHANGES | WANT_FRAMES))
        handle.call("subscribe", interests)

    def fileno(self) -> int:
        """For a loop of your own: when this is readable, call poll() until it gives None."""
        return self._handle.call("get_fd")

    def poll(self) -> Event | None:
        """Returns the next event if there is one, and never waits."""
        pointer = ctypes.POINTER(_native.Event)()
        with self._handle.lock:
            while self._handle.call("next_event", ctypes.byref(pointer), 0):
                event = pointer.contents
                kind = _TYPES.get(event.type)
                if kind and (kind != "change" or self._wants_changes):
                    return Event(kind, event.name.decode(), event.action.decode(), event.value,
                                 event.usec / 1e6)
        return None

    def get(self, timeout: float | None = None) -> Event | None:
        """Waits for the next event, and gives None if none comes within so many seconds."""
        started = time.monotonic()
        while (event := self.poll()) is None:
            left = None if timeout is None else started + timeout - time.monotonic()
            if left is not None and left <= 0:
                return None
            poller = select.poll()
            poller.register(self, select.POLLIN)
            poller.poll(None if left is None else left * 1000)
        return event

    def close(self) -> None:
        """Ends the stream's connection."""
        self._handle.close()

    def __iter__(self) -> Events:
        return self

    def __next__(self) -> Event:
        event = self.get(self._timeout)
        if event is None:
            raise StopIteration
        return event

    def __aiter__(self) -> Events:
        return self

    async def __anext__(self) -> Event:
        # Importing asyncio takes a small board a second, which most scripts need not pay.
        import asyncio

        loop, started, is_readable = asyncio.get_running_loop(), time.monotonic(), asyncio.Event()
        while (event := self.poll()) is None:
            left = None if self._timeout is None else started + self._timeout - time.monotonic()
            descriptor = self.fileno()
            is_readable.clear()
            loop.add_reader(descriptor, is_readable.set)
            try:
                await asyncio.wait_for(is_readable.wait(), left)
            except asyncio.TimeoutError:
                raise StopAsyncIteration from None
            finally:
                loop.remove_reader(descriptor)
        return event

    def __enter__(self) -> Events:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
