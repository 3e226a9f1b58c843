org.ledpanel1(5)

# NAME

org.ledpanel1 - the D-Bus interfaces of ledpaneld

# DESCRIPTION

*ledpaneld*(8) owns the name *org.ledpanel1* on the system bus. The same members
are in /usr/share/dbus-1/interfaces/org.ledpanel1.xml, and C programs reach them
through <ledpanel.h>. *ledpanelctl*(1) says how content is drawn.

```
busctl call org.ledpanel1 /org/ledpanel1/panel/front \\
    org.ledpanel1.Panel ShowText 'sa{sv}' HOT 1 timeout-ms u 3000
```

/org/ledpanel1
	Has *Manager* and the standard *ObjectManager*.

/org/ledpanel1/panel/_NAME_
	Has *Panel* and *Input*, and under *--simulate* also *Simulator*. A *-* in
	the name is written \_. The path /org/ledpanel1/panel/\_default takes calls for
	the first panel, whose signals still come from its own path.

/org/freedesktop/LogControl1
	See *org.freedesktop.LogControl1*(5). Only root may set the target, or a level
	that hides more than *info* does.

A call is answered once its result is on the wire. Calls that come faster than
that merge, and the newest shows.

# MANAGER

*Reload*()
	Read the configuration again. A changed panel is removed and added. The answer
	comes once each panel's first frame is out or has had 3 s, so that *State* is then
	known. It comes at once if it is an error, or if the limit on unanswered calls or
	on clients is reached. A changed panel first finishes the frame on its old wire.

*TrySection*(s section)
	Reload with one more section, in place of any panel of the same name, until the
	caller leaves the bus or sends an empty one. The displaced panel then returns with
	all its layers. If the files have a mistake by then, the trial still ends, and the
	empty section is answered with that mistake. Any other answer waits as that of
	*Reload* does. Only root may call this.

*Version* s, *Panels* as, *Simulated* b
	The panels' names, the default one first, and whether they are models.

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
	switch the chip's mode while its layer shows, except on AIP1721.

*AddToTimer*(x milliseconds, a{sv} options)++
*PauseTimer*(s layer), *ResumeTimer*(s layer), *ToggleTimer*(s layer)
	Change a timer. Where the layer has none, *AddToTimer* starts one with its
	options. An empty layer means *default*. A timer goes up to 10000 hours.

*ShowPage*(s name, a{sv} options), *NextPage*()
	As *ledpanelctl page*.

*GetLayerState*(s id) → (b present, b ended)
	Whether the layer with this *id* is still there, and whether it has run to its
	end. A panel remembers the last 64 that have ended.

*StepBrightness*(i steps), *Toggle*()
	A step past either end is no error.

*Clear*(s layer)
	Empty means *default*, and \* means every layer.

*SetIndicator*(s name, s state), *SetPwm*(s name, u value)
	The name may be a pattern. The state is *on*, *off*, *blink*, *auto* or *toggle*.
	The value is 0 to 63.

*SetValue*(s name, s text), *AddToValue*(s name, d amount), *UnsetValue*(s name)
	As *ledpanelctl set*, *add* and *unset*.

*Watch*(), *Unwatch*()
	Steps of a scroll, blink, clock or page are signalled only while a client watches.

signal *TimerDone*(s layer)
	A timer has reached zero, in view or not.

signal *Run*(s action)
	The command of an action such as "power.3s" is due.

## Options

A number may have any D-Bus number type. An unknown option is an error.

*layer* s, *priority* i
	The defaults are *default* and 0, or with a timeout or the overflow *once*,
	*notice* and 10.

*id* s
	A name that tells this layer from a later one of the same name.

*timeout-ms* u, *bound* b
	The layer goes after this time, or when the caller leaves the bus.

*align* s, *overflow* s, *scroll-ms* u, *blink* b
	As in *ledpanelctl*(1). A step takes at least 10 ms.

*blink-digits* s, *blink-mask* u
	The digits that blink: a list such as 1,3-4 that counts from 1 on the left, or
	for the first 32 a mask with bit 0 on the left.

*frame-ms* u
	For frames and the spinner; at least 10.

*blink-colon* b
	For text, clocks and timers.

*decimals* u, *zero-pad* b, *scale* d, *offset* d, *unit* s
	For numbers. The default is as many decimals as the value has.

*zone* s
	For clocks: a time zone such as Asia/Tokyo.

*up* b
	For timers: count up from the given time.

## Properties

Changes are signalled, merged within 20 ms.

