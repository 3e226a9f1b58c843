#!/usr/bin/env python3
"""Counts presses of the keys "up" and "down". The count is removed when the program exits."""

import ledpanel

STEPS = {"up": 1, "down": -1}

with ledpanel.Panel() as panel:
    events = panel.events()
    count = 0
    panel.number(count, layer="counter", bound=True)
    for event in events:
        if event.action in ("press", "repeat"):
            count += STEPS.get(event.name, 0)
            panel.number(count, layer="counter", bound=True)
