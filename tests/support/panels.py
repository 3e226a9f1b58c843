"""A panel with every kind of input and output."""

from support.harness import section

OVEN = section("aip1721", "key.ok = key0/ks0", "switch.door = sw0", "encoder.knob = sw2 sw3",
               "pwm.lamp = pwm3", "action.door.on = run echo open", "idle = text 8")
