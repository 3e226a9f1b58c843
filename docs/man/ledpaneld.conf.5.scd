ledpaneld.conf(5)

# NAME

ledpaneld.conf - the panels of ledpaneld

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

*ledpaneld --check* reports every mistake with its file and line.
*ledpanelctl reload* applies a change.

The daemon does not start with an error in its configuration. Errors that an upgrade
can cause are the exception: at startup they are warnings, although *--check* and
*reload* refuse them. A panel with an unknown *zone* uses the system's. A condition
stays off if it has *&&* or *||*, or a text of more than 254 bytes.

# SYNTAX

A line is *[panel* _NAME_*]*, a setting (_name_ *=* _value_), or a comment that starts with *#*
or *;*. A comment may follow a value. In *idle*, *on-stop* and a page, only a *#*
after a space starts a comment. A *run* command is the rest of its line, as written,
except that tabs and no-break spaces become spaces.

Quotes around the whole value are removed first. Quotes that begin at the start of a
word keep a *#*, spaces and keywords in a text or a path:

```
value.pulse = client start "heart rate"
value.room = file "/run/living room temp" scale 0.001
condition.seasoned = menu = "salt and pepper"
```

In a value's path or *start* text, the name of an option that is followed by a number
is an option even in quotes. Write *?* for the space before it in a path.

Files may be UTF-8 or UTF-16, with any line ends and indentation. The names of settings, chips,
modules, pins, GPIO lines and input codes may be in any letter case. Lists take spaces
or commas. An unknown setting, a repeated setting and a repeated panel are errors.

_NAME_
	Up to 32 letters, digits, *-* and *\_*. A panel's name has no *\_*.

_LINE_
	A GPIO line: its name (*GPIO23*), or a chip and an offset. The chip is a
	label (*pinctrl-bcm2711:23*) or a device (*gpiochip0:23*,
	*/dev/gpiochip0:23*). Names and labels survive a kernel update; device
	numbers may not. *gpioinfo*(1) lists them all. On a Raspberry Pi, *GPIO0* to
	*GPIO27* are the header's lines, even where the kernel calls one otherwise.

_PIN_
	A pin as the chip's datasheet names it: *grid3*, *seg10*, *com0*, *dig0*, *k1*,
	*ks4*, *key3*, *pwm3*, *sw2*. In a list, *grid1..grid8* is a run of pins, up
	or down, and *-* is a place with no pin.

_LED_, _KEY_
	The two pins that cross there, in either order: *grid2/seg8*, *k1/ks3*.
	*+* joins pins or LEDs that light together.

_TIME_
	A number with a unit: *us*, *ms*, *s*, *m*, *h* or *d*.

# THE CHIP AND ITS LINES

*module* = _NAME_
	Take the settings of a module; see *MODULES*. The panel's own settings override
	them. *colon.2 = none* removes the module's colon, and the same works for an
	indicator, a key and any other setting with a dot in its name.

*chip* = _CHIP_
	*aip1637* (*tm1637*), *gn1637*, *aip1640* (*tm1640*), *aip1623* (*tm1623*),
	*aip1721* (*tm1721*), *tm1628* (*fd628*, *aip1628*, *pt6964*, *tm1668*),
	*tm1638*, *tm1618* (*aip1618*), *tm1620*, *fd620*, *hbs658*, *tm1650*
	(*fd650*, *aip650*), *fd655*, *fd6551*, *max7219* (*max7221*) or *ht16k33*
	(*vk16k33*). The chip's mode follows from the pins in use.

*chain* = _COUNT_, *chain-from* = *right* | *left*
	Up to 16 MAX7219s as one display, and the end at which the data enters it.
	Defaults: 1 and *right*. The settings of *THE DISPLAY* describe one chip, and
	hold for each.

*address* = _ADDRESS_...
	The I²C address of an HT16K33, from *0x70*, the default, to *0x77*. Several stand
	side by side from the left, as in a chain.

*clk*, *dio*, *stb*, *dout* = _LINE_
	*scl* also means *clk*; *din*, *data* and *sda* mean *dio*; and *cs* and *load*
	mean *stb*. Only AiP1623 has *dout*; leave it out if
	DOUT is tied to DIN. The lines may be on different GPIO chips. Any panels may
	share *clk*, and those with *stb* may share their data lines too. HT16K33s with
	different addresses may share both lines.

*bus* = *spidev*_N_._N_ | *i2c-*_N_
	A kernel bus in place of the lines: SPI for a chip with *stb*, and I²C for the
	TM1650 family and the HT16K33. *ledpanel-allow*(8) lets the service use it.

