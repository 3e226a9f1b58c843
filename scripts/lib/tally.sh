# shellcheck shell=bash
# Counts what passes and what fails, over all the jobs of a run.

passed=0
failed=0
failures=()

tally_failure() {
    failed=$((failed + ${2:-1}))
    failures+=("$1")
    return 1
}

# need WHAT COMMAND...: a step that is no test, and so counts only if it fails.
need() {
    "${@:2}" || tally_failure "$1"
}

# check WHAT COMMAND...: one test. Its output shows if it fails.
check() {
    local output
    if output=$("${@:2}" 2>&1); then
        echo "ok: $1"
        passed=$((passed + 1))
    else
        printf '%s\nFAILED: %s\n' "$output" "$1"
        tally_failure "$1"
    fi
}

# check_suite WHAT JUNIT-FILE COMMAND...: as many tests as the command reports in the file.
check_suite() {
    rm -f "$2"
    "${@:3}"
    tally_suite "$1" "$2" $?
}

# tally_suite WHAT JUNIT-FILE STATUS: the same for a command that has ended.
tally_suite() {
    local what=$1 report=$2 status=$3 total=0 bad=0 skipped=0

    if [ -s "$report" ]; then
        total=$(grep -o '<testcase ' "$report" | wc -l)
        bad=$(grep -oE '<(failure|error)[ />]' "$report" | wc -l)
        skipped=$(grep -oE '<skipped[ />]' "$report" | wc -l)
    fi
    passed=$((passed + total - bad - skipped))
    if [ "$status" != 0 ] || [ "$bad" != 0 ] || [ "$total" = 0 ]; then
        tally_failure "$what" $((bad > 0 ? bad : 1))
    fi
}

tally_report() {
    [ "$failed" = 0 ] || printf 'FAILED: %s\n' "${failures[@]}"
    echo "$passed passed, $failed failed"
    [ "$failed" = 0 ]
}
