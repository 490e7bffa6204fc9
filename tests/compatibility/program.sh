#!/bin/sh
# Written against release 0.1. It writes into the working folder.
set -eux
saved=$(dirname "$0")/format-1
waters=$saved/waters.yaml

exits() {
  expected=$1
  shift
  status=0
  "$@" >out 2>err || status=$?
  test "$status" = "$expected"
}

# The layout of JSON is no promise.
says() { tr -d ' \n' <"${2:-out}" | grep -qF "$1"; }

exits 0 taktmap --version
exits 0 taktmap check "$waters" --json
says '"period_ns":15000000'

exits 0 taktmap optimize "$waters" --objective max-latency --analysis jitter --engine search \
  --time-limit 500 --threads 1 --seed 1 --json -o best.json
says '"status":"optimal"'
says '"value":761584000' best.json
exits 1 taktmap optimize "$waters" --wcet-scale 5 --policy fixed-priority --json
says '"status":"infeasible"'
exits 2 taktmap optimize missing.yaml
grep -qF missing.yaml err

exits 0 taktmap analyze "$waters" best.json --json
says '"status":"schedulable"'
exits 1 taktmap analyze "$waters" "$saved/waters.paper.json" --wcet-scale 2

exits 0 taktmap simulate "$waters" best.json --scenarios 3 --trace trace.json --json
says '"observed_ns":'
says traceEvents trace.json

exits 1 taktmap explain "$saved/overload.yaml" --time-limit 500 --json
says '"tasks":["a","b"]'
exits 0 taktmap report "$waters" best.json -o report.html
says '</html>' report.html

for format in lp mps; do
  exits 0 taktmap export "$waters" --to $format -o waters.$format
  test -s waters.$format
done
for format in csv amalthea rt-app systemd ros2; do
  exits 0 taktmap export "$waters" best.json --to $format -o $format
  grep -rq Planner $format
done

exits 0 taktmap import "$saved/tasks.csv" --cores 2 -o table.yaml
exits 0 taktmap generate --tasks 4 --seed 7 -o synthetic.yaml
exits 0 taktmap sweep table.yaml synthetic.yaml --wcet-scale 0.5,1 --time-limit 500 --csv
test "$(wc -l <out)" = 5

exits 0 taktmap generate --tasks 500 --load 0.9 -o large.yaml
exits 3 taktmap optimize large.yaml --time-limit 0
