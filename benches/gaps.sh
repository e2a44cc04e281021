#!/bin/sh
# The verified gaps of large rebalancing instances in docs/performance.md.
# Usage: benches/gaps.sh NODES VISITS LETTER..., as in benches/gaps.sh 200 1 F G H. SECONDS_EACH is the time limit.
set -eu
. "$(dirname "$0")/common.sh"

nodes="$1" visits="$2"
shift 2
[ "$visits" -eq 1 ] && preemption=--no-preemptive || preemption=--preemptive

for letter in "$@"; do
    file="$HAULCUT_DATA/1pdtsp/n${nodes}q10$letter.tsp"
    /usr/bin/time -q -f '%e %M' -o "$scratch/solving" "$haulcut" solve -q "$file" --capacity 10 --max-visits "$visits" \
        "$preemption" --time-limit "${SECONDS_EACH:-300}" --proof "$scratch/proof" >/dev/null
    /usr/bin/time -q -f '%e' -o "$scratch/verifying" "$haulcut" verify "$file" "$scratch/proof" --json >"$scratch/verdict" 2>/dev/null
    python3 -c 'import json, sys
verdict, (seconds, kilobytes, verifying) = json.load(sys.stdin), map(float, sys.argv[2:])
cost, bound = verdict["cost"], verdict["lower_bound"]
print(f"{sys.argv[1]}: route {cost:.0f}, bound {bound:.0f}, gap {1 - bound / cost:.2%}, {seconds:.0f} s,",
      f"{kilobytes / 1024:.0f} MB, verified in {verifying:.0f} s")' \
        "n${nodes}q10$letter, $visits" "$(cut -d' ' -f1 "$scratch/solving")" "$(cut -d' ' -f2 "$scratch/solving")" \
        "$(cat "$scratch/verifying")" <"$scratch/verdict"
done
