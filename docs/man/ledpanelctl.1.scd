ledpanelctl(1)

# NAME

ledpanelctl - control a front panel and read its keys

# SYNOPSIS

*ledpanelctl* [*--user*] [*-p* _PANEL_] [*--json*] _VERB_ [_ARGUMENT_...]

# DESCRIPTION

*ledpanelctl* is the command-line client of *ledpaneld*(8). _VERB_ is one of the
commands below. When a command returns, its change is already on the panel.
Options may come before or after the verb, and arguments such as *number -7* or
*text -5°C* do not need *--*. *ledpanelctl* _VERB_ *--help* prints a verb's
options and examples. Completion for bash and zsh covers verbs, options and the
names of panels, layers, regions, fonts, keys, indicators, values and choices.

Pages, values, indicators and other named parts of a panel are defined in its
configuration; see *ledpaneld.conf*(5).

*-p*, *--panel* _NAME_
	Use this panel. The default is *$LEDPANEL_PANEL*, or else the first one.

*--user*, *--system*
	Use the session bus, or the system bus. The default is *$LEDPANEL_BUS*
	(*user* or *system*), or else the system bus.

*--json*
	Make *status*, *list*, *keys*, *doctor* and *setup* print JSON. Later versions
	may add fields.

# CONTENT

With *-* as their argument, *text*, *notify*, *number*, *bar* and *raw* show
each line of standard input as it arrives. An invalid line is reported with its
line number, and the previous content stays visible, except that a number that
does not fit is shown as dashes. An error that repeats on successive lines, such
as an offline panel, is printed only once. If the first line fails because there
is no daemon, no such panel or no permission, the command exits. To show a
single dash, use *echo - | ledpanelctl text -*.

*text* _TEXT_...
	Show text. Text that is too long scrolls, with a pause at each end. A character
	without a glyph is shown as a question mark, and so is a whole flag or sequence
	of emoji. For a matrix, see *FONTS* in *ledpaneld.conf*(5).

	On digits, a decimal point or colon is merged into the digit before it. If that
	digit has no colon LED, a colon uses its decimal point LED. If it has no
	decimal point LED, a point occupies a whole digit, unless the setting
	*colon-as-point* allows it to use the colon. Accented letters and similar
	characters are shown in their plain form. Cyrillic and Greek letters use the
	matching Latin letter or their own glyph, and a few wide letters occupy two
	digits.

*notify* _TEXT_... [*--for* _TIME_] [*--repeat* _N_] [*--blink*] [*--wait*]
	Queue a notification. Notifications are shown completely and in order, and none
	replaces another. Each stays for _TIME_ (3 s by default), or until it has
	scrolled to its end _N_ times (once by default, and at most 100), whichever is
	longer. It has priority 10, like a notice. It starts again after another layer
	has covered it, and waits while the display is off or the panel is offline.

	*page next* dismisses the visible notification, and *clear* '\*' removes all of
	them. *clear* also accepts the name that *status* shows for one. With *--wait*,
	the command returns when its notification has been shown, and fails if it is
	dismissed or removed first. The queue holds 32 notifications, rejects any more,
	and survives a reload and a restart of the daemon. *--region*, *--font*, *--align*
	and *--scroll* also apply.

	A notification in a region waits only for the earlier ones that overlap it. One
	that is partly covered by a layer without a timeout keeps running. One that is
	completely covered by such layers does not hold up the others.

*number* _N_ [*--decimals* _N_] [*--zero-pad*] [*--scale* _FACTOR_] [*--offset* _N_] [*--unit* _TEXT_]
	Show a number, right-aligned and with as many decimals as were typed. The
	decimal separator may be a point or a comma. The number is multiplied by
	_FACTOR_, and then the offset is added. The product has as many decimals as _N_
	and _FACTOR_ together. Space for the unit is reserved first: on four digits,
	23456 with *--scale 0.001 --unit °* is shown as 23.5°.

	Decimals that do not fit are rounded, with halves rounded away from zero. A
	number that still does not fit is shown as dashes, and the command fails. A
	display without decimal points, such as a clock module, shows only whole
	numbers, so 21.5 becomes 22. Numbers are doubles, so decimals are limited to 15
	significant digits, and whole numbers to 2^53.

*bar* _N_%
	Show a bar that grows from the left, rounded to the nearest step. Each digit
	has two steps, and each matrix column has one.

*clock* [_FORMAT_] [*--zone* _ZONE_]
	Show the time in the panel's time zone, or in _ZONE_ (for example, Asia/Tokyo).
	_FORMAT_ is a *strftime*(3) format without field widths. The default is
	*%H:%M*; use *%-I:%M* for a 12-hour clock. The names of days and months follow
	the daemon's locale, or are in English if the font lacks their letters.

