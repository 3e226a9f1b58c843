ledpanelctl(1)

# NAME

ledpanelctl - show things on a front panel, and read its keys

# SYNOPSIS

*ledpanelctl* [*--user*] [*-p* _PANEL_] [*--json*] _VERB_ [_ARGUMENT_...]

# DESCRIPTION

*ledpanelctl* talks to *ledpaneld*(8). When it returns, the change is on the
panel. Options may come before or after the verb, and *number -7* or *text -5°C*
need no *--*.

*-p*, *--panel* _NAME_
	Use this panel, not the first one.

*--user*
	Use the session bus.

*--json*
	Have *status*, *list* and *keys* print JSON. Later versions may add fields.

# CONTENT

*text* _TEXT_...
	Points and colons fold into the digit before them. A colon uses a point's LED
	if it has none of its own. A point never uses a colon's, and takes a digit
	instead. Accented letters and other look-alikes show in their plain form, and
	what has no glyph shows as a question mark. Text that is too long scrolls,
	with a pause at each end.

*text -*
	Show each line of standard input as it comes. A line that is refused is
	reported, and leaves the one before it showing.

*number* _N_ [*--decimals* _N_] [*--zero-pad*]
	Right-aligned, with the decimals as typed, after a point or a comma. Decimals
	that do not fit are rounded off, halves away from zero. A number that still
	does not fit shows as dashes, and is a failure. A display without points, such
	as a clock module, shows whole numbers only: 21.5 is 22. Numbers are doubles, so
	decimals stop at 15 significant digits, and whole numbers at 2^53.

*clock* [_FORMAT_]
	The local time in a *strftime*(3) format without field widths. The default
	is *%H:%M*, and *%-I:%M* gives 12 hours.

*timer* [_DURATION_] [*--up*] [*--wait*]
	Count down to zero; *--wait* returns then. With *--up*, or with no duration,
	count up. Four digits show up to 99:59, and then hours as 1h40.

*raw* _HEX_...
	One mask a digit. Bit 0 is segment a, the point follows the last segment, and
	bit 31 is the colon after the digit. On a matrix it is one mask a column, with
	bit 0 on top.

*leds* _LED_...
	Light LEDs by their pins, such as *grid1/seg3*, whatever the layout.

*clear* [_LAYER_]
	Remove the layer *default*, another one, or all with '\*'.

## Layers

Content lives in layers, whose names are case-sensitive. The one with the highest priority shows, or the
newest on a tie, and what it covered comes back when it goes. Setting the same
text again does not restart its scroll.

*--layer* _NAME_, *--priority* _N_
	The defaults are *default* and 0, or with *--for*, *notice* and 10.

*--for* _DURATION_
	Remove the layer after a time, such as *3s* or *1h30m*.

*--bound*
	Keep running, and remove the layer on exit. If the layer goes first, as at a
	restart of the daemon, exit with a failure; with *--for*, with success.

*--blink*, *--blink-colon*
	Blink everything, or the colons, once a second. All blinking is in phase.

*--align* *auto* | *left* | *center* | *right*
	For text, *auto* is left, unless a little further right puts a point or colon
	on its own LED, as for 9:05.

*--overflow* *scroll* | *clip* | *error*
	What happens to text that is too long.

*--scroll* _DURATION_
	The time of one step. The default is 300ms a digit, or 70ms a column.

# SETTINGS

*on*, *off*
	Turn the display on or off. Content and keys go on meanwhile.

*brightness* [_N_ | _N_%]
	Set or print the level. 0 is dim but lit.

*indicator* _NAME_ *on* | *off* | *blink* | *auto*
	*auto* follows the indicator's link or block device.

*pwm* _NAME_ _VALUE_
	From 0, always low, to 63, always high.

*reload*
	Have the daemon read its configuration again, and name any panel that is
	offline after that.

# LOOKING AND LISTENING

*status*, *list*
	Print one panel's state with its layers and who set them, or a line for each
	panel.

*keys* [*--count* _N_]
	Print a line for each event: "power press" (or release, long, repeat),
	"door on", "knob turn +1". With *--count*, start at the first press and end
	at the last.

*watch* [*--once*]
	Draw the panel. Tab goes to the next one, and q quits. A simulated panel is
	drawn from what its model received, and the keyboard works its keys, switches
	and encoders. *NO_COLOR* turns colour off.

# FINDING A CONFIGURATION

Both verbs print a section for *ledpaneld.conf*(5) on standard output.

*identify*
	Find out the wiring of a segment display. The panel needs only its *chip*,
	its lines and, if it has keys, *keys = all*. The LEDs of one pin light at a
	time, you type what you see, and then you press and name each key.

*import-openvfd* _FILE_
	Convert an OpenVFD vfd.conf. The file is read and never run, and no daemon is
	needed. *-p* names the panel.

# THE SIMULATOR

These work on the panels of *ledpaneld --simulate*.

*sim* *press* | *release* | *tap* _KEY_++
*sim switch* _NAME_ *on* | *off*++
*sim turn* _NAME_ _DETENTS_ [_PER-SECOND_]
	Work an input. A key is its name or its position.

*sim* _FAULT_ [_N_]
	Cause one of the faults below. _N_ is at most 1000.

*power-cycle*, *suspend*
	The chip loses its state. With *suspend* the daemon is told, as on a resume.

*unplug*, *plug*
	Pull the cable, or put it back.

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

*mend*
	End every fault but *rise*.

# EXIT STATUS

0 on success, 1 for a failure, and 2 for wrong usage. On an offline panel a
change is kept for its return, and the status is 1.

# EXAMPLES

```
ledpanelctl clock --blink-colon
ledpanelctl text HOT --for 3s
sensor | ledpanelctl text -
ledpanelctl keys --count 1 && poweroff
```

# SEE ALSO

*ledpaneld.conf*(5), *org.ledpanel1*(5), *ledpaneld*(8)
