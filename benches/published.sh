#!/bin/sh
# The figures for the published formulations in docs/performance.md.
set -eu
. "$(dirname "$0")/common.sh"

# The arguments are the time limit and those of `haulcut generate`.
generated() {
    limit="$1"
    shift
    "$haulcut" generate "$@" -o "$scratch/instance.json"
    solve "$scratch/instance.json" "$limit" --formulation published
}

# Three instances for each of 3 to 8 types. The arguments are further ones of `haulcut generate`.
swapping() {
    for types in 3 4 5 6 7 8; do
        for seed in 1 2 3; do
            generated 120 swapping --types "$types" --seed "$seed" "$@"
        done
    done
}

swapping --nodes 200 | summary "Non-preemptive swapping, 200 nodes"
swapping --nodes 50 --preemptive | summary "Preemptive swapping, 50 nodes"
for seed in 1 2 3 4 5 6 7 8 9 10; do
    generated 60 crane --nodes 25 --seed "$seed"
done | summary "Preemptive crane, 12 requests"
for file in "$HAULCUT_DATA"/1pdtsp/n30q10?.tsp; do
    for capacity in 10 12 15; do
        solve "$file" 120 --formulation published --capacity "$capacity" --max-visits 2 --preemptive
    done
done | summary "Rebalancing, 30 nodes"
