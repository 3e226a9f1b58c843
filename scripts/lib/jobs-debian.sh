# shellcheck shell=bash disable=SC2154  # from packages.sh and root.sh
# The jobs of scripts/test that run in Debian roots: 12 has libgpiod 1.6, and 13 has libgpiod 2.

suites=(bookworm trixie)

prepare() {
    if [ "$(id -u)" != 0 ]; then
        echo "This job makes Debian root file systems; run it with sudo." >&2
        tally_failure "not root"
    else
        need "the $1 root" root_prepare "$@" ccache
    fi
}

# test_in ROOT NAME [MESON OPTION...]
test_in() {
    local root=$1 directory=/tmp/$2
    # shellcheck disable=SC2016  # expanded in the root
    need "$2" root_run "$root" bash -ec 'rm -rf "$1"; cd /src; . scripts/lib/build.sh; build "$@"' \
        bash "$directory" "${@:3}" -Dwerror=true -Dtests=enabled -Dman=disabled -Dmqtt=enabled &&
        check_suite "unit tests of $2" "$cache/$root$directory/meson-logs/testlog.junit.xml" \
            root_run "$root" meson test -C "$directory" --no-rebuild --print-errorlogs
}

job_libgpiod2() {
    prepare trixie "${build_packages[@]}" "${mqtt_test_packages[@]}" && test_in trixie libgpiod2 &&
        need packages need_clang || return
    check_suite "MQTT tests on Debian 13" "$cache/trixie/tmp/libgpiod2/mqtt.xml" \
        root_run trixie env LEDPANEL_BUILD=/tmp/libgpiod2 python3 -B -m pytest -q --tb=short \
        -p no:cacheprovider -n "$((3 * $(nproc)))" --junitxml=/tmp/libgpiod2/mqtt.xml \
        /src/tests/integration/test_mqtt_{entities,recovery,setup}.py
    install -D "$cache/trixie/usr/include/gpiod.h" "$cache/libgpiod2/gpiod.h"
    check "clang-tidy with libgpiod 2" clang-tidy --quiet daemon/gpio/gpiod-v2.c -- \
        -D_GNU_SOURCE -I. -Idaemon -isystem "$cache/libgpiod2"
}

job_cross() {
    local arch libraries=(libc6-dev "${library_packages[@]}" "${mqtt_packages[@]}")

    prepare trixie-cross "${build_packages[@]}" qemu-user gcc-aarch64-linux-gnu \
        gcc-arm-linux-gnueabihf "${libraries[@]/%/:arm64}" "${libraries[@]/%/:armhf}" || return
    for arch in arm64 armhf; do
        test_in trixie-cross "$arch" --cross-file "/src/tests/cross/$arch.ini"
    done
    check "the daemon builds for ARMv6 without libatomic" build_for_armv6
}

# 32-bit Raspberry Pi OS is built for ARMv6, where a call into libatomic may take a lock.
build_for_armv6() {
    root_run trixie-cross bash -ec '
        rm -rf /tmp/armv6
        meson setup /tmp/armv6 /src --cross-file /src/tests/cross/armhf.ini -Dwerror=true \
            -Dc_args="-march=armv6+fp -marm" -Dtests=disabled -Dman=disabled
        ninja -C /tmp/armv6 daemon/ledpaneld
        arm-linux-gnueabihf-readelf -A /tmp/armv6/daemon/libcore.a.p/engine_worker.c.o | grep -w v6
        ! arm-linux-gnueabihf-nm -Au /tmp/armv6/daemon/lib{core,chips}.a | grep -E "__atomic_|__sync_"'
}

# Prints the commands of the README's code block that follows a mark such as <!-- use -->.
readme_steps() {
    sed -n "/^<!-- $1 -->\$/,/^\`\`\`\$/p" README.md | sed '1,2d;$d'
}

# Runs scripts/install as an ordinary user, and keeps its packages in /home/builder. The README's
# steps then remove it again, so that the guests start from a system without it.
install_and_remove_in() {
    # shellcheck disable=SC2016  # expanded in the root
    root_run "$1" bash -ec '
        id builder &>/dev/null || useradd builder
        echo "builder ALL=(ALL) NOPASSWD: ALL" >/etc/sudoers.d/builder
        echo "APT::Get::Assume-Yes true;" >/etc/apt/apt.conf.d/assume-yes
        rm -rf /home/builder
        mkdir -p /home/builder/ledpanel
        tar -C /src --anchored --exclude="./build*" --exclude=./.git -c . |
            tar -C /home/builder/ledpanel -x
        chown -R builder: /home/builder
        cd /home/builder/ledpanel
        export CCACHE_DIR=/var/cache/builder-ccache
        install -d -o builder "$CCACHE_DIR"
        before=$(find .. /var/tmp)
        runuser -u builder -- scripts/install
        [ ! -e /usr/bin/ledpanel-mqtt ]
        runuser -u builder -- scripts/install --mqtt --keep /home/builder
        [ "$(stat -c "%U %G %a" /etc/ledpanel/mqtt.conf)" = "root ledpanel-mqtt 640" ]
        [ "$(find .. /var/tmp ! -name "*.deb")" = "$before" ]
        id -Gn builder | grep -qw ledpanel
        python3 -c "import ledpanel.tm1637"
        runuser -u builder -- bash -ec "$1"
        ! find /etc /usr /var/lib/systemd -name "*ledpanel*" | grep . &&
            ! grep ledpanel /etc/passwd /etc/group' bash "$(readme_steps remove)"
}

