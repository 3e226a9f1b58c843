ledpanelctl(1)

# NAME

ledpanelctl - show things on a front panel, and read its keys

# SYNOPSIS

*ledpanelctl* [*--user*] [*-p* _PANEL_] [*--json*] _VERB_ [_ARGUMENT_...]

# DESCRIPTION

*ledpanelctl* talks to *ledpaneld*(8). When it returns, the change is on the
panel. Options may come before or after the verb, and *number -7* or *text -5°C*
need no *--*. *ledpanelctl* _VERB_ *--help* gives a verb's options and examples,
and bash and zsh complete verbs, options and the names of the running panel.

*-p*, *--panel* _NAME_
	Use this panel. The default is *$LEDPANEL_PANEL*, or else the first one.

*--user*, *--system*
	Use the session bus, or the system bus. The default is *$LEDPANEL_BUS*
	(*user* or *system*), or else the system bus.

*--json*
	Have *status*, *list*, *keys* and *doctor* print JSON. Later versions may add fields.

# CONTENT

With *-* as their argument, *text*, *number*, *bar* and *raw* show each line of
standard input as it comes. A line that is refused is reported with its number,
and leaves the one before it showing, but a number that does not fit is dashes.
A fault that lasts is reported once. If the very first line finds no daemon, no
such panel or no access, the command ends. To show a single dash, use
*echo - | ledpanelctl text -*.

*text* _TEXT_...
	Points and colons fold into the digit before them. A colon uses a point's LED
	if it has none of its own. A point uses a colon's only with *colon-as-point*,
	and otherwise takes a digit. Accented letters and other look-alikes show in their plain form.
	Cyrillic and Greek letters show as their Latin twin or in a shape of their
	own, and a few wide ones take two digits. What has no glyph shows as a
	question mark. Text that is too long scrolls, with a pause at each end.

*number* _N_ [*--decimals* _N_] [*--zero-pad*] [*--scale* _FACTOR_] [*--offset* _N_] [*--unit* _TEXT_]
	Right-aligned, with the decimals as typed, after a point or a comma. A scale
	adds its own decimals, the offset is added after it, and the unit takes its digits first: on four digits,
	23456 with *--scale 0.001 --unit °* is 23.5°. Decimals that do not fit are
	rounded off, halves away from zero. A number that still does not fit shows as
	dashes, and is a failure. A display without points, such as a clock module,
	shows whole numbers only: 21.5 is 22. Numbers are doubles, so decimals stop at
	15 significant digits, and whole numbers at 2^53.

*bar* _N_%
	A level from the left, to the nearest step. A digit has two steps, and a matrix
	one a column.

*clock* [_FORMAT_] [*--zone* _ZONE_]
	The time in the panel's zone, or in one such as Asia/Tokyo, in a *strftime*(3) format without field widths. The default
	is *%H:%M*, and *%-I:%M* gives 12 hours. The names of days and months are
	those of the daemon's locale, or English where the font lacks their letters.

*timer* [_TIME_] [*--up*] [*--wait*]
	Count down to zero; *--wait* returns then. _TIME_ is *90s*, *1h30m*, or as a
	timer shows it: *2:30*, *1:00:00*. With *--up*, or with no time, count up.
	Four digits show up to 99:59, and then hours as 1h40 or 12h. Narrower displays
	show minutes as 2', and then seconds.

*timer* *add* _TIME_ | *pause* | *resume* | *toggle*
	Change the timer in *--layer*. _TIME_ may be negative. Where there is no
	timer, adding time starts one.

