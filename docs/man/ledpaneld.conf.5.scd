ledpaneld.conf(5)

# NAME

ledpaneld.conf - configuration file of ledpaneld

# SYNOPSIS

/etc/ledpaneld.conf++
/etc/ledpaneld.conf.d/\*.conf++
/etc/ledpanel/modules/\*.conf

# DESCRIPTION

Each section describes one panel, and the first is the default:

```
[panel front]
module = tm1637-clock
clk = GPIO23
dio = GPIO24
```

*ledpaneld --check* reports every error with its file and line. *ledpanelctl
reload* applies a change.

The daemon does not start with an error in its configuration. These errors are
only warnings at startup, because an upgrade can cause them; *--check* and
*reload* still reject them:

- If the *zone* is unknown, the panel uses the system's time zone.
- If a font file is missing, damaged or too tall, a built-in font is used.
- If a condition contains *&&*, *||* or a text of more than 254 bytes, the
  condition stays off.

# SYNTAX

A line is *[panel* _NAME_*]*, a setting (_name_ *=* _value_), or a comment that
starts with *#* or *;*. A comment may also follow a value; it starts at any *#*,
or at a *;* after a space. The settings *idle*, *on-stop* and *page* contain
text, so in these only a *#* after a space starts a comment. A *run* command is
the rest of its line, as written, except that tabs and no-break spaces become
spaces.

Quotes around the whole value are removed first. Within the value, quotes
protect *#*, spaces and keywords in a text or a path. The opening quote must be
at the start of a word:

```
value.pulse = client start "heart rate"
value.room = file "/run/living room temp" scale 0.001
condition.seasoned = menu = "salt and pepper"
```

For compatibility with older files, there is one exception in *value* settings:
an option name followed by a number is an option even in quotes. So *file
"/run/t scale 2"* reads /run/t and scales it. If that whole text is the file's
name, replace the first space with the wildcard *?*, as in *file "/run/t?scale
2"*.

Files may be UTF-8 or UTF-16, with any line endings and indentation. The names
of settings, chips, modules, pins, GPIO lines and input codes may be in any
letter case. List items are separated by spaces or commas. An unknown setting, a
repeated setting and a repeated panel are errors.

_NAME_
	Up to 32 letters, digits, *-* and *\_*. A panel's name cannot contain *\_*.

_LINE_
	A GPIO line: its name (*GPIO23*), or a chip and an offset. The chip is a label
	(*pinctrl-bcm2711:23*) or a device (*gpiochip0:23*, */dev/gpiochip0:23*). Names
	and labels survive a kernel update; device numbers may not. *gpioinfo*(1) lists
	them all. On a Raspberry Pi, *GPIO0* to *GPIO27* always refer to the pins of
	the header, even if the kernel has another name for one of them.

_PIN_
	A pin as the chip's datasheet names it: *grid3*, *seg10*, *com0*, *dig0*, *k1*,
	*ks4*, *key3*, *pwm3*, *sw2*. In a list, *grid1..grid8* is a range of pins,
	ascending or descending, and *-* is a position with no pin.

_LED_, _KEY_
	The two pins that the LED or key is connected to, in either order:
	*grid2/seg8*, *k1/ks3*. *+* joins pins or LEDs that light together.

_TIME_
	A number with a unit: *us*, *ms*, *s*, *m*, *h* or *d*.

# THE CHIP AND ITS LINES

*module* = _NAME_
	Use the settings of a module, which describes a ready-made board; see
	*MODULES*. The panel's own settings override them. *colon.2 = none* removes the
	module's colon, and the same works for an indicator, a key and any other
	setting with a dot in its name.

*chip* = _CHIP_
	*aip1637* (*tm1637*), *gn1637*, *aip1640* (*tm1640*), *aip1623* (*tm1623*),
	*aip1721* (*tm1721*), *tm1628* (*fd628*, *aip1628*, *pt6964*, *tm1668*),
	*tm1638*, *tm1618* (*aip1618*), *tm1620*, *fd620*, *hbs658*, *tm1650* (*fd650*,
	*aip650*), *fd655*, *fd6551*, *max7219* (*max7221*) or *ht16k33* (*vk16k33*).
	The chip's mode is chosen automatically from the pins in use.

