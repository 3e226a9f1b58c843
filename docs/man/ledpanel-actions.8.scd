ledpanel-actions(8)

# NAME

ledpanel-actions - run the commands of a front panel's keys

# SYNOPSIS

*ledpanel-actions* [*--user*] [*--config* _FILE_] [*--dry-run*]

# DESCRIPTION

This program runs the commands of the *run* actions in *ledpaneld.conf*(5), as
root. Its unit is disabled by default. To enable it:

```
sudo systemctl enable --now ledpanel-actions
```

Each command is passed to */bin/sh -c* as written. Its output and any failure
are logged in the journal. Each action runs one command at a time, and up to 16
further runs are queued. A *changed* action queues only one, with the newest
value. The queue survives a reload, as long as the panel still has that command.

The daemon only signals which action is due, and for which value. The commands
come only from the configuration files, which are read again at each reload,
even if the daemon rejects it. A signal is accepted only from the owner of the
name *org.ledpanel1*, and only if that runs as *ledpaneld*, as root or as the
same user as this program.

A member of the group *ledpanel* can set a timer or a client's value, and can
therefore trigger the command of that value or of a condition that tests it.
Members cannot change the command itself. If such a command is due before this
program has started, it runs at startup.

As root, this program runs commands only if no other user can write or replace
any configuration file, including modules. A parent directory with the sticky
bit is accepted. After an error in the configuration, no commands are run until
a reload succeeds.

# OPTIONS

*-c*, *--config* _FILE_, *--user*
	As for *ledpaneld*(8).

*--dry-run*
	Print each command instead of running it.

# ENVIRONMENT

Each command receives *LEDPANEL_PANEL*, *LEDPANEL_INPUT* and *LEDPANEL_EVENT*.
For *action.power.3s*, the input is "power" and the event is "3s". The event for
a plain key press is "press".

The command of *action.*_VALUE_*.changed* also receives *LEDPANEL_VALUE*, if the
value has a *range* or *choices* and is not missing. It is a number as the panel
shows it, after *scale* and *offset*, or one of the choices.

# EXIT STATUS

78 if the configuration is rejected at startup.

# SEE ALSO

*ledpaneld.conf*(5), *ledpaneld*(8)
