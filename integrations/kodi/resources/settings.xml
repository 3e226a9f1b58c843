<?xml version="1.0" encoding="UTF-8"?>
<!-- A setting that depends on ledpanel.box is hidden where the add-on is only a client. -->
<settings version="1">
  <section id="service.ledpanel">
    <category id="display" label="30000">
      <group id="1">
        <setting id="display_on" type="boolean" label="30001" help="30002">
          <level>0</level>
          <default>true</default>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="brightness" type="integer" label="30003" help="30004">
          <level>0</level>
          <default>100</default>
          <constraints><minimum>0</minimum><step>10</step><maximum>100</maximum></constraints>
          <dependencies>
            <dependency type="enable" setting="display_on">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="slider" format="percentage"/>
        </setting>
        <setting id="night" type="boolean" label="30005">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="enable" setting="display_on">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="night_start" type="time" label="30006">
          <level>0</level>
          <default>22:00</default>
          <dependencies>
            <dependency type="enable" setting="night">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="button" format="time"><heading>30006</heading></control>
        </setting>
        <setting id="night_end" type="time" label="30007">
          <level>0</level>
          <default>07:00</default>
          <dependencies>
            <dependency type="enable" setting="night">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="button" format="time"><heading>30007</heading></control>
        </setting>
        <setting id="night_brightness" type="integer" label="30008" help="30004">
          <level>0</level>
          <default>0</default>
          <constraints><minimum>0</minimum><step>10</step><maximum>100</maximum></constraints>
          <dependencies>
            <dependency type="enable" setting="night">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="slider" format="percentage"/>
        </setting>
        <setting id="boot_text" type="string" label="30009" help="30010">
          <level>0</level>
          <default>boot</default>
          <constraints><allowempty>true</allowempty></constraints>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="edit" format="string"><heading>30009</heading></control>
        </setting>
        <setting id="shutdown_text" type="string" label="30011" help="30012">
          <level>0</level>
          <default/>
          <constraints><allowempty>true</allowempty></constraints>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="edit" format="string"><heading>30011</heading></control>
        </setting>
      </group>
    </category>
    <category id="clock" label="30013">
      <group id="1">
        <setting id="twelve_hours" type="boolean" label="30014">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="steady_colon" type="boolean" label="30015" help="30016">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="date" type="boolean" label="30017" help="30018">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="month_first" type="boolean" label="30019">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="enable" setting="date">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="temperature" type="boolean" label="30020" help="30021">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="fahrenheit" type="boolean" label="30022">
          <level>0</level>
          <default>false</default>
          <dependencies>
            <dependency type="enable" setting="temperature">true</dependency>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="toggle"/>
        </setting>
        <setting id="page_interval" type="integer" label="30024" help="30025">
          <level>0</level>
          <default>30</default>
          <constraints><minimum>5</minimum><step>5</step><maximum>300</maximum></constraints>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="slider" format="integer"><formatlabel>30023</formatlabel></control>
        </setting>
        <setting id="page_duration" type="integer" label="30026" help="30027">
          <level>0</level>
          <default>3</default>
          <constraints><minimum>1</minimum><step>1</step><maximum>15</maximum></constraints>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="slider" format="integer"><formatlabel>30023</formatlabel></control>
        </setting>
      </group>
    </category>
    <category id="playback" label="30028">
      <group id="1">
        <setting id="playback_time" type="string" label="30033" help="30034">
          <level>0</level>
          <default>elapsed</default>
          <constraints>
            <options>
              <option label="30029">off</option>
              <option label="30030">elapsed</option>
              <option label="30031">remaining</option>
              <option label="30032">total</option>
            </options>
          </constraints>
          <control type="list" format="string"/>
        </setting>
        <setting id="time_always" type="boolean" label="30035" help="30036">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="title" type="boolean" label="30037" help="30038">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="volume" type="boolean" label="30039">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="dim" type="boolean" label="30040" help="30041">
          <level>0</level>
          <default>false</default>
          <control type="toggle"/>
        </setting>
        <setting id="dim_brightness" type="integer" label="30042" help="30004">
          <level>0</level>
          <default>0</default>
          <constraints><minimum>0</minimum><step>10</step><maximum>100</maximum></constraints>
          <dependencies>
            <dependency type="enable" setting="dim">true</dependency>
          </dependencies>
          <control type="slider" format="percentage"/>
        </setting>
      </group>
    </category>
    <category id="icons" label="30043">
      <group id="1">
        <setting id="icon_play" type="boolean" label="30044">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_power" type="boolean" label="30045" help="30046">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_hdmi" type="boolean" label="30047" help="30048">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_cvbs" type="boolean" label="30049" help="30050">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_eth" type="boolean" label="30051" help="30052">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_wifi" type="boolean" label="30053" help="30052">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_usb" type="boolean" label="30054" help="30055">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_sd" type="boolean" label="30056" help="30057">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_setup" type="boolean" label="30058" help="30059">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="icon_apps" type="boolean" label="30060" help="30061">
          <level>0</level>
          <default>true</default>
          <control type="toggle"/>
        </setting>
        <setting id="activity_icon" type="string" label="30065" help="30066">
          <level>0</level>
          <default>none</default>
          <constraints>
            <options>
              <option label="30029">none</option>
              <option label="30062">alarm</option>
              <option label="30060">apps</option>
              <option label="30063">b-t</option>
              <option label="30049">cvbs</option>
              <option label="30051">eth</option>
              <option label="30047">hdmi</option>
              <option label="30045">power</option>
              <option label="30056">sd</option>
              <option label="30058">setup</option>
              <option label="30064">spdif</option>
              <option label="30054">usb</option>
              <option label="30053">wifi</option>
            </options>
          </constraints>
          <control type="list" format="string"/>
        </setting>
      </group>
    </category>
    <category id="panel" label="30067">
      <group id="1">
        <setting id="set_up" type="action" label="30068" help="30069">
          <level>0</level>
          <data>NotifyAll(service.ledpanel,set-up)</data>
          <dependencies>
            <dependency type="visible" on="property" name="InfoBool">!String.IsEmpty(Window(home).Property(ledpanel.box))</dependency>
          </dependencies>
          <control type="button" format="action"><close>true</close></control>
        </setting>
        <setting id="assign_keys" type="action" label="30070" help="30071">
          <level>0</level>
          <data>NotifyAll(service.ledpanel,assign-keys)</data>
          <control type="button" format="action"><close>true</close></control>
        </setting>
        <setting id="check" type="action" label="30072" help="30073">
          <level>0</level>
          <data>NotifyAll(service.ledpanel,check)</data>
          <control type="button" format="action"><close>true</close></control>
        </setting>
        <setting id="keys" type="string">
          <level>4</level>
          <default>{}</default>
        </setting>
      </group>
    </category>
  </section>
</settings>