job_packages() {
    local suite
    for suite in "${suites[@]}"; do
        prepare "$suite" sudo lintian &&
            check "scripts/install on $suite" install_and_remove_in "$suite" &&
            check "lintian on $suite" root_run "$suite" runuser -u builder -- sh -c \
                'lintian --fail-on error,warning /home/builder/*.deb'
    done
}

# Builds the packages of the first release in /released of a root, for the test of an upgrade.
build_released_in() {
    local commit=93e961d directory=$cache/$1/released

    ! compgen -G "$directory/*.deb" >/dev/null || return 0
    if ! git cat-file -e "$commit^{commit}"; then
        echo "This copy lacks the commit $commit, so the upgrade from it cannot be tested." \
            "Fetch the history: git fetch --unshallow" >&2
        return 1
    fi
    mkdir -p "$directory/source"
    git archive "$commit" | tar -C "$directory/source" -x || return
    root_run "$1" sh -c 'cd /released/source &&
        DEB_BUILD_OPTIONS="nocheck noautodbgsym noopt" dpkg-buildpackage -b -uc -Pnocheck'
}

# Lints the test GPIO chip with the include paths and macros of its kernel build.
tidy_kernel_module() {
    local flags root=$cache/bookworm
    mapfile -t flags < <(sed -n 1p "$root/vm/module/.gpio-chip.o.cmd" |
        grep -oE -- " -(I|include )[^ ]+" |
        sed -E "s|^ (-I\|-include) ?\./|\1/usr/src/$(cat "$root/vm/headers")/|;
                s|^ ?(-I\|-include) ?/|\1$root/|")
    clang-tidy --quiet --header-filter='^$' tests/vm/module/{boards,buses,gpio-chip,openvfd,parts,soc}.c -- -nostdinc -std=gnu11 -w \
        -D__KERNEL__ -DMODULE -DKBUILD_MODNAME='"test"' -DKBUILD_MODFILE='"test"' \
        -DCC_USING_FENTRY -Idaemon/sim/model \
        "${flags[@]}"
}

# Debian 13's QEMU emulates x86 faster than Debian 12's, so it runs in the root of the Pi's QEMU.
x86_guests=$cache/trixie-cross/x86

prepare_x86_guests() {
    prepare bookworm linux-headers-amd64 busybox-static cpio kmod &&
        prepare trixie-cross qemu-system-x86 && need packages need_packages e2fsprogs &&
        need "the test GPIO chip" root_run bookworm /src/tests/vm/x86/make-kernel /vm || return
    rm -rf "$x86_guests/kernel"
    mkdir -p "$x86_guests"
    cp -al "$cache/bookworm/vm" "$x86_guests/kernel"
}

boot() {
    local shared=$x86_guests/$1

    rm -rf "$shared"
    mkdir "$shared"
    cp tests/vm/*.py tests/vm/x86/*.py tests/vm/x86/old-kernel.c "$shared"
    readme_steps remove >"$shared/remove.sh"
    readme_steps use >"$shared/use.sh"
    tests/vm/x86/make-disk "$cache/$1" "$shared.img" &&
        root_run trixie-cross /src/tests/vm/x86/boot /x86/kernel "/x86/$1.img" "/x86/$1"
}

job_vm() {
    local suite guest=(systemd systemd-sysv udev dbus acl kmod gpiod iproute2 tzdata
        polkitd locales strace libfreetype6 fonts-misaki mosquitto mosquitto-clients openssl
        python3-pytest python3-evdev python3-dbus python3-gi)
    local -A pids

    [ -e "$scratch/packages.finished" ] || job_packages
    prepare bookworm "${guest[@]}" && prepare trixie "${guest[@]}" dbus-broker &&
        need packages need_clang && prepare_x86_guests || return
    check "clang-tidy on the test GPIO chip" tidy_kernel_module
    for suite in "${suites[@]}"; do
        need "a German locale" root_run "$suite" localedef -i de_DE -f UTF-8 de_DE.UTF-8
        check "the first release builds on $suite" build_released_in "$suite"
    done

    # A guest mostly uses one core, so both run at once.
    for suite in "${suites[@]}"; do
        boot "$suite" >"$cache/$suite-vm.log" 2>&1 &
        pids[$suite]=$!
    done
    for suite in "${suites[@]}"; do
        wait "${pids[$suite]}"
        tally_suite "the $suite virtual machine" "$x86_guests/$suite/results.xml" $?
        cat "$cache/$suite-vm.log"
        rm -f "$x86_guests/$suite.img"
    done
}

job_pi() {
    local name directory=$cache/trixie-cross/pi

    prepare trixie-cross qemu-system-arm mmdebstrap e2fsprogs device-tree-compiler kmod cpio \
        xz-utils python3 systemd gcc-aarch64-linux-gnu make libc6:arm64 || return
    rm -rf "$directory/tests"
    mkdir -p "$directory/tests"
    cp tests/vm/*.py tests/vm/pi/*.py "$directory/tests"
    readme_steps use >"$directory/tests/use.sh"
    sed 's|@data@|/run|' integrations/kodi/bin/ledpanel-allow >"$directory/tests/addon-allow"
    check "scripts/cross-build" scripts/cross-build arm64 trixie "$directory/tests" &&
        need "the Raspberry Pi's card" root_run trixie-cross /src/tests/vm/pi/make-card /pi || return
    for name in pi box reboot; do
        check_suite "the Raspberry Pi: $name" "$directory/results.xml" \
            root_run trixie-cross /src/tests/vm/pi/boot /pi "$name"
    done
}
