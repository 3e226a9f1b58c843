ledpaneld(8)

# NAME

ledpaneld - drive LED and LCD front panels, and make them available on D-Bus

# SYNOPSIS

*ledpaneld* [*--config* _FILE_] [*--check*] [*--user*] [*--simulate*] [*--trace* _FILE_] [*--no-uinput*]

# DESCRIPTION

*ledpaneld* owns the GPIO lines of the panels in *ledpaneld.conf*(5). It writes
to their chips, scans their keys, and provides both on the system bus as
*org.ledpanel1*(5). It normally runs as _ledpaneld.service_, which starts at
boot or on the first call.

Root and the members of the group *ledpanel* may use it. Nobody else can write
to a panel, read it, or receive its keys.

A panel that cannot be reached is _offline_. The daemon reports the cause, keeps
any changes that clients make, and retries until the panel responds. At startup
it waits up to 3 s for the first frame of each panel before it accepts calls.

# OPTIONS

*-c*, *--config* _FILE_
	Read _FILE_ and then _FILE_.d/\*.conf, instead of /etc/ledpaneld.conf.

*--check*
	Report every error in the configuration, and exit. Also warn about settings
	that are valid but will not work, such as a file that the service cannot see.
	No hardware is accessed, so two different names for the same line are not
	detected.

*--user*
	Use the session bus.

*--simulate*
	Drive pin-level models of the chips instead of GPIO lines. Every line name
	exists. *GPIO5*, *gpiochip0:5* and *ledpanel-sim:5* are the same line. Reading
	a model's state waits for the frame that is being sent, so a very low *speed*
	delays all calls.

*--trace* _FILE_
	With *--simulate*, write the first two million edges to a VCD file on exit, for
	PulseView or sigrok-cli. The signals are _PANEL_\_clk, \_dio, \_stb and \_dout,
	as the chip sees them. Pauses are shortened to 500 µs.

*--no-uinput*
	Do not create input devices, even for keys that have input codes.

*-h*, *--help*, *--version*
	Print the help or the version.

# SIGNALS

*SIGHUP* reloads the configuration, like *ledpanelctl reload* and *systemctl
reload*. All files are read first. If any has an error, the running panels are
not changed, but *ledpanel-actions*(8) runs no commands until a reload succeeds.
A panel keeps every layer and control that is still valid, and does not flicker.
If you have edited a setting such as *brightness*, the new setting overrides the
value that a client had set.

*SIGTERM* and *SIGINT* release held keys, show each panel's *on-stop*, and exit.

# INPUT DEVICE

Keys, switches and encoders that have an input code also appear on a Linux input
device named "ledpanel _PANEL_". A program that can create such a device can
type on the console, so the service is not allowed to until you run *sudo
ledpanel-allow uinput*. Until then, the daemon warns once and the keys are on
D-Bus only.

# PRIVILEGES

The service runs as the user *ledpaneld*, with no capabilities. A udev rule adds
that user to the ACL of each /dev/gpiochip\*, and lets the device's group, such
as *gpio*, use it too. SPI and I²C devices must be allowed with
*ledpanel-allow*(8). The service runs no commands, and cannot see /home, /root
or /tmp.

Each wire has a thread, _ledpanel-wire_, and each panel with parts on GPIO lines
has another, _ledpanel-parts_. They run under SCHED_FIFO at priority 10 with
their memory locked. If either is refused, the daemon warns once and continues.
The unit allows both, but a kernel with CONFIG_RT_GROUP_SCHED or a container may
still refuse them. The daemon pings the systemd watchdog only while all these
threads make progress.

# LOGGING

Messages go to the journal with their levels, or else to standard error. Each
level is limited to 200 messages per minute. To enable debug messages, run
*systemctl service-log-level ledpaneld debug*.

# ENVIRONMENT

*RUNTIME_DIRECTORY*
	The directory in which the daemon saves what clients have set, so that it
	survives a crash, a restart or an upgrade. The service uses /run/ledpanel,
	which is emptied by *systemctl stop* and by a reboot. If the variable is not
	set, nothing is saved.

*STATE_DIRECTORY*
	The directory for the state of panels with *persist*. The service uses
	/var/lib/ledpanel. If the variable is empty, nothing is stored. If it is not
	set, *persist* also causes a warning.

*LANG*, *LC_TIME*, *LC_ALL*
	The locale for the names of days and months. The service uses the system's
	locale.

# EXIT STATUS

0 after a clean stop, 2 for wrong usage, and 1 for any other failure. Under
systemd, the status for an invalid configuration is 78, so that the service is
not restarted.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld.conf*(5), *org.ledpanel1*(5), *ledpanel-actions*(8),
*ledpanel-allow*(8)
