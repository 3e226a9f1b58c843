# shellcheck shell=bash
# bash completion for ledpanelctl

# Prints the names in one field of the panel's status, such as "keys".
_ledpanelctl_names() {
    ledpanelctl "${connection[@]}" --json status 2>/dev/null |
        grep -oE "\"$1\":(\[[^]]*\]|\{[^}]*\})" | sed -E 's/^"[a-z]+"://; s/:[^,]*//g' |
        grep -oE '[A-Za-z0-9/-]+'
}

_ledpanelctl_choices() {
    local show='--layer --priority --for --bound --blink --align --overflow --scroll'

    case $previous in
    -p | --panel) ledpanelctl "${connection[@]}" list 2>/dev/null | cut -d' ' -f1; return ;;
    --align) echo left center right; return ;;
    --overflow) echo scroll clip error; return ;;
    --layer | --priority | --for | --scroll | --decimals | --count) return ;;
    esac

    if [[ $current == -* ]]; then
        echo --user --panel --json --help --version
        case ${words[0]} in
        text | clock) echo "$show" --blink-colon ;;
        timer) echo "$show" --blink-colon --up --wait ;;
        number) echo "$show" --decimals --zero-pad ;;
        raw | leds) echo "$show" ;;
        keys) echo --count ;;
        watch) echo --once ;;
        esac
        return
    fi

    case ${words[*]} in
    '') echo status list text number clock timer raw leds clear on off brightness indicator pwm \
        keys watch sim identify import-openvfd reload ;;
    indicator) _ledpanelctl_names indicators ;;
    pwm) _ledpanelctl_names pwms ;;
    sim) echo press release tap switch turn power-cycle unplug plug stuck-low stuck-high busy \
        vanish mend flip-write flip-read noise stall rise slow-chip suspend ;;
    'sim press' | 'sim release' | 'sim tap') _ledpanelctl_names keys ;;
    'sim switch') _ledpanelctl_names switches ;;
    'sim turn') _ledpanelctl_names encoders ;;
    'sim switch '*) echo on off ;;
    'indicator '*) echo on off blink auto ;;
    esac
}

_ledpanelctl() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local i words=() connection=()

    for ((i = 1; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        --user) connection+=(--user) ;;
        -p | --panel) connection+=(--panel "${COMP_WORDS[++i]}") ;;
        --layer | --priority | --for | --align | --overflow | --scroll | --decimals | --count) ((i++)) ;;
        -*) ;;
        *) words+=("${COMP_WORDS[i]}") ;;
        esac
    done

    if [[ ${words[*]} == import-openvfd && $current != -* ]]; then
        compopt -o default 2>/dev/null
    else
        mapfile -t COMPREPLY < <(compgen -W "$(_ledpanelctl_choices)" -- "$current")
    fi
}

complete -F _ledpanelctl ledpanelctl
