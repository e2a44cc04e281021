#!/bin/sh
# The swapping and crane figures of docs/performance.md.
set -eu
. "$(dirname "$0")/common.sh"

generated() {
    "$haulcut" generate "$@" -o "$scratch/instance.json"
    solve "$scratch/instance.json"
}

# The arguments are the nodes, and the droppable types in halves of all types.
swapping() {
    for types in 3 4 5 6 7 8; do
        for seed in $(seq "${types}0" "${types}9"); do
            generated swapping --nodes "$1" --types "$types" --droppable $((types * $2 / 2)) --seed "$seed"
        done
    done
}

swapping 200 0 | summary "non-preemptive, 200 nodes"
swapping 100 1 | summary "mixed, 100 nodes"
swapping 100 2 | summary "preemptive, 100 nodes"
swapping 200 2 | summary "preemptive, 200 nodes"
for name in gr24 hk48 gr120; do
    for seed in $(seq 0 9); do
        generated crane --on "$HAULCUT_DATA/tsplib/tsp/$name.tsp" --seed "$seed"
    done | summary "crane on $name"
done
for requests in 15 27 39 45 57 81 93 105 128 141; do
    generated rel --requests "$requests"
done | summary "REL"
for file in "$HAULCUT_DATA"/lilim/100/*.txt; do
    solve "$file"
done | summary "Li and Lim, about 50 requests"
