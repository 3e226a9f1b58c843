ledpanel-actions(8)

# NAME

ledpanel-actions - run the commands of a front panel's keys

# SYNOPSIS

*ledpanel-actions* [*--user*] [*--config* _FILE_] [*--dry-run*]

# DESCRIPTION

This program carries out the *run* actions of *ledpaneld.conf*(5), as root. Its
unit is off until you turn it on:

```
sudo systemctl enable --now ledpanel-actions
```

A command goes to */bin/sh -c* as written. Its output and any failure go to the
journal. Each action runs one command at a time, and up to 16 more wait. They
go on waiting through a reload, as long as their panel still has that command.

The daemon only says which action is due. Commands come from the configuration
files alone, which are read again at each reload, even a refused one. A signal
counts only if it comes from the owner of the name *org.ledpanel1*, running as
*ledpaneld*, as root or as this program's user.

A member of the group *ledpanel* can set a timer or a client's value, and so can
cause the command of a condition that tests one. The command is still only what
root has written. A condition's command that is due before this program has
started runs once it has.

As root, it takes commands only if nobody else can write or replace any of the
files, a module included. A sticky folder above them is fine. After any mistake
in the files it runs nothing until a good reload.

# OPTIONS

*-c*, *--config* _FILE_, *--user*
	As for *ledpaneld*(8).

*--dry-run*
	Print each command, and do not run it.

# ENVIRONMENT

A command gets *LEDPANEL_PANEL*, *LEDPANEL_INPUT* and *LEDPANEL_EVENT*. For
*action.power.3s* the last two are "power" and "3s". A plain press is "press".

# EXIT STATUS

78 if the configuration is refused at start.

# SEE ALSO

*ledpaneld.conf*(5), *ledpaneld*(8)
