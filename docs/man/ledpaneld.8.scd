ledpaneld(8)

# NAME

ledpaneld - drive LED and LCD front panels, and serve them on D-Bus

# SYNOPSIS

*ledpaneld* [*--config* _FILE_] [*--check*] [*--user*] [*--simulate*] [*--trace* _FILE_] [*--no-uinput*]

# DESCRIPTION

*ledpaneld* owns the GPIO lines of the panels in *ledpaneld.conf*(5). It writes
to their chips, scans their keys, and serves both on the system bus as
*org.ledpanel1*(5). It normally runs as _ledpaneld.service_, which starts at
boot or on the first call.

Root and the members of the group *ledpanel* may use it. Nobody else can write
to a panel, read it, or receive its keys.

A panel that cannot be reached is _offline_. The daemon says why, keeps what
clients set meanwhile, and retries until the panel is back. At its start it waits
up to 3 s for the panels' first frames, and only then serves clients.

# OPTIONS

*-c*, *--config* _FILE_
	Read _FILE_ and then _FILE_.d/\*.conf, in place of /etc/ledpaneld.conf.

*--check*
	Report every mistake in the configuration, and exit. It also warns of what is
	valid but will not work, such as a file that the service cannot see. No hardware
	is touched, so two spellings of one line are not recognised as the same.

*--user*
	Use the session bus.

*--simulate*
	Drive pin-level models of the chips in place of GPIO lines. Every line name
	exists. *GPIO5*, *gpiochip0:5* and *ledpanel-sim:5* are the same line. A look at a
	model waits for the frame on its wire, so a very low *speed* holds up all calls.

*--trace* _FILE_
	With *--simulate*, write the first two million edges to a VCD file on exit,
	for PulseView or sigrok-cli. The signals are _PANEL_\_clk, \_dio, \_stb and
	\_dout, as the chip sees them. Pauses are cut to 500 µs.

*--no-uinput*
	Make no input device, whatever codes the keys have.

*-h*, *--help*, *--version*
	Print the help or the version.

# SIGNALS

*SIGHUP* reloads, as *ledpanelctl reload* and *systemctl reload* do. All files
are read first, and a mistake in any leaves the running panels alone, though
*ledpanel-actions*(8) then runs no command until a good reload. A panel
keeps every layer and control that still fits, and does not blink. If you have
edited the setting behind a control, such as *brightness*, the file's value wins
over what a client had set.

*SIGTERM* and *SIGINT* release held keys, show each panel's *on-stop*, and exit.

# INPUT DEVICE

Keys, switches and encoders that have an input code also appear on a Linux input
device named "ledpanel _PANEL_". Whoever can create such a device can type on
the console, so the service may not until you run *sudo ledpanel-allow uinput*.
Without that, the daemon warns once and the keys are on D-Bus only.

# PRIVILEGES

The service runs as the user *ledpaneld*, with no capabilities. A udev rule adds
that user to the access list of each /dev/gpiochip\*, and lets the device's
group, such as *gpio*, use it too. An SPI or I²C device takes *ledpanel-allow*(8).
The service runs no commands, and does not see /home, /root and /tmp.

Each set of lines has a thread, _ledpanel-wire_, that runs under SCHED_FIFO at
priority 10 with its memory locked. If either is refused, the daemon warns once
and works on. The unit allows both, but a kernel with CONFIG_RT_GROUP_SCHED or a
container may still refuse. The watchdog is fed only while all these threads make progress.

# LOGGING

Messages go to the journal with their levels, or else to standard error; at most
200 of a level a minute. *systemctl service-log-level ledpaneld debug* adds more.

# ENVIRONMENT

*RUNTIME_DIRECTORY*
	Where the daemon keeps what clients have set, so that it is back after a
	crash, a restart or an upgrade. The service sets it to /run/ledpanel, which
	a stop or a reboot empties. Without it nothing is kept.

*LANG*, *LC_TIME*, *LC_ALL*
	The names of days and months. The service has the system's locale.

# EXIT STATUS

0 after a clean stop, 2 for wrong usage, and 1 for any other failure. Under
systemd a bad configuration gives 78, so that the service is not restarted.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld.conf*(5), *org.ledpanel1*(5), *ledpanel-actions*(8),
*ledpanel-allow*(8)
