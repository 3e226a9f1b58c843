#!/usr/bin/env python3
"""A settings menu: the knob changes a setting, and any key goes to the next one.

The settings are the brightness and every value with choices. The menu closes after the last one,
or after 10 s without input. Meanwhile the knob and the keys do not run their usual actions.
"""

import ledpanel


def show(panel: ledpanel.Panel, setting: str) -> None:
    info = panel.info()
    text = f"br{info.brightness:2}" if setting == "brightness" else info.values[setting]
    panel.text(text or "--", layer="menu", priority=20, bound=True)


with ledpanel.Panel() as panel, panel.events(grab=True, timeout=10) as events:
    settings = ["brightness", *panel.info().choices]
    show(panel, settings[0])
    for event in events:
        if event.type == "encoder" and settings[0] == "brightness":
            panel.step_brightness(event.value)
        elif event.type == "encoder":
            panel.add_to_value(settings[0], event.value)
        elif event.action == "press":
            settings.pop(0)
        if not settings:
            break
        show(panel, settings[0])
