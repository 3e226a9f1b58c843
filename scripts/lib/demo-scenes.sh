# shellcheck shell=bash
# What the demo shows. Everything goes through ledpanelctl, as in any user's script.

set_the_scene() {
    ledpanelctl -p meter number -18250 --scale 0.001 --unit °C
    ledpanelctl -p ticker text 'HELLO. LonG LinES Go round And round' --overflow loop
    ledpanelctl -p matrix text 'ledpanel: 23°C ↑ Привет'
    ledpanelctl -p sign set outside 12
    ledpanelctl -p sign image config/examples/rain.gif --region icon
    ledpanelctl -p sign text --region news --overflow loop \
        'Zürich ☂ 12° • Kraków ☁ 9° • Málaga ☀ 24° • Київ ❄ -2° • Αθήνα ⚡ 19° •'
    ledpanelctl -p radio text 'JAZZ FM'
    ledpanelctl -p oven number 180 --unit °
    ledpanelctl -p oven indicator heat on
    ledpanelctl -p oven indicator fan blink
    ledpanelctl -p oven pwm lamp 40
}

front_keys() {
    local name action
    while read -r name action; do
        case "$name $action" in
        'up press' | 'down press')
            ledpanelctl brightness "$name" && ledpanelctl bar "$((($(ledpanelctl brightness) + 1) * 100 / 8))%" --for 1s
            ;;
        'timer press') ledpanelctl timer add 10s --for 1m ;;
        'power press') ledpanelctl toggle ;;
        esac || true
    done
}

radio_keys() {
    local name action stations=('JAZZ FM' NEWS ROCK WAVE) at=0
    while read -r name action; do
        [ "$action" = press ] || continue
        if [ "$name" = up ]; then at=$(((at + 1) % 4)); else at=$(((at + 3) % 4)); fi
        ledpanelctl -p radio text "${stations[at]}"
        ledpanelctl -p radio spinner --frame 40ms --for 500ms
    done
}

oven_keys() {
    local name action detents degrees=180
    while read -r name action detents; do
        case "$name $action" in
        'knob turn')
            degrees=$((degrees + 5 * detents))
            degrees=$((degrees < 100 ? 100 : degrees > 250 ? 250 : degrees))
            ledpanelctl -p oven number "$degrees" --unit °
            ledpanelctl -p oven number "$degrees" --unit ° --blink-digits 1-3 --for 2s
            ;;
        'start press') ledpanelctl -p oven timer 5m --for 10s ;;
        'door on') ledpanelctl -p oven text oPEn --layer door --priority 20 --blink ;;
        'door off') ledpanelctl -p oven clear door ;;
        esac
    done
}

play_live() {
    local panel
    for panel in front radio oven; do
        ledpanelctl -p "$panel" keys 2>/dev/null > >("${panel}_keys" 2>/dev/null) &
    done
    ledpanelctl watch
}

step() {
    echo "\$ ledpanelctl $*"
    ledpanelctl "$@"
}

look() {
    ledpanelctl -p "${1:-front}" watch --once
    echo
}

play_tour() {
    local panel listener

    echo 'A clock, with no program running:'
    look
    step text HOT --for 3s
    step status
    look
    step bar 60% --for 3s
    look
    step clear notice

    echo "\$ ledpanelctl keys --count 1"
    ledpanelctl keys --count 1 &
    listener=$!
    while kill -0 "$listener" 2>/dev/null; do ledpanelctl sim tap up; done
    wait "$listener"
    step timer 1s --wait
    look

    echo 'An amplifier with a knob and two buttons on GPIO lines, and no script:'
    step -p amp sim tap input
    look amp
    step -p amp sim turn knob 3 100
    sleep 0.2
    look amp

    for panel in meter ticker matrix sign radio oven; do look "$panel"; done
    echo 'The matrix has scrolled on meanwhile:'
    sleep 0.5
    look matrix

    if ledpanelctl --json list | grep -q '"violations":{"'; then
        ledpanelctl --json list >&2
        return 1
    fi
    echo 'No datasheet rule was broken.'
}
