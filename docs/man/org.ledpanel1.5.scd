org.ledpanel1(5)

# NAME

org.ledpanel1 - the D-Bus interfaces of ledpaneld

# DESCRIPTION

*ledpaneld*(8) owns the name *org.ledpanel1* on the system bus. The same members
are in /usr/share/dbus-1/interfaces/org.ledpanel1.xml, and C programs can use
them through <ledpanel.h>. *ledpanelctl*(1) describes how content is drawn.

```
busctl call org.ledpanel1 /org/ledpanel1/panel/front \\
    org.ledpanel1.Panel ShowText 'sa{sv}' HOT 1 timeout-ms u 3000
```

/org/ledpanel1
	Has *Manager* and the standard *ObjectManager*.

/org/ledpanel1/panel/_NAME_
	Has *Panel* and *Input*, and under *--simulate* also *Simulator*. A *-* in the
	name is written \_. The path /org/ledpanel1/panel/\_default accepts calls for
	the first panel, but signals always come from the panel's own path.

/org/freedesktop/LogControl1
	See *org.freedesktop.LogControl1*(5). Only root may set the target, or a level
	that hides more than *info* does.

A call returns once its result has been sent to the chip. Calls that arrive
faster than that are merged, and the newest content is shown.

# MANAGER

*Reload*()
	Reload the configuration. The object of a changed panel is removed and added
	again. The call returns once each panel has sent its first frame or 3 s have
	passed, so that *State* is valid. It returns immediately if there is an error,
	or if the limit on pending calls or on clients is reached. A changed panel
	first finishes the frame that it is sending. If a font file is new or has
	changed, the reload begins only when the font has been loaded.

*TrySection*(s section)
	Reload with an additional section, which replaces any panel of the same name.
	This trial lasts until the caller disconnects or sends an empty section. The
	replaced panel is then restored with all its layers. If the configuration files
	have an error by then, the trial still ends, and the call with the empty
	section returns that error. Otherwise the call returns at the same point as
	*Reload*. Only root may call this.

*Version* s, *Panels* as, *Simulated* b
	The daemon's version, the panel names starting with the default panel, and
	whether the panels are simulated.

# PANEL

*ShowText*(s text, a{sv} options)++
*ShowNumber*(d value, a{sv} options)++
*ShowClock*(s format, a{sv} options)++
*ShowTimer*(t milliseconds, a{sv} options)++
*ShowBar*(d percent, a{sv} options)++
*ShowSegments*(au cells, a{sv} options)++
*ShowFrames*(aau frames, a{sv} options)++
*ShowSpinner*(a{sv} options)++
*ShowLeds*(as leds, a{sv} options)
	Put content in a layer. An empty clock format means %H:%M. *ShowLeds* may
	switch the chip's mode while its layer is visible, except on AIP1721.

*AddToTimer*(x milliseconds, a{sv} options)++
*PauseTimer*(s layer), *ResumeTimer*(s layer), *ToggleTimer*(s layer)
	Change a timer. If the layer has no timer, *AddToTimer* starts one with its
	options. An empty layer means *default*. The limit for a timer is 10000 hours.

*ShowPage*(s name, a{sv} options), *NextPage*(), *NextPageIn*(s region)
	As *ledpanelctl page*.

*Notify*(s text, a{sv} options)
	As *ledpanelctl notify*. The options are *id*, *region*, *font*, *timeout-ms*
	(the shortest time for which it is shown), *repeat* u, *blink*, *align* and
	*scroll-ms*. Each notification is a layer with a name such as "(notification
	7)".

*GetLayerState*(s id) → (b present, b ended)
	Whether the layer with this *id* still exists, and whether it has ended. A
	panel remembers the last 64 layers that have ended.

*StepBrightness*(i steps), *Toggle*()
	A step beyond the lowest or highest level is not an error.

*Clear*(s layer)
	Empty means *default*, and \* means every layer.

*SetIndicator*(s name, s state), *SetPwm*(s name, u value)
	The name may be a pattern. The state is *on*, *off*, *blink*, *auto* or *toggle*.
	The value is 0 to 63.

*BindIndicator*(s name, s state)
	Like *SetIndicator*, but the indicators return to *auto* when the caller
	disconnects or the daemon restarts. A later call by any client replaces this.

