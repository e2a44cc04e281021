#!/bin/sh
# Shares a job out with GNU parallel. Run it again to finish what is missing.
#   parallel.sh COUNT DIR solve FILE [OPTIONS OF EACH PART]
#   parallel.sh COUNT DIR reproduce TABLE... [OPTIONS]
# GNU parallel reads its own options from PARALLEL, such as `--jobs 8` or `--sshloginfile hosts --workdir .`.
set -eu
[ $# -ge 4 ] || { sed -n '2,4s/^# //p' "$0" >&2 && exit 2; }
step="$(cd "$(dirname "$0")" && pwd)/step.sh"

"$step" split "$@" >/dev/null
tasks="$1"
[ "$3" != solve ] || tasks="$(grep -c . "$2/tasks")"
# A remote host gets only the variables that are named. One that is not set here keeps its value there.
passed="${PROOF:+--env PROOF} ${HAULCUT:+--env HAULCUT} ${HAULCUT_DATA:+--env HAULCUT_DATA}"
# A part that fails is named by the last step.
# shellcheck disable=SC2086
seq "$tasks" | parallel $passed --quote "$step" {} "$@" >/dev/null || true
"$step" join "$@"
