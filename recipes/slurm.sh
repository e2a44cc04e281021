#!/bin/sh
# Shares a job out as a Slurm job array, and prints the id of the job that joins it. Run it again to finish what is missing.
#   slurm.sh COUNT DIR solve FILE [OPTIONS OF EACH PART]
#   slurm.sh COUNT DIR reproduce TABLE... [OPTIONS]
# sbatch reads its own options from SBATCH_PARTITION, SBATCH_TIMELIMIT and the like. The result is in DIR/join.log.
set -eu
[ $# -ge 4 ] || { sed -n '2,4s/^# //p' "$0" >&2 && exit 2; }
step="$(cd "$(dirname "$0")" && pwd)/step.sh"

# Each part asks for as many CPUs as it has threads.
threads="" previous=""
for word; do
    case "$previous $word" in
    "--threads "*) threads="$word" ;;
    *" --threads="*) threads="${word#--threads=}" ;;
    esac
    previous="$word"
done

"$step" split "$@" >/dev/null
tasks="$1"
[ "$3" != solve ] || tasks="$(grep -c . "$2/tasks")"
array="$(sbatch --parsable --array="1-$tasks" ${threads:+"--cpus-per-task=$threads"} \
    --output="$2/part-%a.log" "$step" task "$@")"
sbatch --parsable --dependency="afterany:${array%%;*}" --output="$2/join.log" "$step" join "$@"
