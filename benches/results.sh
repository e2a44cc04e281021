#!/bin/sh
# The commands that wrote results/. Usage: results.sh HAULCUT FOLDER [GROUP...]
# It writes FOLDER/results, and resumes. No two groups share a table, so they can run side by side.
set -eu
: "${HAULCUT_DATA:?set it to the folder of the published instances}"
haulcut="$(realpath "$1")"
HAULCUT_DATA="$(realpath "$HAULCUT_DATA")"
mkdir -p "$2"
cd "$2"
shift 2

run() {
    "$haulcut" reproduce "$@"
}

santos_exact() {
    run santos-4.3 santos-4.4 --time-limit 60 --verify
    run santos-4.5 santos-4.6 santos-4.7 --time-limit 10 --verify
    run santos-4.8 santos-4.9 --time-limit 30 --verify
}

santos_heuristics() {
    run santos-5.1 santos-5.2 --runs published --time-limit 600
    run santos-5.3 --rows n100,n200 --runs published --time-limit 600
    run santos-5.3 --rows n300,n400,n500 --sample 1 --runs published --time-limit 600
    run santos-5.1 santos-5.2 --sample 1 --runs default,bound
    run santos-5.3 --rows n100,n200 --sample 2 --runs default,bound
    run santos-5.4 santos-5.5 --sample 1
    run santos-5.4 santos-5.5 --runs published,bound
    run santos-5.6 santos-5.7 --rows n100A,n300A --runs default,bound
    run santos-5.6 santos-5.7 --rows n100A,n300A --runs published --time-limit 600
}

bordenave() {
    run bordenave-3.3 bordenave-3.4 bordenave-3.5 bordenave-3.6 bordenave-4.5 bordenave-4.6 --time-limit 60
    run bordenave-5.2 --rows n100-,n1000-,n10000- --sample 2 --time-limit 10
    run bordenave-5.4 --sample 1 --time-limit 10
}

cranes() {
    run quilliot-1 --time-limit 60
    run quilliot-2 quilliot-3 quilliot-4 --time-limit 10
    run quilliot-5 quilliot-6 quilliot-7 quilliot-8 quilliot-9 quilliot-10 --time-limit 2
    run graf-4.3 --rows 'n100$' --sample 1
    run graf-4.3 --rows n200,n600,n1000 --runs published,default
    run graf-4.3 --rows n200,n600,n1000 --runs bound --time-limit 10
    run graf-4.4 graf-4.5 --runs published
}

carrabs() {
    run carrabs-2 --runs published --time-limit 600
    run carrabs-2 --rows 'n25$,n51$,n75$,n101$' --runs bound --time-limit 120 --verify
    run carrabs-2 --runs default,bound
    run carrabs-1 --runs published --time-limit 600
    run carrabs-3 --runs published --time-limit 600
}

unit_demands() {
    run graf-3.2 --runs published
    run graf-3.6 --time-limit 60 --sample 2
    run graf-3.6 --time-limit 60 --rows VRPU- --runs default
    run graf-3.6 --time-limit 60 --runs bound
    run graf-3.3 --rows 60s --sample 20 --runs published,bound --time-limit 10
    run graf-3.3 --rows iterations --sample 20 --runs published,bound
    run graf-3.4 --sample 10 --runs published,bound
    run graf-3.5 --rows VRPU --runs published,bound
    run graf-3.5 --rows CMTU --sample 70 --runs published,bound
    run graf-3.9 --rows U-60s --sample 2 --runs published,bound
}

large_unit_demands() {
    run graf-3.7 --rows 1800s --sample 1 --runs published --time-limit 300
}

verolog() {
    smallest=early01,early07,early13,early19,early25,late01,late07,late13,late19,late25
    run graf-5.3 --rows $smallest,early02,early08,early14,early20,late02,late08,late14,late20 --runs published
    run graf-5.3 --rows early,late01,late07,late13,late19,late25 --runs default
    run graf-5.3 --rows early,late01,late07,late13,late19,late25 --runs bound --time-limit 60
    run graf-5.4 --rows $smallest,early02,early20,late02,late08 --runs published
    run graf-5.5 --rows $smallest --runs published
}

[ $# -gt 0 ] || set -- santos_exact santos_heuristics bordenave cranes carrabs unit_demands large_unit_demands verolog
for group; do
    "$group"
done