*chain* = _COUNT_ | _WIDTH_*x*_HEIGHT_
	The number of MAX7219s in a chain, up to 64. *4x2* is two rows of four
	matrices. Default: 1. The settings of *THE DISPLAY* describe one chip, and apply
	to every chip in the chain.

*chain-from* = *bottom-right* | *bottom-left* | *top-right* | *top-left*
	The corner at which the data enters the chain, seen from the front and before
	any *rotate*. *right* and *left* mean the bottom corners. Default:
	*bottom-right*.

*chain-path* = *zigzag* | *snake*
	With *zigzag*, the default, the data runs through every row in the same
	direction. With *snake*, every second row runs back and is upside down.

*address* = _ADDRESS_...
	The I²C address of an HT16K33, from *0x70* (the default) to *0x77*. Several
	addresses combine several chips into one display, from left to right.

*clk*, *dio*, *stb*, *dout* = _LINE_
	*scl* also means *clk*; *din*, *data* and *sda* mean *dio*; and *cs* and *load*
	mean *stb*. Only the AiP1623 has *dout*; omit it if DOUT is tied to DIN. The
	lines may be on different GPIO chips. Panels can share *clk*. Panels that have
	*stb* can also share their data lines. HT16K33s with different addresses may
	share both lines.

*bus* = *spidev*_N_._N_ | *i2c-*_N_
	Use a kernel bus instead of GPIO lines: SPI for a chip with *stb*, and I²C for
	the TM1650 family and the HT16K33. *ledpanel-allow*(8) allows the service to
	use it.

*speed* = *auto* | _RATE_
	*auto*, the default, measures how fast the data line rises and runs as fast as
	the chip and the line allow. A rate from *1kHz* to *1MHz* is an upper limit. An
	SPI controller that cannot run that slowly runs at its lowest rate, with a
	warning.

*ack* = *yes* | *no*
	Set *no* for a board that cannot send data back, such as one behind a one-way
	level shifter. The data line is then push-pull and nothing is read, so the
	chip's keys do not work and faults are not detected. A module's keys are
	disabled, with a warning. Do not set this for a directly wired two-wire chip,
	because the chip and the host would both drive the data line. On I²C, *no* needs
	a controller that can ignore a missing ACK, which a Raspberry Pi's cannot.

*refresh* = _TIME_
	How often the chip's whole state is rewritten, from *10ms* to *24h*. Default:
	*5s*.

*addressing* = *auto* | *fixed*
	*fixed* writes with the chip's fixed-address command, one byte at a time.

*bias* = *1/2* | *1/3*
	The LCD bias of an AIP1721. Default: *1/3*.

*sim-rise* = _TIME_
	With *--simulate*, the rise time of the model's data line, up to *1ms*.

# THE DISPLAY

By default, a panel has four digits. If it defines only indicators on the chip,
it has no digits. An LED cannot belong to two digits.

*digits* = _COUNT_ | _PIN_... | *none*
	With _COUNT_, the digits start at *grid1*, *dig0* or *com0*; on the AIP1721,
	each digit is one RAM byte, with bit 0 as segment a. A list gives one pin per
	digit, from left to right, and may use SEG pins. The limits are 32 digits per
	chip and 128 per display.

*segments* = _PIN_...
	The pins of the segments a b c d e f g [dp], or of a b c d e f g1 g2 h i j k l
	m [dp]. Default: *seg1..seg8*, or *grid1..grid8* if the digits are on SEG pins.

*digit.*_N_ = _LED_...
	The LEDs of digit _N_, counted from 1, in the same order as *segments*. Use
	this for LCDs and for boards with irregular wiring.

*colon.*_N_ = _LED_
	The colon after digit _N_. If the LED of a decimal point is assigned to a colon
	or an indicator, it is no longer used as a decimal point.

