#compdef ledpanelctl
# zsh completion for ledpanelctl, which knows the choices itself.

local -a before choices
before=("${(@Q)words[2,CURRENT-1]}")
compset -P '--[a-z-]##=' && before+=("${IPREFIX%=}")
choices=(${(f)"$(ledpanelctl --complete "${before[@]}" "$PREFIX" 2>/dev/null)"})

[[ $choices[1] != :files ]] || _files
compadd -- ${choices:#:files}
