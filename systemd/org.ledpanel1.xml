<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- org.ledpanel1(5) describes every member. -->
<node>
  <interface name="org.ledpanel1.Manager">
    <method name="Reload"/>
    <method name="TrySection">
      <arg type="s" name="section" direction="in"/>
    </method>
    <property name="Simulated" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Panels" type="as" access="read"/>
  </interface>
  <interface name="org.ledpanel1.Panel">
    <method name="ShowText">
      <arg type="s" name="text" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowNumber">
      <arg type="d" name="value" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowClock">
      <arg type="s" name="format" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowTimer">
      <arg type="t" name="milliseconds" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowSegments">
      <arg type="au" name="cells" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowLeds">
      <arg type="as" name="leds" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowBar">
      <arg type="d" name="percent" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowFrames">
      <arg type="aau" name="frames" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowSpinner">
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="ShowPage">
      <arg type="s" name="name" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="Notify">
      <arg type="s" name="text" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="NextPage"/>
    <method name="NextPageIn">
      <arg type="s" name="region" direction="in"/>
    </method>
    <method name="AddToTimer">
      <arg type="x" name="milliseconds" direction="in"/>
      <arg type="a{sv}" name="options" direction="in"/>
    </method>
    <method name="PauseTimer">
      <arg type="s" name="layer" direction="in"/>
    </method>
    <method name="ResumeTimer">
      <arg type="s" name="layer" direction="in"/>
    </method>
    <method name="ToggleTimer">
      <arg type="s" name="layer" direction="in"/>
    </method>
    <method name="SetValue">
      <arg type="s" name="name" direction="in"/>
      <arg type="s" name="text" direction="in"/>
    </method>
    <method name="SetScaledValue">
      <arg type="s" name="name" direction="in"/>
      <arg type="s" name="text" direction="in"/>
    </method>
    <method name="AddToValue">
      <arg type="s" name="name" direction="in"/>
      <arg type="d" name="amount" direction="in"/>
    </method>
    <method name="UnsetValue">
      <arg type="s" name="name" direction="in"/>
    </method>
    <method name="StepBrightness">
      <arg type="i" name="steps" direction="in"/>
    </method>
    <method name="Toggle"/>
    <method name="Clear">
      <arg type="s" name="layer" direction="in"/>
    </method>
    <method name="SetIndicator">
      <arg type="s" name="name" direction="in"/>
      <arg type="s" name="state" direction="in"/>
    </method>
    <method name="BindIndicator">
      <arg type="s" name="name" direction="in"/>
      <arg type="s" name="state" direction="in"/>
    </method>
    <method name="LimitBrightness">
      <arg type="u" name="level" direction="in"/>
    </method>
    <method name="SetPwm">
      <arg type="s" name="name" direction="in"/>
      <arg type="u" name="value" direction="in"/>
    </method>
    <method name="GetLayerState">
      <arg type="s" name="id" direction="in"/>
      <arg type="b" name="present" direction="out"/>
      <arg type="b" name="ended" direction="out"/>
    </method>
    <method name="Watch"/>
    <method name="Unwatch"/>
    <signal name="TimerDone">
      <arg type="s" name="layer"/>
    </signal>
    <signal name="Run">
      <arg type="s" name="action"/>
    </signal>
    <signal name="RunWithValue">
      <arg type="s" name="action"/>
      <arg type="s" name="value"/>
    </signal>
    <property name="Name" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="StartTime" type="t" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="OnTrial" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Chip" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Kind" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Digits" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Rows" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Wired" type="au" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Regions" type="a(suuuu)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Fonts" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Leds" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Settings" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="MaxBrightness" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Pages" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Page" type="s" access="read"/>
    <property name="HiddenPages" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Values" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="invalidates"/>
    </property>
    <property name="ClientValues" type="a(sddi)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Choices" type="a(ss)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Conditions" type="a{sb}" access="read"/>
    <property name="Warnings" type="a{ss}" access="read"/>
    <property name="Remedies" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Lines" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Wire" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="State" type="s" access="read"/>
    <property name="Problem" type="s" access="read"/>
    <property name="Text" type="s" access="read"/>
    <property name="Segments" type="au" access="read"/>
    <property name="Lit" type="as" access="read"/>
    <property name="Indicators" type="a{ss}" access="read"/>
    <property name="Pwms" type="a{su}" access="read"/>
    <property name="Layers" type="a(sisssbt)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="invalidates"/>
    </property>
    <property name="LayerRegions" type="a{ss}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="invalidates"/>
    </property>
    <property name="Timers" type="a(sstb)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="invalidates"/>
    </property>
    <property name="BrightnessLimit" type="u" access="read"/>
    <property name="Brightness" type="u" access="readwrite"/>
    <property name="Enabled" type="b" access="readwrite"/>
  </interface>
  <interface name="org.ledpanel1.Input">
    <method name="Grab"/>
    <method name="Ungrab"/>
    <signal name="Key">
      <arg type="s" name="name"/>
      <arg type="s" name="action"/>
      <arg type="t" name="usec"/>
    </signal>
    <signal name="Switch">
      <arg type="s" name="name"/>
      <arg type="b" name="on"/>
      <arg type="t" name="usec"/>
    </signal>
    <signal name="Turn">
      <arg type="s" name="name"/>
      <arg type="i" name="detents"/>
      <arg type="t" name="usec"/>
    </signal>
    <property name="Keys" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Encoders" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Pressed" type="as" access="read"/>
    <property name="Switches" type="a{sb}" access="read"/>
    <property name="GrabbedBy" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="invalidates"/>
    </property>
  </interface>
  <interface name="org.ledpanel1.Simulator">
    <method name="SetKey">
      <arg type="s" name="key" direction="in"/>
      <arg type="b" name="pressed" direction="in"/>
    </method>
    <method name="SetSwitch">
      <arg type="s" name="name" direction="in"/>
      <arg type="b" name="on" direction="in"/>
    </method>
    <method name="Turn">
      <arg type="s" name="name" direction="in"/>
      <arg type="i" name="detents" direction="in"/>
      <arg type="u" name="per_second" direction="in"/>
    </method>
    <method name="Inject">
      <arg type="s" name="fault" direction="in"/>
      <arg type="u" name="amount" direction="in"/>
    </method>
    <property name="Ram" type="ay" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="PwmRegisters" type="ay" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="DisplayOn" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Level" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Mode" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="ShownSegments" type="au" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="ShownIndicators" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="ShownLeds" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Violations" type="a{su}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Frames" type="aay" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="GpioCalls" type="t" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>
</node>
