# shellcheck shell=bash

# build DIRECTORY [MESON OPTION...]: configures if need be, and compiles. Quiet unless it fails.
build() {
    local directory=$1 log again=()
    shift

    [ ! -e "$directory/build.ninja" ] || again=(--reconfigure)
    if ! log=$(
        exec 2>&1
        if [ $# -gt 0 ] || [ ${#again[@]} = 0 ]; then
            meson setup "${again[@]}" "$@" "$directory" || exit
        fi
        ninja -C "$directory"
    ); then
        echo "$log" >&2
        return 1
    fi
}

# run_on_private_bus PROGRAM [ARGUMENT...]: builds, and runs one of tests/bench with a bus to itself.
run_on_private_bus() {
    build build
    PATH=$PWD/build/daemon:$PWD/build/cli:$PATH dbus-run-session -- "build/tests/$1" "${@:2}"
}
