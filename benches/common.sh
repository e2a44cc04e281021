# What the benchmark scripts share. They need HAULCUT_DATA and GNU time.
# shellcheck shell=sh
haulcut="${HAULCUT:-$(dirname "$0")/../target/release/haulcut}"
scratch="$(mktemp -d)"
trap 'rm -r "$scratch"' EXIT

# Prints the seconds, the kilobytes, and 1 if the result is proven. The result stays in $scratch.
# The arguments are the file, the time limit and further options.
solve() {
    solve_file="$1" solve_limit="${2:-60}"
    shift $(($# < 2 ? $# : 2))
    /usr/bin/time -q -f '%e %M' -o "$scratch/usage" \
        "$haulcut" solve "$solve_file" -q --time-limit "$solve_limit" "$@" >"$scratch/result" || true
    echo "$(cat "$scratch/usage") $(grep -c '^status  *optimal' "$scratch/result")"
}

# From such lines: how many are proven, the median and longest seconds, and the most megabytes.
summary() {
    sort -n | awk -v name="$1" '{ time[NR] = $1; proven += $3; if ($2 > memory) memory = $2 }
        END { median = (time[int((NR + 1) / 2)] + time[int(NR / 2) + 1]) / 2
              printf "%s: %d of %d, %.2f s, %.2f s, %d MB\n", name, proven, NR, median, time[NR], memory / 1024 }'
}
