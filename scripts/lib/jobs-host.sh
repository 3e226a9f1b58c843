# shellcheck shell=bash disable=SC2154  # the lists of packages are in packages.sh
# The jobs of scripts/test that run on the machine itself.

# check_pytest DIRECTORY SUITE: these tests mostly wait, so several run on each core.
check_pytest() {
    check_suite "$2 tests in $1" "$1/$2.xml" \
        env LEDPANEL_BUILD="$1" PATH="$PATH:/usr/sbin" /usr/bin/python3 -m pytest -q --tb=short \
        -p no:cacheprovider -n "$((3 * $(nproc)))" --junitxml="$1/$2.xml" "tests/$2"
}

# build_and_test DIRECTORY [MESON OPTION...]
build_and_test() {
    need packages need_packages "${test_packages[@]}" &&
        need "$1" build "$@" -Dwerror=true -Dtests=enabled -Dmqtt=enabled || return
    check_suite "unit tests in $1" "$1/meson-logs/testlog.junit.xml" \
        meson test -C "$1" --no-rebuild --print-errorlogs
    check_pytest "$1" integration
}

job_native() {
    build_and_test build
}

job_asan() {
    UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 \
        build_and_test build-asan -Db_sanitize=address,undefined -Dman=disabled
}

job_tsan() {
    TSAN_OPTIONS=halt_on_error=1 build_and_test build-tsan -Db_sanitize=thread -Dman=disabled
}

sources() {
    find .ci cli common config daemon debian docs integrations libclient scripts systemd tests \
        -type f "$@" | sort
}

need_clang() {
    need_packages "${build_packages[@]}" "${mqtt_packages[@]}" ccache clang{,-tidy,-format} \
        device-tree-compiler &&
        need_packages "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev"
}

build_with_clang() {
    need packages need_clang &&
        CC=clang need clang build build-clang -Dwerror=true -Dfuzzers=true -Dman=disabled \
            -Dmqtt=enabled -Db_lundef=false -Db_sanitize=address,undefined
}

# The two files that need other headers are linted by the jobs that have those headers.
tidy_all() {
    sources -name '*.c' ! -name 'gpiod-v2.c' ! -path 'tests/vm/*' |
        xargs /usr/bin/python3 scripts/lib/tidy.py build-clang
}

# Before 1.7, mypy reads typed keyword arguments only on request.
run_mypy() {
    MYPYPATH=libclient/python:integrations/kodi/stubs /usr/bin/python3 -m mypy --strict \
        --cache-dir=/dev/null --enable-incomplete-feature=Unpack "$@"
}

mypy_catches_typos() {
    [ "$(run_mypy -c 'import ledpanel
ledpanel.Panel().text("a", layer="b", timeout=1)
ledpanel.Panel().text("a", timout=1)
ledpanel.Panel().number(1, decimals="2")' | grep -o '^<string>:[0-9]: error')" = \
        $'<string>:3: error\n<string>:4: error' ]
}

job_lint() {
    local c python shell
    need packages need_packages shellcheck flake8 mypy && build_with_clang || return
    mapfile -t c < <(sources -name '*.[ch]')
    mapfile -t python < <(sources -name '*.py')
    mapfile -t shell < <(sources -exec grep -qE -m1 '^(#!/bin/(ba)?sh|# shellcheck shell)' {} \; -print)

    check clang-format clang-format --dry-run --Werror "${c[@]}"
    check clang-tidy tidy_all
    check shellcheck shellcheck -x "${shell[@]}"
    check flake8 /usr/bin/python3 -m flake8 --max-line-length=100 "${python[@]}"
    check mypy run_mypy docs/examples integrations/kodi/{service.py,ledpanel_kodi} \
        libclient/python/ledpanel scripts/lib/tidy.py
    check "mypy catches a wrong option" mypy_catches_typos
}

job_fuzz() {
    local target corpus
    build_with_clang || return
    for target in config text image import; do
        corpus=build-clang/corpus-$target
        mkdir -p "$corpus"
        [ "$target" != config ] || cp config/demo.conf config/examples/*.conf "$corpus"
        [ "$target" != image ] || cp config/examples/*.gif "$corpus"
        [ "$target" != import ] || PYTHONPATH=tests \
            need seeds /usr/bin/python3 -B tests/fuzz/import-seeds.py "$corpus"
        UBSAN_OPTIONS=halt_on_error=1 check "fuzz-$target" "build-clang/tests/fuzz-$target" \
            -max_total_time="${FUZZ_SECONDS:-30}" -seed="${FUZZ_SEED:-1}" \
            -max_len=2048 -timeout=10 \
            -artifact_prefix=build-clang/ -dict="tests/fuzz/$target.dict" "$corpus"
    done
}

job_soak() {
    check "a short soak" scripts/soak 50000
    need packages need_packages "${test_packages[@]}" && need build build build || return
    KILLS=1000 PYTEST_ADDOPTS='-k killed_while_it_saves' check_pytest build integration
}

job_recipes() {
    need packages need_packages "${test_packages[@]}" git mpc mpd python3-venv python3-wheel-whl \
        dpkg-dev && need build build build || return
    check_pytest build recipes
}

job_dist() {
    need packages need_packages "${build_packages[@]}" git xz-utils && need build build build &&
        check "meson dist builds, tests and installs" meson dist -C build --allow-dirty
}
