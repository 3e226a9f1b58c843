ledpanel-allow(8)

# NAME

ledpanel-allow - allow ledpaneld to use uinput, a bus, or the GPIO lines of a
bus

# SYNOPSIS

*ledpanel-allow* [*--undo*] *uinput* | *spidev*_N_._N_ | *i2c-*_N_

*ledpanel-allow* [*--undo*] *--unbind* _DEVICE_

# DESCRIPTION

The service cannot use these devices by default. With *uinput* it could type on
the console, and the board's power controller may be on an I²C bus.

This command writes /etc/systemd/system/ledpaneld.service.d/_DEVICE_.conf, and
for a bus also /etc/udev/rules.d/90-ledpanel-_DEVICE_.rules. It then restarts
the service if it is running. *--undo* removes these files.

# LINES THAT THE KERNEL HOLDS

*--unbind* unbinds a spi-gpio or i2c-gpio device from its driver, which frees
its GPIO lines. *ledpanelctl doctor* names the _DEVICE_. The service gets no new
privilege.

The command fails if any device on that bus, such as a real-time clock or a
power controller, has a driver. The rule
/etc/udev/rules.d/90-ledpanel-unbind-_DEVICE_.rules unbinds the device at each
boot with *--at-boot*, which makes the same check.

*--undo* removes that rule and binds the device again, as does removing the
package. If the service is using the lines, it is stopped and then started
again.

# USE BY SETUP

*ledpanelctl setup* passes *--on-trial* as the first argument. The command then
prints "done" and reads a line from standard input. Unless that line is "keep",
it undoes the changes that it has just made.

# SEE ALSO

*ledpaneld*(8), *ledpaneld.conf*(5)
