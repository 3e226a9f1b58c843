# shellcheck shell=bash
# The Debian packages that each job needs, and a way to get the missing ones.

# shellcheck disable=SC2034  # used by the scripts that source this file
{
    library_packages=(libsystemd-dev libgpiod-dev libevdev-dev libutf8proc-dev libfdt-dev zlib1g-dev
        libfreetype-dev libgif-dev libpng-dev libcmocka-dev)
    mqtt_packages=(libmosquitto-dev libcjson-dev)
    build_packages=(gcc libc6-dev meson ninja-build 'pkgconf|pkg-config' scdoc "${library_packages[@]}")
    demo_packages=("${build_packages[@]}" dbus-daemon)
    mqtt_test_packages=("${mqtt_packages[@]}" dbus-daemon mosquitto openssl python3-pytest
        python3-pytest-xdist python3-dbus python3-gi python3-paho-mqtt python3-yaml)
    test_packages=("${build_packages[@]}" "${mqtt_test_packages[@]}" ccache g++ systemd sigrok-cli
        iproute2 locales tzdata zsh device-tree-compiler python3-luma.led-matrix
        fonts-dejavu-core fonts-misaki fonts-terminus-otb xfonts-base)
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# "a|b" is satisfied by either. On Ubuntu 22.04, installing pkgconf would remove pkg-config.
is_installed() {
    # shellcheck disable=SC2086  # each alternative is a word
    { dpkg-query -W -f '${Status}\n' ${1//|/ } 2>/dev/null || true; } | grep 'ok installed' >/dev/null
}

need_packages() {
    local package missing=()

    if ! command -v dpkg-query >/dev/null; then
        echo "Not a Debian system; assuming the equivalents of: $*" >&2
        return
    fi
    for package; do
        is_installed "$package" || missing+=("${package%|*}")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing ${missing[*]}" >&2
    {
        # Jobs that run side by side take turns, because apt fails if it is already running.
        flock 9
        # One broken third-party source must not stop an install that does not need it.
        as_root apt-get update -qq || true
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" 9<&-
    } >&2 9</var/lib/dpkg
}
