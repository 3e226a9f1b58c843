#!/bin/sh
# Any key starts the timer, and any key ends its alarm.
# Usage: egg-timer.sh DURATION [ledpanelctl options]
set -eu

duration=${1:?give a duration, such as 5m}
shift
trap 'ledpanelctl "$@" clear egg' EXIT
trap 'exit 1' INT TERM

ledpanelctl "$@" text EGG --layer egg
ledpanelctl "$@" keys --count 1 >/dev/null
ledpanelctl "$@" timer "$duration" --layer egg --wait
ledpanelctl "$@" text donE --layer egg --blink
ledpanelctl "$@" keys --count 1 >/dev/null