*timer* [_TIME_] [*--up*] [*--wait*]
	Count down to zero; with *--wait*, return when the timer ends. _TIME_ is a
	duration such as *90s*, *1h30m*, *2:30* or *1:00:00*. With *--up*, or without
	_TIME_, count up. Four digits show times up to 99:59, and longer times as 1h40
	or 12h. A display with fewer than four digits shows only minutes, as in 2', and
	switches to seconds in the last minute.

*timer* *add* _TIME_ | *pause* | *resume* | *toggle*
	Change the timer in the layer that *--layer* or *--region* names. _TIME_ may be
	negative. If there is no timer, adding time starts one.

*image* _FILE_ [*--invert*] [*--frame* _TIME_]
	Show a PNG, or a GIF with its animation, on a matrix. A pixel is lit if its red,
	green or blue is at least half as bright as possible. *--invert* inverts the
	colours first. Transparent pixels are always dark. A smaller picture is centred
	vertically and follows *--align*, and a larger one is refused. A GIF plays in a
	loop at its own speed, or for _TIME_ a frame. The limits are 256 frames and
	4 MiB. With *-*, the file is read from standard input.

*raw* _HEX_... [*/* _HEX_...]... [*--frame* _TIME_]
	Light segments directly, with one hexadecimal bit mask per digit. Bit 0 is
	segment a, the decimal point follows the last segment, and bit 31 is the colon
	after the digit. On a matrix, there is one mask per column, with bit 0 at the
	top. A */* starts another frame. The daemon plays up to 256 frames in a loop,
	for 100ms each by default.

*spinner* [*--frame* _TIME_]
	Show a segment that circles the edge of the display.

*leds* _LED_...
	Light LEDs by their pins, such as *grid1/seg3*, regardless of the configured
	layout.

*page* _NAME_ | *next*
	Show a configured page for 5 s, or until it has scrolled to its end. *next*
	goes to the next of the pages that are shown in rotation, and removes any
	temporary page that covers them. If a page is visible because of its *while*
	condition, *next* only hides that page. If a notification is visible, *next*
	only dismisses it. *next* applies to the pages of the whole display, or to those
	of *--region*.

*clear* [_LAYER_]
	Remove _LAYER_, which defaults to *default*. To remove all layers, use '\*'.
	With *--region*, remove all layers and notifications in that region.

## Layers

Each piece of content is in a layer. Layer names are case-sensitive. The layer
with the highest priority is visible, or the newest one if the priorities are
equal. When a layer is removed, the layer below it becomes visible again. On a
terminal, *ledpanelctl* prints a note if the new content is not visible. When
scrolling text is replaced, the scrolling continues if the new text has the same
length and at most a quarter of it differs.

*--layer* _NAME_, *--priority* _N_
	The defaults are the layer *default* and priority 0. With *--for* or
	*--overflow once*, they are the layer *notice* and priority 10.

*--region* _NAME_
	Put the layer in a region, instead of on the whole display. It then covers the
	lower layers only there. The default layer is _NAME_, or _NAME_*.notice* with
	*--for* or *--overflow once*. A page is shown in its own region by default.
	*leds* cannot use a region.

*--font* _NAME_
	On a matrix, use *normal*, *bold*, *small*, *large* or a font that the
	configuration loads.

*--for* _TIME_
	Remove the layer after a time, such as *3s* or *1h30m*.

*--bound*
	Stay in the foreground, and keep the layer only until *ledpanelctl* exits. The
	command succeeds if the layer ends because of *--for* or *--overflow once*. It
	fails if the layer is removed for another reason, for example because another
	client replaces it or the daemon restarts.

*--wait*
	Return when a timer or *--overflow once* has finished, or fail if the layer is
	replaced or removed first. The wait continues across a restart of the bus or
	the daemon.

*--blink*, *--blink-colon*
	Blink everything, or the colons, once a second. All blinking is in phase.

*--blink-digits* _LIST_
	Blink some digits, counted from 1 on the left: *1,2* or *3-4*. A matrix has no
	digits.

*--align* *auto* | *left* | *center* | *right*
	For text, *auto* aligns to the left, but shifts the text to the right if that
	lines up a point or colon with its LED, as in 9:05.

*--overflow* *scroll* | *loop* | *once* | *clip* | *error*
	What happens to text that is too long. *loop* scrolls continuously, with a gap
	and no pause. *once* scrolls to the end, pauses, and then removes the layer.
	With *once*, text that fits is shown for 3 s, and frames are played one time.

*--scroll* _TIME_
	The time for each scroll step. The default is the panel's setting *scroll*.

# CONTROLS

*on*, *off*, *toggle*
	Turn the display on or off. While it is off, content is still updated and keys
	still work.

*brightness* [_N_ | _N_% | *up* | *down*]
	Set or print the brightness. Level 0 is dim but still lit. A step beyond the
	lowest or highest level is not an error.

*indicator* _NAME_ *on* | *off* | *blink* | *auto* | *toggle*
	Set an indicator. A pattern such as 'led\*' sets all matching indicators at
	once. With *auto*, the indicator follows its configured source again.

*set* _NAME_ _TEXT_... | *-*, *add* _NAME_ _N_, *unset* _NAME_
	Set, increment or clear a *client* value, which is a variable that pages can
	show and conditions can test. *set* rejects a number outside the value's range,
	and *add* stops at the ends of the range. *add* treats a missing value as 0. For
	a value with *choices*, *set* accepts only those, and *add* steps through them.
	With *-*, *set* uses each line of standard input, and skips lines that arrive
	faster than the panel can show them.

*pwm* _NAME_ _VALUE_
	Set a PWM output, from 0 (always low) to 63 (always high).

*reload*
	Reload the daemon's configuration, and report any panel that is then offline or
	has a warning. When run as root, *reload* first checks whether a new GPIO line
	is a pin of a serial port or a bus controller. If so, it asks for confirmation
	on a terminal, and otherwise prints a warning.

# STATUS AND EVENTS

*status*, *list*
	*status* prints a panel's state, its page, its regions, its layers with their
	owners, and its warnings. The line *Wire* gives the clock rate, the rise time of
	the data line, and the number of sent and failed frames. *list* prints one line
	for each panel.

*keys* [_NAME_ [_ACTION_]] [*--count* _N_] [*--grab*]
	Print a line for each event: "power press" (or release, long, repeat), "door
	on", "knob turn +1". _NAME_ and _ACTION_ filter the events. With *--count*,
	exit after _N_ key presses; events before the first press are not printed. If
	_ACTION_ is given, that action is counted instead. For a named switch or
	encoder, every event is counted.

	*--grab* is for a program that shows a menu. Until the command exits, the
	panel's keys and encoders run no actions and send no input codes. Switches and
	conditions are not affected, and other clients still receive the events. Only
	one client can hold the grab, and *status* names it. A key that is down when a
	grab begins counts as released at that moment. A key that is down when a grab
	begins or ends is then ignored until it is pressed again.

*watch* [*--once*]
	Draw the panel in the terminal. Tab switches to the next panel, and q quits. A
	simulated panel shows the data that the simulated chip received, and the
	keyboard operates its keys, switches and encoders. *NO_COLOR* turns colour off.

# SETUP AND DIAGNOSIS

*setup* [_FILE_ | _DIR_ | _MODULE_] [*--config* _FILE_] [*--root* _DIR_]
	Configure a panel interactively, write its section to a new file in
	/etc/ledpaneld.conf.d, and show the time on it. This requires root. The
	argument is any source that *import* accepts, or the name of a module. Without
	an argument, *setup* first looks for a vfd.conf or a device tree on the
	machine, then lists the TV boxes in /usr/share/openvfd/conf, and then lists the
	modules, including any in /etc/ledpanel/modules. For a matrix, it detects the
	orientation, and the length, rows and path of the chain.

	*setup* checks the GPIO lines as *doctor* does, and does not drive them until
	you agree. It offers to run *ledpanel-allow*(8) if that would help. A panel
	that is set up again stays in its existing file, and an additional panel never
	becomes the default. Before a file is changed, a backup is saved with the
	suffix .old1. If *setup* is interrupted, or the daemon restarts while the panel
	is being tested, nothing is changed.

	*-p* names the panel. *--config* names the daemon's configuration file if it is
	not the default. *--root* searches for descriptions in another system, such as
	a mounted CoreELEC.

	With *--json*, *setup* serves a front end such as the Kodi add-on, and writes no
	configuration. Each line of its output is an object whose *type* is *question*,
	*error* (with a *text*) or *result* (with the *settings* that the user has
	confirmed). All other text goes to standard error. A question has a *text*, a
	*subject*, lists of *problems* and *choices*, and a *kind*. Its answer is one
	line of input, and the end of the input cancels *setup*. The kinds are:

	- *unbind*, *allow-bus*: *y* or *n*, to run *ledpanel-allow*(8) for the subject.
	- *send*: *y* or *n*, to send data to the chip and the lines in the subject.
	- *unsafe*: an empty line to check the problems again, or *n*.
	- *shows*: *y* or *n*, whether the panel shows the subject.
	- *detect*: *y* or *n*, to detect the wiring with further questions.
	- *box*, *module*: the number of a choice, from 1. *box* also accepts *n*.
	- *yes-no*: *y* or *n*. For *text* or an unknown kind, the user types the answer.

*doctor* [_FILE_] [*--report*]
	Check the configuration (or _FILE_) and this machine. The checks cover the
	service, your group membership, libgpiod, each GPIO line with its holder and
	permissions, conflicting drivers, real-time priority, input codes that logind
	acts on, and each panel's state. As root, *doctor* also checks whether a serial
	port or a bus controller uses a pin. It does not start the service or drive any
	line. Each problem comes with a suggested fix, and the exit status is 1 if any
	problem is a fault.

	*--report* prints a block of Markdown for a bug report: the versions, the
	board, each panel's wiring and health, and the findings. It omits host and user
	names, addresses, the paths of values, commands, and the displayed content.

*try* _FILE_ [*--run-actions*] [_COMMAND_...]
	Run the configuration _FILE_ on simulated chips and a private bus, without root
	or the service. *try* then runs _COMMAND_, or *watch* if none is given, and
	exits with its status. The command sees the private bus as both the system and
	the session bus. No process or file is left behind, even with *persist*. Every
	GPIO line name exists in the simulation, so a misspelt name is not detected.
	With an interactive _COMMAND_ such as *bash*, *try* explains how to watch from a
	second terminal, and *setup* and *identify* draw the panel with each question.

	The command of a *run* action is only printed, unless *--run-actions* is given.
	_FILE_ may be a pipe, such as /dev/stdin. When *try* is run as root with
	*--run-actions*, _FILE_ must be a regular file.

*import* _FILE_ | _DIR_ [*--box* _WORDS_] [*--root* _DIR_]
	Print a panel section for one of these sources: an OpenVFD vfd.conf or its
	module options, a device tree blob or an image that contains blobs,
	/proc/device-tree, or a listing of /sys/kernel/debug/gpio. The format is
	detected from the content, and nothing in the source is executed. Comments in
	the output mark settings that are guesses. They also mark settings that were
	adjusted for the running kernel, or for the system under *--root*. A source is
	limited to 256 MiB after unpacking. *-p* names the panel. *import-openvfd* is
	an older name for this verb.

	_DIR_ may contain OpenVFD files at any depth. *--box* selects the file whose
	name equals _WORDS_ or contains all of them, ignoring case and punctuation.
	Without *--box*, or if there is not exactly one match, the boxes are listed and
	the exit status is 1. Files that produce the same section count as one. Hidden
	files, links to directories and files over 16 KiB are ignored. The directory is
	limited to 20,000 files, 64 MiB and 32 levels.

*identify*
	Detect the wiring of a running panel with digits or a dot matrix, and print its
	section with all other settings unchanged. The panel needs only its *chip*, its
	lines and, if it has keys, *keys = all*. *identify* lights the LEDs of one pin
	at a time and asks what you see. It then asks you to press and name each key.
	Answer *help* to see the instructions again. If the panel has several chips,
	they all show the same pattern.

# THE SIMULATOR

These commands work on the panels of *try* and of *ledpaneld --simulate*.

*sim* *press* | *release* | *tap* _KEY_++
*sim switch* _NAME_ *on* | *off*++
*sim turn* _NAME_ _DETENTS_ [_PER-SECOND_]
	Operate an input. _KEY_ is a key's name or its position.

*sim* _FAULT_ [_N_]
	Inject a fault, such as *unplug*, to test how a program reacts. *sim mend* ends
	the faults. The file docs/simulator.md in the source lists all of them.

# ENVIRONMENT

*LEDPANEL_CONFIG* names the daemon's configuration file for *doctor* and
*setup*, if it is not /etc/ledpaneld.conf. *try* sets it.

# EXIT STATUS

0 on success, 1 for a failure, and 2 for wrong usage. If the panel is offline,
the status is 1, but the change is kept and is shown when the panel is online
again.

# EXAMPLES

```
ledpanelctl clock --blink-colon
ledpanelctl text HOT --for 3s
sensor | ledpanelctl number - --scale 0.001 --unit °
ledpanelctl keys power long --count 1 && sudo poweroff
```

# SEE ALSO

*ledpaneld.conf*(5), *org.ledpanel1*(5), *ledpaneld*(8)