*colon-as-point* = *yes* | *no*
	Whether to show a decimal point as the colon if the digit has no decimal point
	LED, so that a clock module shows 21.5 as 21:5. Default: *no*.

*columns*, *rows* = _PIN_...
	The pins of a dot matrix, from left to right and from top to bottom. Use these
	instead of *digits*. With 24 or more columns, the built-in fonts are wider and
	clocks are centred. A display has at most 512 columns and 32 rows.

*rotate* = *0* | *90* | *180* | *270*
	Rotate the display clockwise. Digits can be rotated only by *180*, and then
	lose their decimal points, which would be at the top. On a chain, *180* rotates
	the whole display, and the other angles rotate each chip.

*indicator.*_NAME_ = _LED_ [_SOURCE_]
	An icon or a single LED; see also *PARTS ON GPIO LINES*. A panel has at most 32,
	and they may share an LED. With one of these sources, the indicator is
	controlled automatically until a client overrides it:

	- *on*, *blink*: always lit, or always blinking.
	- *link:*_PATTERN_: while a matching network link has a carrier (*link:e[nt]\**).
	- *traffic:*_PATTERN_: flickers while a matching link carries packets. For
	  *link* and *traffic*, a pattern that matches no link causes a warning.
	- *block:*_PATTERN_: while a matching block device exists (*block:sd\**).
	- *sd-card*: while an SD card is inserted in any slot.
	- *file:*_PATH_*=*_VALUE_: while the first line of a matching file is _VALUE_.
	  The file is read every 2 s.
	- *pm*: from noon to midnight.
	- *if:*_CONDITION_: while the condition is on.

*glyph.*_NAME_ = _CHARACTER_ _SEGMENT_...
	Define the shape of a character, overriding the font: *glyph.down = ↓ c d e*.
	For a matrix, give one hexadecimal mask per column; bit 0 is the top row of
	the display or the region. A panel has at most 256 glyphs.

*brightness* = _LEVEL_
	From 0, which is dim but lit, to 7 (2 on FD655, 15 on MAX7219 and HT16K33), or
	a percentage such as *50%*. On an LCD it is the contrast. Default: the middle
	level, or the highest on an LCD.

*idle* = *blank* | *clock* [_FORMAT_] | *text* _TEXT_
	What is shown when there are no layers. _FORMAT_ is as in *ledpanelctl*(1).

*blink-colon* = *yes* | *no*
	Whether the colons of *idle* blink. Default: *no*.

*scroll* = _TIME_
	The time for each scroll step, from *10ms* to *1m*. It applies to pages, and to
	the content of clients that do not choose their own. Default: *300ms* for a
	digit, or *70ms* for a column of a matrix.

*on-stop* = *blank* | *keep* | *text* _TEXT_
	What remains on the panel when the daemon stops. The text must fit. Default:
	*blank*. During a suspend, the panel is blank unless *on-stop* is *keep*.

# REGIONS

*region.*_NAME_ = _FIRST_*-*_LAST_ [*rows* _FIRST_*-*_LAST_] [*font* _NAME_] [*align* _WHERE_]
	Name a rectangle of columns and rows, or a run of digits, counted from 1 at the
	top left. Without *rows*, it has all rows. *font* and *align* are the defaults
	for its content; _WHERE_ is *left*, *center* or *right*. A panel has at most 16
	regions, which may overlap. A region cannot be called *default*, *notice* or
	*page*.

Content is aligned and scrolls within its region, and covers all of it. The
lowest content is *idle* or the rotating page of the whole display. Above it are
the rotating pages of the regions, in the order of the regions in the file, and
then the layers. See *--region* in *ledpanelctl*(1), and *in* under *PAGES*.

# FONTS

A matrix has the built-in fonts *normal* and *bold*, which need 7 rows, *small*,
which needs 5, and *large*, which needs 14. They cover Latin-1, Latin
Extended-A, Romanian, Cyrillic, Greek, and common currency signs, arrows and
weather symbols. *small* has only capitals, and needs 7 rows for accents.
Right-to-left scripts, and scripts whose letters join, are not supported.

