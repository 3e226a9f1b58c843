# shellcheck shell=bash
# Cached Debian root file systems, for package builds, cross builds and the virtual machine.
# Needs root, and packages.sh.

cache=${LEDPANEL_CACHE:-/var/cache/ledpanel-roots}

# A root is named after its Debian release, and may have a suffix: trixie, trixie-cross.

# root_run ROOT COMMAND...: runs COMMAND in the root, with the source tree read-only at /src.
root_run() {
    local root=$cache/$1
    shift
    # shellcheck disable=SC2016  # expanded by the inner shell
    unshare --mount --pid --fork sh -ec '
        root=$1 source=$2
        shift 2
        mkdir -p "$root/src"
        mount --bind -o ro "$source" "$root/src"
        mount --rbind /dev "$root/dev"
        mount -t proc proc "$root/proc"
        exec chroot "$root" env -i PATH=/usr/lib/ccache:/usr/sbin:/usr/bin:/sbin:/bin \
            CCACHE_CONFIGPATH=/src/scripts/lib/ccache.conf HOME=/root LANG=C.UTF-8 \
            DEBIAN_FRONTEND=noninteractive "$@"' sh "$root" "$PWD" "$@"
}

debian_mirror() {
    # shellcheck disable=SC2016  # apt's own placeholder
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# root_prepare ROOT PACKAGE...: creates the root if need be, and installs what it lacks.
root_prepare() {
    local name=$1 suite=${1%%-*} root=$cache/$1 mirror
    shift

    if [ ! -e "$root/.complete" ]; then
        need_packages debootstrap debian-archive-keyring
        mirror=$(debian_mirror)
        rm -rf --one-file-system "$root"
        mkdir -p "$root"
        echo "Creating a Debian $suite root in $root" >&2
        unshare --mount debootstrap --variant=minbase "$suite" "$root" ${mirror:+"$mirror"} \
            >"$root.log" 2>&1 || { tail "$root.log" >&2; return 1; }
        printf '#!/bin/sh\nexit 101\n' | install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d"
        echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
        touch "$root/.complete"
    fi
    cp -L --remove-destination /etc/resolv.conf /etc/hosts "$root/etc/"
    # shellcheck disable=SC2016  # expanded in the root
    root_run "$name" bash -ec '. /src/scripts/lib/packages.sh
        for package; do [[ $package != *:* ]] || dpkg --add-architecture "${package#*:}"; done
        need_packages "$@"' bash "$@" >"$root.log" 2>&1 || { tail "$root.log" >&2; return 1; }
}

# start_cross_build DIRECTORY: for a script that users run with sudo, and that has set `root`.
# shellcheck disable=SC2154
start_cross_build() {
    if [ "$(id -u)" != 0 ]; then
        echo "This creates a Debian root file system to build in, so run it with sudo." >&2
        exit 1
    fi
    owner=(-o "${SUDO_UID:-0}" -g "${SUDO_GID:-0}")
    [ -d "$1" ] || install -d "${owner[@]}" "$1"
    echo "Getting the build tools, which are kept in $cache/$root"
}

# cross_build DIRECTORY PATTERN COMMAND...: COMMAND gets an empty directory in the root as its last
# argument, which is `work` from outside. The files there that match are copied to DIRECTORY.
cross_build() {
    work=$(mktemp -d "$cache/$root/tmp/build-XXXXXX")
    trap 'rm -rf "$work"' EXIT
    if ! root_run "$root" "${@:3}" "/tmp/${work##*/}" >"$work/log" 2>&1; then
        tail -n 30 "$work/log" >&2
        exit 1
    fi
    # shellcheck disable=SC2086  # The pattern is expanded here.
    install -m 644 "${owner[@]}" "$work"/$2 "$1"
}
