ledpanel-allow(8)

# NAME

ledpanel-allow - let ledpaneld use an input device, a bus, or a bus's lines

# SYNOPSIS

*ledpanel-allow* [*--undo*] *uinput* | *spidev*_N_._N_ | *i2c-*_N_

*ledpanel-allow* [*--undo*] *--unbind* _DEVICE_

# DESCRIPTION

The service gets these devices only where you allow it. With *uinput* it could
type on the console, and an I²C bus may also hold the board's power controller.

This writes /etc/systemd/system/ledpaneld.service.d/_DEVICE_.conf, and for a bus
also /etc/udev/rules.d/90-ledpanel-_DEVICE_.rules. Then it restarts the service
if that runs. *--undo* removes them.

# LINES THAT THE KERNEL HOLDS

*--unbind* takes a spi-gpio or i2c-gpio device from its driver, which frees its
lines. *ledpanelctl doctor* names the _DEVICE_. The service gets no new privilege.

It is refused if anything on that bus has a driver, as a clock or a power
controller may. /etc/udev/rules.d/90-ledpanel-unbind-_DEVICE_.rules repeats it at
each boot with *--at-boot*, which makes the same check.

*--undo* removes that rule and binds the device again, and so does removing the
package. If the service has the lines, it is stopped and started for that.

# FROM SETUP

*ledpanelctl setup* puts *--on-trial* first. This then prints "done", and undoes
what was new unless the next line of its input is "keep".

# SEE ALSO

*ledpaneld*(8), *ledpaneld.conf*(5)
