# shellcheck shell=bash disable=SC2154  # scripts/test sets scratch.
# Counts what passes and what fails. The counts are in a file, because jobs run in subshells.

tally_passes() {
    echo "$1 0" >>"$scratch/tally"
}

# tally_failure WHAT [COUNT]
tally_failure() {
    echo "0 ${2:-1} $1" >>"$scratch/tally"
    return 1
}

# need WHAT COMMAND...: a step that is no test, and so counts only if it fails.
need() {
    "${@:2}" || tally_failure "$1"
}

# check WHAT COMMAND...: one test. Its output shows if it fails.
check() {
    local output started=$SECONDS
    if output=$("${@:2}" 2>&1); then
        echo "ok: $1 ($((SECONDS - started)) s)"
        tally_passes 1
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

# The summary names the first few failures, because their own output may be far above it.
list_failures() {
    grep -soP '<testcase [^>]*?\bname="\K[^"]*(?="[^>]*><(failure|error)[ />])' "$1" |
        head -5 | sed 's/^/; /' | tr -d '\n'
}

# tally_suite WHAT JUNIT-FILE STATUS: the same for a command that has ended.
tally_suite() {
    local what=$1 report=$2 status=$3 total=0 bad=0 skipped=0

    if [ -s "$report" ]; then
        total=$(grep -o '<testcase ' "$report" | wc -l)
        bad=$(grep -oE '<(failure|error)[ />]' "$report" | wc -l)
        skipped=$(grep -oE '<skipped[ />]' "$report" | wc -l)
    fi
    tally_passes $((total - bad - skipped))
    if [ "$status" != 0 ] || [ "$bad" != 0 ] || [ "$total" = 0 ]; then
        tally_failure "$what$(list_failures "$report")" $((bad > 0 ? bad : 1))
    fi
}

tally_report() {
    local passes failures what passed=0 failed=0

    while read -r passes failures what; do
        passed=$((passed + passes))
        failed=$((failed + failures))
        [ "$failures" = 0 ] || echo "FAILED: $what"
    done <"$scratch/tally"
    echo "$passed passed, $failed failed"
    [ "$failed" = 0 ] && [ "$passed" -gt 0 ]
}
