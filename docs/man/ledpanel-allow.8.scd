ledpanel-allow(8)

# NAME

ledpanel-allow - let ledpaneld use an input device, or an SPI or I²C bus

# SYNOPSIS

*ledpanel-allow* [*--undo*] *uinput* | *spidev*_N_._N_ | *i2c-*_N_

# DESCRIPTION

The service gets these devices only where you allow it. With *uinput* it could
type on the console, and an I²C bus may also hold the board's power controller.

This writes /etc/systemd/system/ledpaneld.service.d/_DEVICE_.conf, and for a bus
also /etc/udev/rules.d/90-ledpanel-_DEVICE_.rules. Then it restarts the service
if that runs. *--undo* removes them.

# SEE ALSO

*ledpaneld*(8), *ledpaneld.conf*(5)
