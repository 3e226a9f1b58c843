# shellcheck shell=bash disable=SC2154  # scripts/test sets these variables.
# Runs jobs side by side, and prints the output of each job in one piece.

run_job() {
    local started=$SECONDS

    echo "== $1"
    # The subshell keeps a job that exits, as on an unset variable, from ending its lane.
    ("job_$1"; touch "$scratch/$1.finished")
    echo "== $1 took $((SECONDS - started)) s"
}

run_lane() {
    local job

    for job; do
        flock "$scratch" echo "-- $job has started"
        (
            # The Raspberry Pi guest gets priority, because it runs against real-time deadlines.
            [ "$job" = pi ] || renice -n 10 -p "$BASHPID" >/dev/null
            run_job "$job"
        ) >"$scratch/$job.log" 2>&1
        flock "$scratch" cat "$scratch/$job.log"
    done
}

# jobs_in_lane LANE JOB...: prints those of the jobs that are in the lane, in the lane's order.
jobs_in_lane() {
    local job

    for job in $1; do
        [[ " ${*:2} " != *" $job "* ]] || echo "$job"
    done
}

# run_jobs JOB...: runs one lane for each core. A single lane prints its output as it goes.
run_jobs() {
    local lane job chosen=()

    for lane in "${lanes[@]}"; do
        lane=$(jobs_in_lane "$lane" "$@")
        [ -z "$lane" ] || chosen+=("$lane")
    done

    if [ ${#chosen[@]} = 1 ]; then
        for job in ${chosen[0]}; do run_job "$job"; done
    else
        for lane in "${chosen[@]}"; do
            while [ "$(jobs -pr | wc -l)" -ge "${LEDPANEL_LANES:-$(nproc)}" ]; do wait -n; done
            # shellcheck disable=SC2086  # Each job is a word.
            run_lane $lane &
        done
        wait
    fi
    for job in $(jobs_in_lane "$last_jobs" "$@"); do run_job "$job"; done

    for job; do
        [ -e "$scratch/$job.finished" ] || tally_failure "the job $job did not finish"
    done
}

stop_process_tree() {
    local child children

    children=$(cat "/proc/$1"/task/*/children 2>/dev/null)
    kill "$1" 2>/dev/null
    for child in $children; do stop_process_tree "$child"; done
}

# Background jobs of a script ignore Ctrl-C, so they would otherwise outlive it.
stop_lanes() {
    local lane

    for lane in $(jobs -pr); do stop_process_tree "$lane"; done
}