*speed* = *auto* | _RATE_
	*auto*, the default, measures how fast the data line rises and runs as fast
	as the chip and the line allow. A rate from *1kHz* to *1MHz* is an upper
	limit. An SPI controller that cannot go so slowly runs at its lowest rate, with a
	warning.

*ack* = *yes* | *no*
	*no* is for a board that cannot answer, such as one behind a one-way level
	shifter. The data line is then push-pull and nothing is read, so there are no
	keys and no fault is noticed. A module's keys are left out, with a warning. A
	two-wire chip that is wired directly would fight that line. On I²C it takes a
	controller that can ignore a missing ACK, which a Raspberry Pi's cannot.

*refresh* = _TIME_
	How often everything is sent again, from *10ms* to *24h*. Default: *5s*.

*addressing* = *auto* | *fixed*
	*fixed* writes with the chip's fixed-address command, one byte at a time.

*bias* = *1/2* | *1/3*
	The LCD bias of an AIP1721. Default: *1/3*.

*sim-rise* = _TIME_
	With *--simulate*, the rise time of the model's data line, up to *1ms*.

# THE DISPLAY

A panel that describes no LED has four digits. One with indicators alone has
none. No LED can be in two digits.

*digits* = _COUNT_ | _PIN_... | *none*
	A count starts at *grid1*, *dig0* or *com0*; on AIP1721 it means one RAM byte a digit, with
	bit 0 as segment a. A list has one pin a digit, from the left; these may be
	SEG pins. A chip has 32 digits at most, and a display 128.

*segments* = _PIN_...
	The pins of a b c d e f g [dp], or of a b c d e f g1 g2 h i j k l m [dp].
	Default: *seg1..seg8*, or *grid1..grid8* if the digits are on SEG pins.

*digit.*_N_ = _LED_...
	The LEDs of digit _N_, from 1, in the order of *segments*. For LCD glass and
	odd boards.

*colon.*_N_ = _LED_
	The colon after digit _N_. A point whose LED is named as a colon or an
	indicator is no longer a point.

*colon-as-point* = *yes* | *no*
	Whether a point that has no LED may use a colon's, so that a clock module shows
	21.5 as 21:5. Default: *no*.

*columns*, *rows* = _PIN_...
	A dot matrix, from the left and from the top, in place of *digits*. Text
	needs seven rows, and has a wider font from 24 columns on. There, clocks stand
	in the middle. A display has 128 columns at most.

*rotate* = *0* | *90* | *180* | *270*
	Clockwise. Digits turn by *180* only, and lose their points, which would be
	above them. A chain turns by *180* as a whole, and otherwise chip by chip.

*indicator.*_NAME_ = _LED_ [_SOURCE_]
	An icon or a single LED; 32 at most. Indicators may share an LED. With one of
	these sources it lights by itself, until a client says otherwise:

	- *on*, *blink*: always so.
	- *link:*_PATTERN_: while a matching network link has a carrier (*link:e[nt]\**).
	- *traffic:*_PATTERN_: in flickers, while one carries packets. With either, a
	  pattern that matches no link is a warning.
	- *block:*_PATTERN_: while a matching block device exists (*block:sd\**).
	- *sd-card*: while a memory card is in, whatever its number.
	- *file:*_PATH_*=*_VALUE_: while the first line of a matching file is _VALUE_.
	  It is read every 2 s.
	- *pm*: from noon to midnight.
	- *if:*_CONDITION_: while that is on.

*glyph.*_NAME_ = _CHARACTER_ _SEGMENT_...
	Give a character a shape, in place of any that the font has:
	*glyph.down = ↓ c d e*. On a matrix the segments are columns, in hexadecimal
	with bit 0 on top. A panel has 256 glyphs at most.

*brightness* = _LEVEL_
	From 0, which is dim but lit, to 7 (2 on FD655, 15 on MAX7219 and HT16K33), or a share such as *50%*. On
	an LCD it is the contrast. Default: the middle level, or the highest on an LCD.

*idle* = *blank* | *clock* [_FORMAT_] | *text* _TEXT_
	What shows beneath all layers. _FORMAT_ is as in *ledpanelctl*(1).

*blink-colon* = *yes* | *no*
	Whether the colons of *idle* blink. Default: *no*.

*on-stop* = *blank* | *keep* | *text* _TEXT_
	What the daemon leaves on the panel. The text must fit. Default: *blank*.
	Unless it is *keep*, the panel is also blank during a suspend.

# PAGES

