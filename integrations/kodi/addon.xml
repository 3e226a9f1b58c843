<?xml version="1.0" encoding="UTF-8"?>
<addon id="service.ledpanel" name="LED panel" version="@version@" provider-name="ledpanel">
  <requires>
    <import addon="xbmc.python" version="3.0.0"/>
  </requires>
  <!-- CoreELEC and LibreELEC start an add-on's unit only if this is its first extension. -->
  <extension point="xbmc.service" library="service.py"/>
  <extension point="xbmc.addon.metadata">
    <summary lang="en_GB">The clock, playback time and icons on a TV box's front panel</summary>
    <description lang="en_GB">Shows the time, the date, the temperature, the playback time, titles and the volume on the LED display of a TV box, lights its icons, and lets its keys control Kodi. It needs no kernel module.</description>
    <platform>linux</platform>
    <license>MIT</license>
    <assets>
      <icon>resources/icon.png</icon>
    </assets>
  </extension>
</addon>
