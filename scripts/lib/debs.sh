# shellcheck shell=bash
# Building ledpanel's Debian packages, and telling whether some suit this machine.

# The system's name as it goes into a package's version, such as debian.trixie.
system_name() (
    # shellcheck disable=SC1090  # the system's own file
    . "${OS_RELEASE:-/etc/os-release}"
    tr -cd 'a-z0-9.' <<<"${ID:-linux}.${VERSION_CODENAME:-${VERSION_ID:-unknown}}"
)

# debs_copy_source SOURCE COPY: a build writes into its directory and the one above, so it gets a copy.
debs_copy_source() {
    mkdir -p "$2"
    tar -C "$1" --anchored --exclude='./build*' --exclude=./.git -c . |
        tar -C "$2" -x --no-same-owner --no-same-permissions
    sed -i "1s/)/+$(system_name))/" "$2/debian/changelog"
}

# debs_build COPY PROFILES [OPTION...]: leaves the packages beside COPY.
debs_build() (
    cd "$1" || exit
    DEB_BUILD_OPTIONS="nocheck noautodbgsym" PYTHONUNBUFFERED=1 \
        dpkg-buildpackage --build=binary --no-sign --build-profiles="$2" "${@:3}"
)

# debs_objection ARCHITECTURE VERSION: prints why such a package cannot run here, if it cannot.
debs_objection() {
    local own_arch own built_on=${2#*+}
    own_arch=$(dpkg --print-architecture)
    own=$(system_name)

    if [ "$1" != "$own_arch" ]; then
        echo "is for $1, and this system is $own_arch"
    elif [[ $2 != *+* ]]; then
        return # Packages before 0.3 do not name their system, so only apt can judge them.
    elif [ "${built_on#*.}" != "${own#*.}" ]; then
        echo "is for the release ${built_on#*.}, and this system is ${own#*.}"
    elif [ "$(uname -m)" = armv6l ] && [ "$built_on" != "$own" ]; then
        echo "needs an ARMv7 processor, and this board has an ARMv6"
    fi
}

# debs_choose DIR [EXTRA PACKAGE]: prints the files of the newest set there that suits this machine.
debs_choose() {
    local file arch version objection objections=() newest='' name

    for file in "$1"/ledpanel_*.deb; do
        [ -e "$file" ] || continue
        if ! arch=$(dpkg-deb -f "$file" Architecture 2>/dev/null); then
            objections+=("${file##*/} is damaged.")
            continue
        fi
        version=$(dpkg-deb -f "$file" Version)
        objection=$(debs_objection "$arch" "$version")
        if [ "$objection" ]; then
            objections+=("${file##*/} $objection.")
        elif dpkg --compare-versions "$version" gt "$newest"; then
            newest=$version
        fi
    done
    if [ -z "$newest" ]; then
        printf '%s\n' "${objections[@]:-$1 has no packages.}" \
            "docs/systems.md says how to build packages for this machine." >&2
        return 1
    fi

    arch=$(dpkg --print-architecture)
    for name in ledpanel libledpanel1 libledpanel-dev python3-ledpanel "${@:2}"; do
        file=$1/${name}_${newest}_$arch.deb
        [ "$name" != python3-ledpanel ] || file=$1/${name}_${newest}_all.deb
        if [ -e "$file" ]; then
            echo "$file"
        elif [ "$name" != libledpanel-dev ] || is_installed "$name"; then
            echo "$file is missing." >&2
            return 1
        fi
    done
}
