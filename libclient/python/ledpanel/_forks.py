# SPDX-License-Identifier: MIT
"""Locks that a fork waits for.

A child has only the thread that forked. A lock that another thread held would stay held there
forever, and what it guards would be half changed.
"""

from __future__ import annotations

import contextlib
import os
import threading
import weakref

_locks: weakref.WeakSet[threading.RLock] = weakref.WeakSet()
_registry_lock = threading.RLock()
_held = contextlib.ExitStack()


def new_lock() -> threading.RLock:
    lock = threading.RLock()
    with _registry_lock:
        _locks.add(lock)
    return lock


def _hold_all() -> None:
    _held.enter_context(_registry_lock)
    for lock in _locks:
        _held.enter_context(lock)


def _release_all() -> None:
    # The stack is emptied first, as the next fork may fill it once the registry is free.
    _held.pop_all().close()


os.register_at_fork(before=_hold_all, after_in_parent=_release_all, after_in_child=_release_all)
