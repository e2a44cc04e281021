#!/bin/sh
# The figures for large swapping instances in docs/performance.md.
set -eu
. "$(dirname "$0")/common.sh"

# The arguments are the nodes, the droppable of six types, and the seconds for the route and for the bound.
gap() {
    "$haulcut" generate swapping --nodes "$1" --types 6 --droppable "$2" --seed 1 -o "$scratch/instance.json"
    echo "$1 nodes, $2 of 6 types droppable"
    /usr/bin/time -f 'heuristic: %e s, %M kB' "$haulcut" heuristic "$scratch/instance.json" \
        --time-limit "$3" -o "$scratch/route.json" >/dev/null
    /usr/bin/time -f 'bound: %e s, %M kB' "$haulcut" bound "$scratch/instance.json" \
        --solution "$scratch/route.json" --time-limit "$4"
}

for droppable in 0 3 6; do
    gap 10000 "$droppable" 60 60
done
gap 100000 3 300 300