*LimitBrightness*(u level)
	Dim the display to at most this level, until the caller disconnects or the
	daemon restarts. *Brightness* and its schedule do not change. A later call by
	any client replaces the limit, and *MaxBrightness* removes it.

*SetValue*(s name, s text), *AddToValue*(s name, d amount), *UnsetValue*(s name)
	As *ledpanelctl set*, *add* and *unset*.

*SetScaledValue*(s name, s text)
	Like *SetValue*, but a number is the one that is displayed: the result of the
	value's *field*, *scale* and *offset*.

*Watch*(), *Unwatch*()
	Steps of a scroll, blink, clock or page are signalled only while a client watches.

signal *TimerDone*(s layer)
	A timer has reached zero, whether or not it is visible.

signal *Run*(s action)
	The command of an action such as "power.3s" is due.

signal *RunWithValue*(s action, s value)
	Follows *Run* for a *changed* action. The value is empty if it is missing, or
	if it has neither a *range* nor *choices*.

## Options

A number may have any D-Bus number type. An unknown option is an error.

*layer* s, *priority* i
	The defaults are the layer *default* and priority 0. With a timeout or the
	overflow *once*, they are the layer *notice* and priority 10.

*region* s, *font* s
	As in *ledpanelctl*(1). An empty region is the whole display. *font* is for
	text, numbers, clocks and timers.

*id* s
	An identifier that distinguishes this layer from a later one with the same
	name.

*timeout-ms* u, *bound* b
	Remove the layer after this time, or when the caller disconnects from the bus.

*align* s, *overflow* s, *scroll-ms* u, *blink* b
	As in *ledpanelctl*(1). A step takes at least 10 ms.

*blink-digits* s, *blink-mask* u
	The digits that blink: a list such as 1,3-4 that counts from 1 on the left, or
	a mask for the first 32 digits, with bit 0 on the left.

*frame-ms* u
	For frames and the spinner; at least 10.

*frame-times* s
	For frames that are not equally long: the milliseconds of each, separated by
	commas. This overrides *frame-ms*.

*blink-colon* b
	For text, clocks and timers.

*decimals* u, *zero-pad* b, *scale* d, *offset* d, *unit* s
	For numbers. The default is as many decimals as the value has.

*zone* s
	For clocks: a time zone such as Asia/Tokyo.

*up* b
	For timers: count up from the given time.

## Properties

Changes are signalled, and changes within 20 ms are merged into one signal.

*Brightness* u, *Enabled* b
	These two properties are writable. *Brightness* accepts any number type.

*BrightnessLimit* u
	The level from *LimitBrightness*, or else *MaxBrightness*.

*State* s, *Problem* s
	*online* or *offline*, and a description of the cause. A panel is offline until
	its first frame has been sent.

*Text* s, *Segments* au, *Lit* as
	The text of the highest visible layer or page, the masks of the whole display,
	and the lit indicators.

*Page* s, *Pages* as
	The name of the page that *Text* belongs to (empty if there is none), and the
	names of all pages.

*HiddenPages* a{ss}
	The reason why each automatic page is not visible. Changes are not signalled.

*Values* a{ss}, *Conditions* a{sb}
	The values that are in use, and the state of each condition. A missing value is
	an empty string. When a client's value is set or expires, the signal only
	invalidates *Values*. A new reading from a file or the system is not signalled.

*ClientValues* a(sddi)
	For each value that clients can set: its name, the ends of its range (which are
	infinite if it has none), and its decimals. The decimals are -1 if the value
	need not be a number. Without the option *decimals*, they are the most that its
	*range*, *scale*, *offset* or *start* has.

*Choices* a(ss)
	The name of a value and one of its choices, for each choice in order.

*Warnings* a{ss}
	What does not work as configured, and why: *real-time*, *uinput*, or a setting such
	as *value.room*.

*Remedies* a{ss}
	The part of each warning, and of the *problem*, that suggests a fix. Changes
	are not signalled.

*Wire* a{st}
	*hz*, the clock rate in use; *rise_ns*, the rise time last measured on the data
	line; *frames*, how many were sent since the panel started; and *failed*, how
	many of those failed. Entries that cannot be measured on this chip or bus are
	omitted. Changes are not signalled.

*Lines* a{ss}
	The GPIO line that was found for *clk*, for each other role and for each part
	such as *key.play*, as _LABEL_:_OFFSET_. An encoder has two, separated by a
	space. Changes are not signalled.