*font* = _NAME_
	The panel's font, which also applies to each region that has enough rows for
	it. The default is *large* in a rectangle of at least 16 rows on a chain of
	several rows, *small* in a region of fewer than 7 rows, and otherwise *normal*.

*font.*_NAME_ = _PATH_ [_PIXELS_]
	Load a font that FreeType can read, such as a TrueType, OpenType, OTB, PCF or
	BDF file. _PIXELS_ is its height, and defaults to the largest that fits the
	display. The blank columns of each glyph are removed, and one is put between
	glyphs. A panel has at most 8 font files. The service cannot see /home, /root or
	/tmp, so put your own fonts in /usr/local/share/fonts.

	Fonts are loaded in the background. A reload waits for them, and also notices a
	file that has changed. At startup, text is shown in a built-in font meanwhile.

A character that the current font lacks is taken from the first loaded font that
has it and fits the rows, or else from a built-in font. If no font has it, a
similar character or a question mark is shown.

# PAGES

*page.*_NAME_ = [*in* _REGION_] _WHEN_ [*blink*] _CONTENT_
	Define a page. _CONTENT_ is *clock* [_FORMAT_], *text* _TEMPLATE_ or *bar
	{*_VALUE_*}*. A panel has at most 32 pages. A page that is too long stays until
	it has scrolled to its end. _WHEN_ is one of:

	- A _TIME_: a rotating page. The rotating pages are shown one after another,
	  each for its _TIME_, in the order of the file and below all layers. They
	  replace *idle*. A page that is covered by a layer resumes where it was.
	- *while* _CONDITION_: the page is shown while the condition is on, as a layer
	  of priority 5. If several apply, the first in the file is shown. *page next*
	  hides the pages of that condition until it turns off and on again.
	- *changed*: the page is shown for 5 s whenever its text changes and none of
	  its values is missing, including the first time. It waits until any other
	  layer with a timeout has ended.
	- *changed* _TIME_: immediate feedback, such as the volume while a knob turns.
	  The page is shown for _TIME_ as soon as its text changes, as a layer of
	  priority 11, which covers notices and replaces any other such page. It is
	  not shown at startup or after a reload.
	- *manual*: the page is shown only by *ledpanelctl page* _NAME_ or by an
	  action.

After a _TIME_ or *changed*, *if* _CONDITION_ restricts the page to times when
the condition is on. If there is no page to show, the panel is blank.
*ledpanelctl status* explains why a page is not visible.

With *in*, the page is shown in a region. The rules above then apply to each
region separately, so each rotates its own pages. Only the rotating pages of the
whole display replace *idle*.

In a template, *{*_NAME_*}* is a value, *{*_NAME_*:3}* is a value that is
right-aligned in three digits, and *{{* and *}}* are literal braces. Numbers are
rounded as far as needed for the page to fit, and to whole numbers on a display
without decimal points.

A bar is empty at the low end of its value's *range*, and full at the high end.
A value without a range is taken as a percentage.

# VALUES

A value is read only while a page needs it, starting 1.2 s before the page is
shown. A value that a condition tests is read all the time. A missing value is
shown as dashes, and *ledpanelctl status* gives the reason. These values are
built in:

*temp*, *load*
	The processor's temperature in whole °C, and the one-minute load average.

*cpu*, *memory*, *disk*
	The usage as a whole percentage, without the % sign. *disk* refers to the root
	file system.

*uptime*, *ip*, *host*
	*uptime* has the form 4h05 or 12d3. *ip* is the IPv4 address used by the
	default route in the main table, or else the address of any link with a
	carrier. *host* is the host name up to its first dot.

*time*
	The local time as %H:%M.