*Brightness* u, *Enabled* b
	These two can be written, *Brightness* as a number of any type.

*State* s, *Problem* s
	*online* or *offline*, and why in plain words. A panel is offline until its first
	frame is on the wire.

*Text* s, *Segments* au, *Lit* as
	What shows now: as text, as masks, and the indicators that shine.

*Page* s, *Pages* as
	The page in view or nothing, and all of them.

*HiddenPages* a{ss}
	Why each page that would show by itself is not showing. Changes are not signalled.

*Values* a{ss}, *Conditions* a{sb}
	The values in use, of which a missing one is empty, and the conditions. A new text
	from a client is signalled without the values, and a new reading is not signalled.

*Warnings* a{ss}
	What does not work as configured, and why: *real-time*, *uinput*, or a setting such
	as *value.room*.

*Remedies* a{ss}
	The part of each warning, and of the *problem*, that says what to do. Changes are
	not signalled.

*Wire* a{st}
	*hz*, the clock rate in use; *rise_ns*, the rise time last measured on the data
	line; *frames*, how many were sent since the panel started; and *failed*, how
	many of those went wrong. What the chip or the bus cannot tell is left out.
	Changes are not signalled.

*Lines* a{ss}
	Where *clk* and the other lines were found, as _LABEL_:_OFFSET_. Changes are not
	signalled.

*Indicators* a{ss}, *Pwms* a{su}
	What was set for each name.

*Layers* a(sisssbt)
	From the top: name, priority, kind, text, owner, whether it is bound, and the
	milliseconds left, or 0. A change is signalled without the value.

*Timers* a(sstb)
	For each timer: its layer, its id, the milliseconds on it, and whether it is
	paused. A change is signalled without the value.

*Name* s, *Chip* s, *Kind* s, *Digits* u, *Rows* u, *MaxBrightness* u
	*Kind* is *7-segment*, *14-segment* or *matrix*. On a matrix *Digits* counts
	the columns.

*Wired* au, *Leds* as, *Settings* a{ss}
	The bits of each mask that have an LED, all that *ShowLeds* accepts, and the
	panel's configuration.

# INPUT

The time of an event is CLOCK_MONOTONIC at the scan.

signal *Key*(s name, s action, t usec)
	*press*, *long*, *repeat* or *release*. Every press gets its release, even if
	the panel goes. If the daemon is killed, libledpanel supplies it.

signal *Switch*(s name, b on, t usec)++
signal *Turn*(s name, i detents, t usec)
	Where a switch stands at start is no event. A condition's changes come as *Switch*.

*Keys* as, *Encoders* as, *Pressed* as, *Switches* a{sb}
	The inputs, and their state.

# SIMULATOR

*SetKey*(s key, b pressed), *SetSwitch*(s name, b on)++
*Turn*(s name, i detents, u per_second), *Inject*(s fault, u amount)
	As *ledpanelctl sim*.

*Ram* ay, *PwmRegisters* ay, *DisplayOn* b, *Level* u, *Mode* u
	The model's registers. *Ram* has each chip's in turn, as *sim* counts them, and the others
	are the first chip's. No property of this interface is signalled.

*ShownSegments* au, *ShownIndicators* as, *ShownLeds* as
	What the model lights.

*Violations* a{su}, *Frames* aay, *GpioCalls* t
	The datasheet rules broken and how often, the last 512 bytes received, and
	the number of GPIO calls.

# ERRORS

Each name starts with *org.ledpanel1.Error.*, and the message names the cause.
A call that fails changes nothing, with the two exceptions below.

*InvalidArgument*, *OutOfRange*, *NotFound*, *NotSupported*
	A bad argument, a bad value, an unknown name, or something that this panel
	cannot do.

*DoesNotFit*
	Too long for the display. After *ShowNumber* the panel shows dashes, so that
	an old value cannot pass for the new one.

*Offline*
	The change is kept, and shows when the panel is back.

*PanelGone*
	A reload removed the panel while the call waited for the wire. If the reload
	only changed the panel, the call goes on waiting, or fails with *DoesNotFit*
	if its layer no longer fits.

*BadConfiguration*
	*Reload* found mistakes, and the message has a line for each.

*LimitExceeded*
	The limits are 1024 bytes of text, 128 bytes of clock format, 32 bytes of unit,
	256 frames, 512 LEDs a call, 1 MiB of section, 256 layers of clients a panel and 64 a client,
	256 unanswered calls a client and 4096 in all, and 400 clients.

# SEE ALSO

*ledpanelctl*(1), *ledpaneld*(8)