*Indicators* a{ss}, *Pwms* a{su}
	The state of each indicator, and the value of each PWM output.

*Layers* a(sisssbt)
	The layers from top to bottom, each with its name, priority, kind, text, owner,
	whether it is bound, and the milliseconds left, or 0. The change signal only
	invalidates the property.

*LayerRegions* a{ss}
	The region of each layer that is in one. The change signal only invalidates the
	property.

*Regions* a(suuuu), *Fonts* as
	For each region: its name, its first digit or column and its first row, both
	counted from 0, and its *Digits* and *Rows*. *Fonts* has the built-in and the
	loaded fonts of a matrix.

*Timers* a(sstb)
	For each timer: its layer, its id, its current time in milliseconds, and
	whether it is paused. The change signal only invalidates the property.

*Name* s, *Chip* s, *Kind* s, *Digits* u, *Rows* u, *MaxBrightness* u
	*Kind* is *7-segment*, *14-segment* or *matrix*. On a matrix *Digits* counts
	the columns.

*StartTime* t
	CLOCK_MONOTONIC in microseconds when the panel was started, or when a reload
	last changed it. Properties that come from the configuration change only then.

*OnTrial* b
	Whether the panel comes from *TrySection*.

*Wired* au, *Leds* as, *Settings* a{ss}
	The bits of each mask that have an LED, the LED names that *ShowLeds* accepts,
	and the panel's configuration.

# INPUT

The time of an event is CLOCK_MONOTONIC at the scan.

signal *Key*(s name, s action, t usec)
	*press*, *long*, *repeat* or *release*. Every press is followed by a release,
	even if the panel is removed. If the daemon is killed, libledpanel generates
	the release.

signal *Switch*(s name, b on, t usec)++
signal *Turn*(s name, i detents, t usec)
	The initial position of a switch is not signalled. Changes of a condition are
	signalled with *Switch*.

*Keys* as, *Encoders* as, *Pressed* as, *Switches* a{sb}
	The inputs, and their state.

*Grab*(), *Ungrab*(), *GrabbedBy* s
	As *ledpanelctl keys --grab*. A grab survives a reload, and ends when its client
	disconnects. *Ungrab* does nothing if the caller does not hold it. The property
	describes the client, or is empty; its change signal only invalidates it.

# SIMULATOR

*SetKey*(s key, b pressed), *SetSwitch*(s name, b on)++
*Turn*(s name, i detents, u per_second), *Inject*(s fault, u amount)
	As *ledpanelctl sim*.

*Ram* ay, *PwmRegisters* ay, *DisplayOn* b, *Level* u, *Mode* u
	The model's registers. *Ram* contains the RAM of every chip, starting at the
	far end of a chain or in the order of *address*. The other properties describe
	the first chip. No property of this interface is signalled.

*ShownSegments* au, *ShownIndicators* as, *ShownLeds* as
	What the model displays.

*Violations* a{su}, *Frames* aay, *GpioCalls* t
	The number of violations of each datasheet rule, the last 512 bytes received,
	and the number of GPIO calls.

# ERRORS

Each name starts with *org.ledpanel1.Error.*, and the message names the cause.
A call that fails changes nothing, with the two exceptions below.

*InvalidArgument*, *OutOfRange*, *NotFound*, *NotSupported*
	An invalid argument, a value that is out of range, an unknown name, or a
	request that this panel does not support.

*DoesNotFit*
	The content is too long for the display. After *ShowNumber* the panel shows
	dashes, so that an old value is not mistaken for the new one.

*Offline*
	The change is kept, and is shown when the panel is online again. For an
	indicator on a GPIO line, this error means that the line is unavailable.

*PanelGone*
	A reload removed the panel while the call was pending. If the reload only
	changed the panel, the call stays pending, or fails with *DoesNotFit* if its
	layer no longer fits.

*Busy*
	Another client has grabbed the keys, or a later *TrySection* has replaced one
	that was waiting for a font.

*BadConfiguration*
	*Reload* found errors, and the message has a line for each.

*LimitExceeded*
	The limits are 1024 bytes of text, 128 bytes of clock format, 32 bytes of unit,
	256 frames, 512 LEDs per call, 1 MiB per section, 32 notifications, 256 client
	layers per panel and 64 per client, 256 pending calls per client and 4096 in
	total, 32 reloads that wait for a font, and 400 clients.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld*(8)
