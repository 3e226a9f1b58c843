"""A panel with every kind of input and output, and a view of the wire threads."""

import os

from support.harness import section

OVEN = section("aip1721", "key.ok = key0/ks0", "switch.door = sw0", "encoder.knob = sw2 sw3",
               "pwm.lamp = pwm3", "action.door.on = run echo open", "idle = text 8")


def wire_threads(system):
    tasks = f"/proc/{system.daemon.pid}/task"
    return [int(task) for task in os.listdir(tasks)
            if open(f"{tasks}/{task}/comm").read() == "ledpanel-wire\n"]
