#!/bin/sh
# One step of a job that is shared out. The scripts beside this one call it.
#   step.sh STEP COUNT DIR solve FILE [OPTIONS OF EACH PART]
#   step.sh STEP COUNT DIR reproduce TABLE... [OPTIONS]
# STEP is `split`, a part's number, `task` for that of a Slurm array, or `join`.
# START names a route to start from. With PROOF=1, solve writes proofs, and the last step joins and verifies them.
set -eu
step="$1" count="$2" folder="$3" command="$4"
shift 4
[ "$step" != task ] || step="$SLURM_ARRAY_TASK_ID"
haulcut="${HAULCUT:-haulcut}" part="$folder/part-$step"

# Exit statuses 3 (infeasible) and 4 (no route yet) are results, which the last step reports.
solve() {
    "$haulcut" solve "$@" || case $? in 3 | 4) ;; *) return $? ;; esac
}

case "$command $step" in
"solve split")
    [ -e "$folder/part-1.checkpoint" ] ||
        solve "$1" -q --split "$count" --parts "$folder" ${START:+--start "$START"} \
            ${PROOF:+--proof "$folder/split.proof"}
    ;;
"solve join")
    "$haulcut" merge "$1" "$folder" -o "$folder/result.json" ${PROOF:+--proof "$folder/whole.proof"}
    ;;
"solve "*)
    if [ -z "${PROOF:-}" ]; then
        solve "$@" -q --checkpoint "$part.checkpoint"
    elif [ ! -e "$part.proof" ] || [ -e "$part.original" ]; then
        # A proof needs its part in one run, so each attempt starts from a copy of the part as it was split.
        # That original is kept until an attempt finishes.
        if [ ! -e "$part.original" ]; then
            cp "$part.checkpoint" "$part.attempt"
            mv "$part.attempt" "$part.original"
        fi
        cp "$part.original" "$part.attempt"
        result="$(solve "$@" -q --json --checkpoint "$part.attempt" --proof "$part.unfinished")"
        mv "$part.attempt" "$part.checkpoint"
        mv "$part.unfinished" "$part.proof"
        if printf '%s\n' "$result" | grep -Eq '"stopped": *(null|"part")'; then
            rm "$part.original"
        fi
    fi
    ;;
"reproduce split") mkdir -p "$folder" ;;
"reproduce join")
    for word; do
        shift
        case "$word" in --again | --verify) ;; *) set -- "$@" "$word" ;; esac
    done
    "$haulcut" reproduce "$@" -o "$folder" --gather
    ;;
"reproduce "*) "$haulcut" reproduce "$@" -o "$folder" --shard "$step/$count" ;;
*)
    echo "expected solve or reproduce after COUNT and DIR, not $command" >&2
    exit 2
    ;;
esac