*value.*_NAME_ = _SOURCE_ [_OPTION_...]
	Define a value, or replace a built-in value. _SOURCE_ is one of:

	- *file* _PATH_: the first line of a regular file, of up to 254 bytes. _PATH_
	  may be a pattern, in which case the first match in alphabetical order is
	  used. The file is read every 2 s.
	- *disk* _PATH_: the percentage used of the file system that contains _PATH_.
	- *clock* _FORMAT_: the time in the panel's zone, in a format as in
	  *ledpanelctl*(1). The format is the rest of the line, so there are no options.
	- The name of a built-in value: that value without rounding, as in *temp scale
	  1.8 offset 32*.
	- *client*: a text of up to 254 bytes that is set by *ledpanelctl set* or by an
	  action. The value is missing until it is set. It survives a restart of the
	  daemon, and with *persist* also a reboot.
	- *client choices* _WORD_*,* _WORD_...: one of up to 32 choices, which are
	  separated by commas, as in *client choices "CD, Radio, Line In"*. The value
	  starts as the first choice. *set* accepts a choice in any letter case, and
	  rejects any other text. *add* _NAME_ *1* steps forward and *add* _NAME_ *-1*
	  steps back, wrapping around at the ends. The only options are *start* and
	  *max-age*.

The service cannot see /home, /root or /tmp, so put your own files under /run.
For *disk /home*, run *sudo systemctl edit ledpaneld*, and add
*ProtectHome=read-only* under *[Service]*. The user *ledpaneld* must be able to
enter each directory above a _PATH_. For a disk that a desktop has mounted in
/media/pi, run *sudo setfacl -m u:ledpaneld:x /media/pi*.

The options are:

*scale* _N_, *offset* _N_, *range* _LOW_ _HIGH_, *decimals* _N_
	These apply in this order, and the value must then be a number. A number
	outside the range counts as missing. Built-in numbers and rates have no
	decimals unless you set *decimals*, except for *load*.

*every* _TIME_
	How often a file or a built-in number is read.

*field* _N_
	Use only word _N_, counted from 1, of the line from the file or the client.

*rate*
	Use the change per second between two readings of the file. If the counter
	decreases, the value is missing.

*max-age* _TIME_
	The value is missing once the file, or the last *set*, is older than _TIME_.

*start* _TEXT_
	The initial text of a *client* value.

*persist* = *yes* | *no*
	Whether the *client* values and the brightness survive a reboot. Values with
	*max-age* never do. They are stored in /var/lib/ledpanel/_PANEL_.persistent,
	which is written only after a change, at most every 5 s, and when the daemon
	stops. A stored value that no longer fits its *range* or *choices* causes a
	warning, and the default is used. To reset everything, stop the service and
	remove that file. Default: *no*.

# CONDITIONS

*condition.*_NAME_ = _TEST_ [*and* _TEST_]... [*until* _TEST_]
	The condition is on while all its tests are true. With *until*, it stays on
	even if those tests become false, and it is off whenever the *until* test is
	true. Any _TEST_ may be negated with *not*. The tests are:

	- _VALUE_: the value is neither missing nor empty.
	- _VALUE_ *>* _N_, also *<*, *>=*, *<=*, *=* _TEXT_ (or *==*) and *!=* _TEXT_:
	  compare the value after its options are applied, with all its decimals. Two
	  numbers are compared numerically. Every comparison is false for a missing
	  value. If a value is not a number, *<*, *>*, *<=* and *>=* are false, and
	  *ledpanelctl status* shows a warning.
	- [_DAYS_] _HH_:_MM_*-*_HH_:_MM_: the local time is in this range, which may
	  cross midnight. _DAYS_, such as *mon-fri* or *sat,sun*, are the days on which
	  the range begins. When the clocks go back, a range in the repeated hour
	  matches only once. When they go forward, a range that lies entirely in the
	  skipped hour matches an hour later. With *unsynced-clock*, the condition does
	  not change until the time is synchronised.
	- *timer running*, *timer done*: the state of the timer in the layer *default*.

A condition behaves like a switch: it can have actions, and clients receive its
changes as switch events. It therefore cannot have the same name as a key,
switch or encoder. A condition cannot test another condition.