*raw* _HEX_... [*/* _HEX_...]... [*--frame* _TIME_]
	One mask a digit. Bit 0 is segment a, the point follows the last segment, and
	bit 31 is the colon after the digit. On a matrix it is one mask a column, with
	bit 0 on top. A */* starts another frame; up to 256 of them loop in the
	daemon, for 100ms each by default.

*spinner* [*--frame* _TIME_]
	A light that runs round the edge of the display.

*leds* _LED_...
	Light LEDs by their pins, such as *grid1/seg3*, whatever the layout.

*page* _NAME_ | *next*
	Show a page of the configuration as a notice, for 5 s or until it has scrolled
	to its end. *next* moves on among the pages that take turns, and takes away a
	page that covers them. If a *while* page is in view, it only sends that away.

*clear* [_LAYER_]
	Remove the layer *default*, another one, or all with '\*'.

## Layers

Content lives in layers, whose names are case-sensitive. The one with the highest
priority shows, or the newest on a tie, and what it covered comes back when it
goes. On a terminal, a note says so if what you set is not in view. A text
scrolls on, and does not start again, when it is replaced by one of the same
length of which at most a quarter is new.

*--layer* _NAME_, *--priority* _N_
	The defaults are *default* and 0, or with *--for* or *--overflow once*,
	*notice* and 10.

*--for* _TIME_
	Remove the layer after a time, such as *3s* or *1h30m*.

*--bound*
	Keep running, and remove the layer on exit. If the layer goes first, as when
	another client replaces it or the daemon restarts, exit with a failure. With
	*--for*, or at the end of *--overflow once*, that is a success.

*--wait*
	Return when a timer or *--overflow once* has run to its end, or fail if the
	layer is replaced or removed before that. It waits through a restart of the
	bus or the daemon.

*--blink*, *--blink-colon*
	Blink everything, or the colons, once a second. All blinking is in phase.

*--blink-digits* _LIST_
	Blink some digits, counted from 1 on the left: *1,2* or *3-4*. A matrix has no
	digits.

*--align* *auto* | *left* | *center* | *right*
	For text, *auto* is left, unless a little further right puts a point or colon
	on its own LED, as for 9:05.

*--overflow* *scroll* | *loop* | *once* | *clip* | *error*
	What happens to text that is too long. *loop* goes round with a gap, and never
	pauses. *once* scrolls to the end and pauses there, and then the layer goes;
	what fits shows for 3 s, and frames play one round.

*--scroll* _TIME_
	The time of one step. The default is 300ms a digit, or 70ms a column.

# CONTROLS

*on*, *off*, *toggle*
	Turn the display on or off. Content and keys go on meanwhile.

*brightness* [_N_ | _N_% | *up* | *down*]
	Set or print the level. 0 is dim but lit. A step past either end is no error.

*indicator* _NAME_ *on* | *off* | *blink* | *auto* | *toggle*
	A pattern such as 'led\*' sets all that match, in one frame. *auto* follows
	the indicator's source in the configuration.

*set* _NAME_ _TEXT_... | *-*, *add* _NAME_ _N_, *unset* _NAME_
	Change a value that the configuration defines as *client*, or make it missing.
	*set* refuses what is outside its range, and *add* stops at the ends of that. To
	*add*, a missing value is 0. With *-*, *set* takes each line of standard input,
	and skips some if they come faster than the panel can show them.

*pwm* _NAME_ _VALUE_
	From 0, always low, to 63, always high.

*reload*
	Have the daemon read its configuration again, and name any panel that is
	offline or has a warning after that. Under *sudo* it first looks whether a new
	line is a pin of a serial port or a bus controller. If so, it asks on a
	terminal, and warns elsewhere.

# LOOKING AND LISTENING

*status*, *list*
	Print one panel's state with its page, its layers and who set them, and its
	warnings; or a line for each panel. *Wire* has the clock rate, the rise time of
	the data line, and the frames that were sent and that failed.

*keys* [_NAME_ [_ACTION_]] [*--count* _N_]
	Print a line for each event: "power press" (or release, long, repeat),
	"door on", "knob turn +1". A name and an action leave out all others.
	*--count* starts at the first press and ends at the last. It counts _ACTION_
	instead if that is given, and every event of a named switch or encoder.

*watch* [*--once*]
	Draw the panel. Tab goes to the next one, and q quits. A simulated panel is
	drawn from what its model received, and the keyboard works its keys, switches
	and encoders. *NO_COLOR* turns colour off.

# SETTING A PANEL UP

*setup* [_FILE_ | _FOLDER_ | _MODULE_] [*--config* _FILE_] [*--root* _FOLDER_]
	Ask a few questions, write a new panel's section to a file of its own in
	/etc/ledpaneld.conf.d, and show the time. It needs root. It takes what
	*import* does, or the named module. Without either it looks for a description on
	the machine, then offers the boxes in /usr/share/openvfd/conf, and then the
	modules, yours too. For a matrix it finds the orientation and the chain's length.

	It checks the lines as *doctor* does, and moves none before you agree. Where
	*ledpanel-allow*(8) would help, it offers to run that. A panel that is set up
	anew stays in its file, and a further one never becomes the default. A file that
	it changes is kept as _NAME_.old1, and an interruption changes nothing.

	*-p* names the panel, *--config* the daemon's configuration if that is not the
	usual one, and *--root* another system to look for descriptions in, such as a
	mounted CoreELEC.

*doctor* [_FILE_] [*--report*]
	Check the configuration, or _FILE_, and this machine: the service, your group,
	libgpiod, each line, who holds it and who may open it, other drivers, real-time priority,
	codes that logind acts on, and each panel's state. With root it also looks
	whether a serial port or a bus controller has a pin. It starts nothing and
	sends no edge. Each finding has its remedy, and the status is 1 if one is a
	fault.

	*--report* prints one block of Markdown to post: the versions, the board, each
	panel's wiring and health, and the findings. It leaves out host and user names,
	addresses, the paths of values, commands, and whatever is shown.

*try* _FILE_ [*--run-actions*] [_COMMAND_...]
	Run _FILE_ on the chip models and a private bus, with no root and no service.
	Then run *watch*, or _COMMAND_ with that bus as its system and session bus, and
	end with its status. It leaves no process and no file of its own. The command of a *run* action is
	printed, and carried out only with *--run-actions*. Every name of a line
	exists there, so a misspelt one goes unnoticed. With a _COMMAND_ such as *bash*, it
	says how to watch from a second terminal, and *setup* and *identify* draw the
	panel with each question. _FILE_ may be a pipe, such as /dev/stdin.

*import* _FILE_ | _FOLDER_ [*--box* _WORDS_] [*--root* _FOLDER_], *import-openvfd* _FILE_
	Print a section for an OpenVFD vfd.conf or its module options, a device tree
	blob or an image with some, /proc/device-tree, or a listing of
	/sys/kernel/debug/gpio. The content tells which it is, and nothing in it is
	run. Comments say what is a guess, and what was changed to suit the running
	kernel, or the system under *--root*. A source may be or unpack to 256 MiB.
	*-p* names the panel.

	A folder of OpenVFD files, at any depth, is a collection. *--box* takes the file
	whose name has all the words, whatever their case and punctuation, or is just
	those words. Without it, or for several or none, the boxes are listed and the
	status is 1. Files that give the same section count as one. Hidden files, links
	to folders and files over 16 KiB are left out. A collection may have 20,000
	files, 64 MiB and 32 levels.

*identify*
	Find out the wiring of a running panel, digits or dot matrix, and print its
	section with every other setting as it was. The panel needs only its *chip*, its
	lines and, if it has keys, *keys = all*. The LEDs of one pin light at a time,
	you type what you see, and then you press and name each key. *help* as an answer
	explains that again. The chips of a chain or a row all light alike.

# THE SIMULATOR

These work on the panels of *try* and of *ledpaneld --simulate*.

*sim* *press* | *release* | *tap* _KEY_++
*sim switch* _NAME_ *on* | *off*++
*sim turn* _NAME_ _DETENTS_ [_PER-SECOND_]
	Work an input. A key is its name or its position.

*sim* _FAULT_ [_N_]
	Cause one of the faults below. _N_ is at most 1000.

*power-cycle* [_N_], *suspend*
	The chips lose their state, or only chip _N_, counted from a chain's far end or
	in the order of *address*. With *suspend* the daemon is told, as on a resume.

*unplug* [_N_], *plug*
	Pull the cable, or only that of chip _N_; or put it back.

*garble* [_N_]
	Noise changes a register of chip _N_ of a MAX7219 or HT16K33 panel, each time
	another.

*stuck-low*, *stuck-high*
	The data line stays at one level.

*busy*, *vanish*
	Another driver holds the data line, or the GPIO chip is gone.

*flip-write* _N_, *flip-read* _N_
	Invert bit _N_, counting from now, of those that the chip takes or sends.

*noise* _N_
	The next _N_ reads start with all ones.

*stall* _N_
	GPIO call _N_, counting from now, takes 50 ms.

*rise* _N_, *slow-chip* _N_
	The data line takes _N_ µs to rise, or the chip misses clock pulses shorter
	than _N_ µs.

*fast-bus* _N_, *strict-bus*
	The SPI controller refuses rates below _N_ kHz, or the I²C controller cannot
	ignore a missing ACK.

*mend*
	End every fault but *rise*.

# ENVIRONMENT

*LEDPANEL_CONFIG* is the daemon's configuration for *doctor* and *setup*, if that
is not /etc/ledpaneld.conf. *try* sets it.

# EXIT STATUS

0 on success, 1 for a failure, and 2 for wrong usage. On an offline panel a
change is kept for its return, and the status is 1.

# EXAMPLES

```
ledpanelctl clock --blink-colon
ledpanelctl text HOT --for 3s
sensor | ledpanelctl number - --scale 0.001 --unit °
ledpanelctl keys power long --count 1 && sudo poweroff
```

# SEE ALSO

*ledpaneld.conf*(5), *org.ledpanel1*(5), *ledpaneld*(8)
