# shellcheck shell=bash
# What the demo shows. Everything goes through ledpanelctl, as in any user's script.

ctl() {
    ledpanelctl --user "$@"
}

set_the_scene() {
    ctl -p meter number -273.15
    ctl -p ticker text 'HELLO. LonG LinES ScroLL, And PAUSE At EAch End'
    ctl -p matrix text 'ledpanel: 23°C and sunny'
    ctl -p radio text 'JAZZ FM'
    ctl -p oven text '180°'
    ctl -p oven indicator heat on
    ctl -p oven indicator fan blink
    ctl -p oven pwm lamp 40
}

front_keys() {
    local name action level
    while read -r name action; do
        case "$name $action" in
        'up press' | 'down press')
            level=$(ctl brightness)
            if [ "$name" = up ]; then level=$((level + 1)); else level=$((level - 1)); fi
            ctl brightness "$level" && ctl text "br $level" --for 1s
            ;;
        'timer press') ctl timer 10s --for 12s ;;
        'power press') if ctl --json status | grep -q '"enabled":true'; then ctl off; else ctl on; fi ;;
        esac || true
    done
}

radio_keys() {
    local name action stations=('JAZZ FM' NEWS ROCK WAVE) at=0
    while read -r name action; do
        [ "$action" = press ] || continue
        if [ "$name" = up ]; then at=$(((at + 1) % 4)); else at=$(((at + 3) % 4)); fi
        ctl -p radio text "${stations[at]}"
    done
}

oven_keys() {
    local name action detents degrees=180
    while read -r name action detents; do
        case "$name $action" in
        'knob turn')
            degrees=$((degrees + 5 * detents))
            degrees=$((degrees < 100 ? 100 : degrees > 250 ? 250 : degrees))
            ctl -p oven text "$degrees°"
            ;;
        'start press') ctl -p oven timer 5m --for 10s ;;
        'door on') ctl -p oven text oPEn --layer door --priority 20 --blink ;;
        'door off') ctl -p oven clear door ;;
        esac
    done
}

play_live() {
    local panel
    for panel in front radio oven; do
        ledpanelctl --user -p "$panel" keys 2>/dev/null > >("${panel}_keys" 2>/dev/null) &
    done
    ctl watch
}

step() {
    echo "\$ ledpanelctl $*"
    ctl "$@"
}

look() {
    ctl -p "${1:-front}" watch --once
    echo
}

play_tour() {
    local panel listener

    echo 'A clock, with no program running:'
    look
    step text HOT --for 3s
    step status
    look
    step clear notice

    echo "\$ ledpanelctl keys --count 1"
    ctl keys --count 1 &
    listener=$!
    while kill -0 "$listener" 2>/dev/null; do ctl sim tap up; done
    wait "$listener"
    step timer 1s --wait
    look

    for panel in meter ticker matrix radio oven; do look "$panel"; done
    echo 'The matrix has scrolled on meanwhile:'
    sleep 0.5
    look matrix

    if ctl --json list | grep -q '"violations":{"'; then
        ctl --json list >&2
        return 1
    fi
    echo 'No datasheet rule was broken.'
}