All conditions start off after a boot, after *systemctl stop*, and during a test
in *setup*. A condition that is already true at that point turns on, and runs
its *on* action. A reload or *systemctl restart* does not repeat any action, and
does not run the *off* action of a condition that was removed. After you edit a
condition, it is evaluated from scratch, so *until* does not keep it on. If a
condition changes constantly, its actions are limited to one per second and its
commands to one every 2 s, and *status* shows a warning.

A member of the group *ledpanel* can set a timer or a *client* value, and can
therefore trigger a *run* action of that value or of a condition that tests it.
*ledpanelctl doctor* lists such actions.

# THE TIME OF DAY

*zone* = _ZONE_
	The time zone of the panel's clocks, schedule and conditions, such as
	*Asia/Tokyo*. Default: the system's time zone. On newer systems, older names
	such as *US/Eastern* need the package tzdata-legacy.

*brightness-at* = _HH_:_MM_ _LEVEL_, ...
	A brightness schedule in local time, which replaces *brightness*. A level may
	also be *off*. The current entry is applied at startup, and after the time or
	the time zone changes. When the clocks go forward, an entry in the skipped hour
	applies after that hour. When they go back, an entry in the repeated hour
	applies only once.

	If a client sets the brightness or turns the display on, that lasts until the
	next entry. If a client turns the display off, it stays off until a client
	turns it on: with *07:00 6, 22:00 1*, a panel that is turned off at 20:00 is
	still dark at 07:00. However, if a client turns the display off while the
	schedule is *off*, the next entry still turns it on: with *07:00 6, 23:00 off*,
	a display that is turned on and off again at 02:00 still lights up at 07:00.

*unsynced-clock* = *show* | *blink* | *dashes*
	How clocks look until the system's time is synchronised, for boards without a
	battery-backed clock. Until then, *status* shows a warning, and the service
	polls systemd-timedated at least every 20 s. Default: *show*.

# INPUTS AND OUTPUTS

A _CODE_ is a name from linux/input-event-codes.h. An input with a code is also
reported on a Linux input device; see *INPUT DEVICE* in *ledpaneld*(8).

*key.*_NAME_ = _KEY_ [_CODE_]
	For example *key.power = k1/ks1 KEY_POWER*. A panel without keys is not
	scanned.

*keys* = *named* | *all*
	*all* also reports the keys that have no name, by position. On the AIP1721, it
	uses all four KEY pins.

*scan* = _TIME_
	The time between scans, from *1ms* to *1s*. A change is reported when two
	consecutive scans agree. By default the interval is 10 ms. After 4 s without
	input it rises to 26 ms, which still detects every press of 40 ms.

*long-press*, *repeat* = _TIME_ | *off*
	How long a key must be held before it reports *long*, and how often it reports
	*repeat* after that. Defaults: *600ms* and *150ms*.

*switch.*_NAME_ = _PIN_ [_CODE_]
	A switch between an SW pin of an AIP1721 and its power supply.

*encoder.*_NAME_ = _PIN_ _PIN_ [_STEPS_] [_CODE_ [_CODE_]]
	A rotary encoder on two SW pins; it counts up when the first pin changes first.
	_STEPS_ is the number of steps per detent: 1, 2 or 4 (the default). The codes
	are one axis (*REL_DIAL*) or two keys (*KEY_VOLUMEUP KEY_VOLUMEDOWN*).

*pwm.*_NAME_ = _PIN_
	A PWM output of an AIP1721.

# PARTS ON GPIO LINES

On any panel, these settings accept GPIO lines instead of the chip's pins. Such
a _part_ has the same events, actions, input codes and sources as the chip's own
keys, switches, encoders and indicators.

*key.*_NAME_, *switch.*_NAME_ = _LINE_ [*active-high*] [_CODE_]++
*encoder.*_NAME_ = _LINE_ _LINE_ [*active-high*] [_STEPS_] [_CODE_ [_CODE_]]
	The contact connects the line to ground, and the line gets a pull-up.
	*active-high* reverses both, as a touch sensor needs. A line with an interrupt
	costs nothing while it does not change. Other lines are scanned; see *scan*.

