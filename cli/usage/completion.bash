# shellcheck shell=bash
# bash completion for ledpanelctl, which knows the choices itself.

_ledpanelctl() {
    local current=${COMP_WORDS[COMP_CWORD]#=} word choice words=()

    # bash makes three words of --align=left.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [ "$word" = = ] || words+=("$word")
    done
    COMPREPLY=()
    while IFS= read -r choice; do
        case $choice in
        :files)
            compopt -o filenames 2>/dev/null
            mapfile -t COMPREPLY < <(compgen -f -- "$current")
            ;;
        "$current"*) printf -v "COMPREPLY[${#COMPREPLY[@]}]" %q "$choice" ;;
        esac
    done < <(ledpanelctl --complete "${words[@]}" "$current" 2>/dev/null)
}

complete -F _ledpanelctl ledpanelctl
