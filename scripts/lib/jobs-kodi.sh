# shellcheck shell=bash disable=SC2154  # from root.sh and jobs-debian.sh
# The jobs of scripts/test for the Kodi add-on.

zips=$cache/bookworm-kodi/zips

prepare_kodi() {
    root_prepare bookworm-kodi kodi xvfb libgl1-mesa-dri dbus iproute2 libevdev2 python3-pytest \
        python3-dbus python3-gi python3-pil && rm -rf "$zips"
}

# The programs get only the libraries that CoreELEC and LibreELEC have.
zip_runs_under_qemu() {
    cp "$zips"/*-"$1".zip "$cache/bookworm-cross/tmp/addon.zip" &&
        root_run bookworm-cross /src/tests/kodi/run-under-qemu "$@" /tmp/addon.zip
}

job_kodi() {
    local arch

    prepare bookworm-cross qemu-user unzip && need "the root for Kodi" prepare_kodi || return
    for arch in x86_64 aarch64 arm; do
        check "scripts/kodi-addon $arch" scripts/kodi-addon $arch "$zips" || return
    done
    check "the aarch64 zip runs" zip_runs_under_qemu aarch64 aarch64-linux-gnu
    check "the arm zip runs" zip_runs_under_qemu arm arm-linux-gnueabihf
    check_suite "tests in Kodi" "$cache/bookworm-kodi/kodi.xml" \
        root_run bookworm-kodi /src/tests/kodi/isolate python3 -m pytest -q -x --tb=short \
        -p no:cacheprovider --junitxml=/kodi.xml kodi
}

job_box() {
    local boot shared=$x86_guests/box

    prepare bookworm-box systemd systemd-sysv udev dbus kmod busybox libevdev2 python3-pytest &&
        prepare_x86_guests || return
    rm -rf "$shared"
    mkdir "$shared"
    cp tests/vm/*.py tests/vm/box/* tests/support/fake_kodi.py "$shared"
    if [ -e "$scratch/kodi.finished" ]; then
        cp "$zips"/*-x86_64.zip "$shared"
    else
        need "the add-on" scripts/kodi-addon x86_64 "$shared" || return
    fi
    need "the box's disk" tests/vm/x86/make-disk "$cache/bookworm-box" "$shared.img" || return
    for boot in install reboot; do
        printf '[pytest]\naddopts = -x\npython_files = test_%s.py\n' $boot >"$shared/pytest.ini"
        check_suite "the TV box: $boot" "$shared/results.xml" \
            root_run trixie-cross /src/tests/vm/x86/boot /x86/kernel /x86/box.img /x86/box || break
    done
    rm -f "$shared.img"
}
