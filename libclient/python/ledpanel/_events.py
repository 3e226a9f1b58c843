# SPDX-License-Identifier: MIT
"""Events, for `for` and for `async for`. Python does the waiting, so Ctrl-C works meanwhile."""

from __future__ import annotations

import contextlib
import ctypes
import os
import select
import time
from dataclasses import dataclass
from typing import Iterator

from . import _native
from ._info import Info, read_info
from ._options import Duration, seconds

WANT_INPUT, WANT_TIMERS, WANT_CHANGES, WANT_FRAMES, WANT_RUNS, WANT_NO_START = 1, 2, 4, 8, 16, 32
WANT_GRAB, WANT_PANELS = 64, 128

# Python runs a signal's handler only once poll() is over. A signal that comes just before poll(),
# or on another thread, does not end it, so without this limit in seconds Ctrl-C could be lost.
_LONGEST_POLL = 1

_TYPES = {1: "key", 2: "switch", 3: "encoder", 4: "timer", 5: "change", 6: "run"}


@dataclass(frozen=True)
class Event:
    """`type` is "key", "switch", "encoder", "timer", "change" or "run".

    A key's `action` is "press", "release", "long" or "repeat", and a switch's "on" or "off". An
    encoder has its detents in `value`. An input's `time` uses the clock of time.monotonic().
    """

    type: str
    name: str
    action: str
    value: int
    time: float


class Events:
    """The events that occur after the stream is created. It has its own connection."""

    def __init__(self, handle: _native.Handle, interests: int, timeout: float | None) -> None:
        self._handle, self._timeout = handle, timeout
        self._wants_changes = bool(interests & (WANT_CHANGES | WANT_FRAMES | WANT_PANELS))
        self._is_closed = False
        self._wakers: set[int] = set()
        handle.call("subscribe", interests)

    def fileno(self) -> int:
        """For your own event loop: when this is readable, call poll() until it returns None."""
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

    def _poll_if_open(self) -> Event | None:
        with self._handle.lock:
            return None if self._is_closed else self.poll()

    @contextlib.contextmanager
    def _descriptors(self) -> Iterator[tuple[int, int]]:
        """Two descriptors, for an event and for close(). They stay valid after the stream ends."""
        with contextlib.ExitStack() as cleanup:
            closing, waker = os.pipe()
            cleanup.callback(os.close, closing)
            cleanup.callback(os.close, waker)
            cleanup.callback(self._forget_waker, waker)
            with self._handle.lock:
                self._wakers.add(waker)
                # The write end of a pipe never becomes readable.
                events = os.dup(waker if self._is_closed else self.fileno())
                cleanup.callback(os.close, events)
                if self._is_closed:
                    os.write(waker, b"x")
            yield events, closing

    def _forget_waker(self, waker: int) -> None:
        with self._handle.lock:
            self._wakers.discard(waker)

    def _wait(self, timeout: float | None) -> Event | None:
        end = time.monotonic() + (float("inf") if timeout is None else timeout)
        while (event := self._poll_if_open()) is None:
            if self._is_closed or (left := end - time.monotonic()) <= 0:
                return None
            with self._descriptors() as descriptors:
                poller = select.poll()
                for descriptor in descriptors:
                    poller.register(descriptor, select.POLLIN)
                poller.poll(min(left, _LONGEST_POLL) * 1000)
        return event

    def get(self, timeout: Duration | None = None) -> Event | None:
        """Waits for the next event. Returns None on a timeout, or if close() is called."""
        return self.poll() or self._wait(None if timeout is None else seconds(timeout))

    def info(self) -> Info:
        """Like Panel.info(), but raises NotRunning instead of starting a stopped daemon."""
        return read_info(self._handle, self._handle.name)

    def ungrab(self) -> None:
        """Ends the grab of the keys, and keeps the stream open."""
        self._handle.call("ungrab")

    def close(self) -> None:
        """Closes the stream, and ends any loop over it, even in another thread or task."""
        with self._handle.lock:
            self._is_closed = True
            while self._wakers:
                os.write(self._wakers.pop(), b"x")
            self._handle.close()

    def __iter__(self) -> Events:
        return self

    def __next__(self) -> Event:
        event = self._wait(self._timeout)
        if event is None:
            raise StopIteration
        return event

    def __aiter__(self) -> Events:
        return self

    async def __anext__(self) -> Event:
        # Importing asyncio takes a second on a small board, and most scripts do not need it.
        import asyncio

        loop, started, is_readable = asyncio.get_running_loop(), time.monotonic(), asyncio.Event()
        while (event := self._poll_if_open()) is None:
            if self._is_closed:
                raise StopAsyncIteration
            left = None if self._timeout is None else started + self._timeout - time.monotonic()
            is_readable.clear()
            with self._descriptors() as descriptors:
                try:
                    for descriptor in descriptors:
                        loop.add_reader(descriptor, is_readable.set)
                    await asyncio.wait_for(is_readable.wait(), left)
                except asyncio.TimeoutError:
                    raise StopAsyncIteration from None
                finally:
                    for descriptor in descriptors:
                        loop.remove_reader(descriptor)
        return event

    def __enter__(self) -> Events:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
