#!/bin/sh
# A simulator that handles one design and ends: the surface of a one-litre can
# whose radius in centimetres is the argument. The last line is the value.
#
# esgpu run --command 'sh examples/simulate.sh "$@"' --one-shot --dim 1 --lower 1 --upper 20 --algorithm cma --evaluations 200 --runs 2
set -eu
echo "simulating a can of radius $1"
LC_ALL=C awk -v r="$1" 'BEGIN { printf "%.17g\n", 2 * atan2(0, -1) * r * r + 2000 / r }'