*indicator.*_NAME_ = _LINE_ [*active-low*] [_SOURCE_]
	The line is high while the indicator is lit, or low with *active-low*. Turning
	the display off does not affect it, so an alarm still sounds at night. It is
	off when the daemon stops, and whenever a suspend blanks the display. A reload
	does not interrupt it.

A panel has at most 16 keys, 16 switches, 4 encoders and 16 indicators on GPIO
lines. A part cannot share a line with another part or with a chip. If a line
is missing or busy, *ledpanelctl status* shows a warning, the line is retried,
and everything else keeps working. Parts also keep working while the chip is
offline, and with *ack = no*.

A word that consists only of the chip's pin prefixes, digits and separators,
such as *k1ks1*, is taken as pins, and is an error if they do not exist. The same
goes for a pair such as *k1/x2*, in which only one side is a pin. A word that
looks like an input code or a source is an error too. If a line really has such
a name, or has a space in its name, write it as _LABEL_:_OFFSET_.

# ACTIONS

*action.*_INPUT_[*.*_WHEN_] = _WHAT_
	For a key, _WHEN_ is *long*, a hold time such as *3s*, *release*, or *repeat*
	(the press and each repeat). Without _WHEN_, the action runs on a press. For a
	switch or a condition it is *on* or *off*, and for an encoder *up* or *down*.

*action.*_VALUE_*.changed* = _WHAT_
	Runs when a *client* value changes. It also runs once when the daemon starts
	after a boot or after *systemctl stop*, so that a mixer gets the initial volume.
	A reload or *systemctl restart* repeats it only if you have edited it. A command
	also runs again when *ledpanel-actions*(8) restarts. During a burst of changes,
	the action runs at most every 100 ms, and always for the last change.

	If the value has a *range* or *choices* and is not missing, a command gets it in
	*$LEDPANEL_VALUE*. Other values are free text, and are never passed to a
	command.

_WHAT_ is *run* _COMMAND_, which needs *ledpanel-actions*(8), or one of these,
as in *ledpanelctl*(1): *page next*, *page* _NAME_, *brightness up*, *brightness
down*, *brightness* _LEVEL_, *on*, *off*, *toggle*, *timer* _TIME_, *timer add*
_TIME_, *timer pause*, *timer resume*, *timer toggle* [_TIME_], *indicator*
_NAME_ _STATE_, *set* _NAME_ _TEXT_, *add* _NAME_ _N_ and *clear*. Unlike in
*ledpanelctl*, *timer toggle* accepts a _TIME_ here: it starts a timer of that
length if there is no timer, or if the timer has ended. *page next in* _REGION_
goes to the next page of a region.

Apart from *release* and *repeat*, each key press runs one action. The action
with the longest hold time runs as soon as that time is reached. If the key is
released earlier, the action with the longest hold time that was reached runs at
the release. If no hold time was reached, the action without _WHEN_ runs. No
action runs for a key that is already held at startup, or for a release that is
caused by a fault or a reload. Keys and encoders run no action while a client
has grabbed them; see *keys* in *ledpanelctl*(1). Clients still receive every
event.

# MODULES

A module is a file _NAME_.conf with a panel's settings and no section. Put your
own modules in /etc/ledpanel/modules, or in ledpanel/modules beside the
configuration file. They take precedence over those in
/usr/share/ledpanel/modules.

A comment in the first line describes the module. *ledpanelctl setup* offers
every module that names its *chip*, with that description. A comment such as *#
Menu: 3* sets the module's position in that list, and other modules follow in
alphabetical order. To list the installed modules:

```
grep -m1 '' /usr/share/ledpanel/modules/*.conf
```

# LIMITS

A file is limited to 1 MiB. A panel has at most 512 settings, 32 values, and 32
conditions with 16 tests each. The daemon runs at most 64 panels. An indicator
that follows a file or traffic counts as a value. Panels that share lines have
at most 32 lines together.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld*(8)
