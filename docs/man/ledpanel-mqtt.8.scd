ledpanel-mqtt(8)

# NAME

ledpanel-mqtt - connect front panels to MQTT and Home Assistant

# SYNOPSIS

*ledpanel-mqtt* [*--user*] [*--config* _FILE_] [*--check*]

# DESCRIPTION

This program is a bridge between *ledpaneld*(8) and an MQTT broker. It publishes
the state and the keys of every panel, applies commands, and describes each panel
to Home Assistant. /usr/share/doc/ledpanel-mqtt/mqtt.md lists the topics, and has
examples.

Its unit is disabled by default. Set the broker in /etc/ledpanel/mqtt.conf, and
then run:

```
sudo ledpanel-mqtt --check
sudo systemctl enable --now ledpanel-mqtt
```

After editing the file, restart the unit. After a reload of *ledpaneld*,
nothing needs to be done.

# OPTIONS

*-c*, *--config* _FILE_
	Read _FILE_ instead of /etc/ledpanel/mqtt.conf.

*--check*
	Test the file, the connection and the login, print the result of each, and
	exit. This publishes nothing, and does not disturb a running service. If root
	checks the default file, it is read as the service's user, *ledpanel-mqtt*.

*--user*
	Use *ledpaneld* on the session bus.

# CONFIGURATION

Each line has the form _NAME_ = _VALUE_. A *#* at the start of a word begins a
comment. Put a value in quotes if one of its words starts with *#* or a quote.

*broker* = [*mqtt://*|*mqtts://*]_HOST_[*:*_PORT_]
	This setting is required. *mqtts://* uses TLS, and verifies the certificate and
	the host name. The port defaults to 1883, or to 8883 with TLS. An IPv6 address
	goes in square brackets. Client certificates and WebSockets are not supported.

*username* = _NAME_

*password* = _PASSWORD_
	A file with a password is rejected if other users can read or write it. The
	default file belongs to root and the group *ledpanel-mqtt*, and has mode 640.
	Without TLS, the password crosses the network unencrypted.

*ca-file* = _PATH_
	The absolute path of the broker's CA certificate, in PEM format. By
	default, the system's certificates are trusted. The service cannot see /home,
	/root or /tmp.

*node* = _NAME_
	The name of this machine in topics and in Home Assistant: up to 64 letters,
	digits, *\_* and *-*. The default is the host name up to its first dot. It must
	be unique on the broker, or two bridges will keep disconnecting each other.

*prefix* = _PREFIX_
	The topics start with _PREFIX_/_NODE_/. The default is *ledpanel*. Do not use
	that part of the broker for anything else, because the bridge deletes retained
	messages there that look like those of a removed panel.

*discovery-prefix* = _TOPIC_|*off*
	Where Home Assistant looks for devices. The default is *homeassistant*.

*keepalive* = _TIME_
	From 5s to 1h, and 30s by default. A broker that stops responding is detected
	within twice this time.

# EXIT STATUS

78 if the file is rejected. With *--check*, 1 if the connection or the login
fails. The service itself keeps trying, at intervals of up to 8 s.

# SEE ALSO

*ledpaneld*(8), *ledpaneld.conf*(5), *ledpanelctl*(1)