*page.*_NAME_ = _WHEN_ [*blink*] *clock* [_FORMAT_] | _WHEN_ [*blink*] *text* _TEMPLATE_
	A panel has 32 at most. One that is too long stays until it has scrolled to its
	end. _WHEN_ is one of:

	- A _TIME_: it shows in turn with the others, in the file's order, beneath all
	  layers. Such pages replace *idle*. One that is covered goes on where it was.
	- *while* _CONDITION_: it shows for as long as that is on, as a layer of priority
	  5. Of several, the first in the file shows. *page next* sends the pages of that
	  condition away until it has been off.
	- *changed*: it shows as a notice of 5 s whenever its text becomes new and has
	  all its values, the first time included. It waits for any other timed layer.
	- *manual*: it shows only for *ledpanelctl page* _NAME_, or an action.

After a _TIME_ or *changed*, *if* _CONDITION_ lets the page show only while that is
on. With no page to show, the panel is blank. *ledpanelctl status* says why a page
is not showing.

In a template, *{*_NAME_*}* is a value, *{*_NAME_*:3}* is one right-aligned in three
digits, and *{{* and *}}* are braces. A number loses the decimals that would keep the
page from fitting, and all of them on a display without points.

# VALUES

A value is read only while a page needs it, from 1.2 s before that opens, or all
the time if a condition tests it. One that is missing shows as dashes, and
*ledpanelctl status* says why. These are built in:

*temp*, *load*
	The processor's temperature in whole °C, and the one-minute load average.

*cpu*, *memory*, *disk*
	Whole per cent in use, without the sign. The disk is /.

*uptime*, *ip*, *host*
	As 4h05 or 12d3; the IPv4 address by which the main table's default route
	leaves, or else that of any link with a carrier; and the host name up to its
	first dot.

*value.*_NAME_ = _SOURCE_ [_OPTION_...]
	The name may be that of a built-in value. _SOURCE_ is one of:

	- *file* _PATH_: the first line of a regular file, of up to 254 bytes. _PATH_ may
	  be a pattern, of whose files the first by name counts. It is read every 2 s.
	- *disk* _PATH_: the per cent in use of the file system that _PATH_ is on.
	- A built-in name: its reading before any rounding, as in
	  *temp scale 1.8 offset 32*.
	- *client*: what *ledpanelctl set* or an action has given it, of up to 254 bytes.
	  It is missing until then, and outlasts a restart of the daemon.

The service does not see /home, /root and /tmp, so put your own files under /run. For
*disk /home*, run *sudo systemctl edit ledpaneld*, and add *ProtectHome=read-only* under
*[Service]*. The user *ledpaneld* must be able to enter each directory above a _PATH_. For
a disk that a desktop has mounted in /media/pi, run
*sudo setfacl -m u:ledpaneld:x /media/pi*.

The options are:

*scale* _N_, *offset* _N_, *range* _LOW_ _HIGH_, *decimals* _N_
	These apply in this order, and the value must then be a number. One that is
	outside the range is missing. A built-in number and a rate have no decimals
	unless you ask for them, but *load* keeps its own.

*every* _TIME_
	How often a file or a built-in number is read.

*field* _N_
	Word _N_ of a file's or a client's line, from 1.

*rate*
	A file's change a second between two readings. A counter that goes back gives
	no value.

*max-age* _TIME_
	It is missing once the file, or the last *set*, is older.

*start* _TEXT_
	A client's value before any *set*.

# CONDITIONS

*condition.*_NAME_ = _TEST_ [*and* _TEST_]... [*until* _TEST_]
	It is on while all tests hold. With *until* it stays on until that test holds,
	and is never on while that does. Any _TEST_ may have *not* before it:

	- _VALUE_: it is not missing, and not empty.
	- _VALUE_ *>* _N_, also *<*, *>=*, *<=*, *=* _TEXT_ (or *==*) and *!=* _TEXT_: the value as a
	  page has it, with all its decimals. Two numbers compare as numbers. None of these
	  holds for a missing value. If a value is not a number, *<*, *>*, *<=* and *>=* do
	  not hold, and *ledpanelctl status* has a warning.
	- [_DAYS_] _HH_:_MM_*-*_HH_:_MM_: in local time, also across midnight. _DAYS_ are as
	  in *mon-fri* or *sat,sun*, and name the day on which it begins. In the hour that
	  daylight saving repeats it holds once, and if it lies wholly in the hour that is
	  skipped, an hour later. With *unsynced-clock*, its condition does not change
	  until the time is synchronised.
	- *timer running*, *timer done*: for the timer in the layer *default*.

A condition is a switch: it has actions, and clients get its changes as switch
events. So it cannot have the name of another input, and no condition can test
another. All are off after a boot or *systemctl stop*, and in a trial, and one that
holds at once runs its *on* action. A reload or *systemctl restart* runs nothing
again, nor the *off* action of a condition that it removes. A condition whose tests were
edited stays on only if the new tests hold, even with *until*. If a condition changes all the time, its actions
are slowed to one a second, or one command in 2 s, and *status* has a warning.

A member of the group can set a timer or a client's value, and so can cause a
*run* action on a condition that tests one. *ledpanelctl doctor* names those.

# THE TIME OF DAY

*zone* = _ZONE_
	The time zone of the panel's clocks, schedule and conditions, such as
	*Asia/Tokyo*. Default: the system's.

*brightness-at* = _HH_:_MM_ _LEVEL_, ...
	In local time, and in place of *brightness*; a level may also be *off*.
	The entry in force applies at start,
	and after a change of the time or the zone. A client's brightness or *on* holds
	until the next entry. A client's *off* lasts until a client turns the display
	on, so with *07:00 6, 22:00 1* a panel that is turned off at 20:00 is still dark
	at 07:00. An *off* during the schedule's own *off* ends with that: with
	*07:00 6, 23:00 off*, turn the display on at 02:00 and off again, and it still
	lights at 07:00. An entry in the hour that daylight saving skips applies after
	it, and one in the hour that it repeats applies once.

*unsynced-clock* = *show* | *blink* | *dashes*
	How clocks look until the system's time is synchronised, for boards without a
	clock battery. Until then *status* has a warning, and the service asks
	systemd-timedated, every 20 s at the least. Default: *show*.

# INPUTS AND OUTPUTS

A _CODE_ is a name from linux/input-event-codes.h. It puts the input on the
device that *ledpaneld*(8) describes under *INPUT DEVICE*.

*key.*_NAME_ = _KEY_ [_CODE_]
	For example *key.power = k1/ks1 KEY_POWER*. A panel without keys is not
	scanned.

*keys* = *named* | *all*
	*all* also reports the keys that have no name, by position. On AIP1721 it
	takes all four KEY pins.

*scan* = _TIME_
	The time between scans, from *1ms* to *1s*. Two scans in a row must agree on
	a change. Without this setting it is 10 ms, and after 4 s with no input the panel
	rests at 26 ms, which still sees every press of 40 ms.

*long-press*, *repeat* = _TIME_ | *off*
	When a held key reports *long*, and how often it reports *repeat* after that.
	Defaults: *600ms* and *150ms*.

*switch.*_NAME_ = _PIN_ [_CODE_]
	A switch from an SW pin of an AIP1721 to its supply.

*encoder.*_NAME_ = _PIN_ _PIN_ [_STEPS_] [_CODE_ [_CODE_]]
	A rotary encoder on two SW pins; it counts up when the first one leads.
	_STEPS_ a detent is 1, 2 or 4, the default. The codes are one axis
	(*REL_DIAL*) or two keys (*KEY_VOLUMEUP KEY_VOLUMEDOWN*).

*pwm.*_NAME_ = _PIN_
	A PWM output of an AIP1721.

# ACTIONS

*action.*_INPUT_[*.*_WHEN_] = _WHAT_
	For a key, _WHEN_ is nothing for a press, *long*, a time held such as *3s*,
	*release*, or *repeat* for the press and each repeat. For a switch or a condition
	it is *on* or *off*, and for an encoder *up* or *down*.

_WHAT_ is *run* _COMMAND_, which needs *ledpanel-actions*(8), or one of these, as
in *ledpanelctl*(1): *page next*, *page* _NAME_, *brightness up*,
*brightness down*, *brightness* _LEVEL_, *on*, *off*, *toggle*, *timer* _TIME_,
*timer add* _TIME_, *timer pause*, *timer resume*, *timer toggle* [_TIME_],
*indicator* _NAME_ _STATE_, *set* _NAME_ _TEXT_, *add* _NAME_ _N_ and *clear*. Only an
action's *timer toggle* takes a _TIME_: it starts that if there is no timer, or it
has ended.

Apart from *release* and *repeat*, one press runs one action. The key's longest hold runs as
soon as it is reached. A shorter one, or the plain action of a key that also has
a held one, runs at the release. A key that is down at start, and a release that
comes from a fault or a reload, run nothing. Clients still get every event.

# MODULES

A module is a file _NAME_.conf with a panel's settings and no section. Yours go in
/etc/ledpanel/modules, or in ledpanel/modules beside the configuration file.
They come before those in /usr/share/ledpanel/modules.

A comment in the first line describes the module. *ledpanelctl setup* offers every
module that names its *chip*, with that description. A comment such as *# Menu: 3*
gives it a place in that list, and the others follow by name. To list them:

```
grep -m1 '' /usr/share/ledpanel/modules/*.conf
```

# LIMITS

A file has at most 1 MiB, a panel 512 settings, 32 values and 32 conditions of 16
tests each, and the daemon 64 panels. An indicator that follows a file or traffic
counts as a value. Panels that share lines have at most 32 lines together.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld*(8)
