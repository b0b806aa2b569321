#!/usr/bin/env bash
# `plumbline run` for a CI job, set up by the PLUMBLINE_* variables in docs/ci.md. It ends with the run's exit code.
set -euo pipefail

refuse() {
  echo "$1" >&2
  exit 2
}

home=$(cd "$(dirname "$0")/.." && pwd)
out=${PLUMBLINE_OUT:-plumbline-report}
[[ $out != *[$'\r\n']* ]] || refuse 'The report folder (PLUMBLINE_OUT) must be one line.'

suites=${PLUMBLINE_SUITES:-}
[[ $suites == *[![:space:],]* ]] || refuse 'Name at least one suite (PLUMBLINE_SUITES).'
read -r -d '' -a suite_ids <<<"${suites//,/ }" || true

flags=("--out=$out")
# Gives the flag once for each line of the value that is not blank.
add_flag() {
  local line
  while read -r line; do
    line=${line%$'\r'}
    [[ -z $line ]] || flags+=("--$1=$line")
  done <<<"$2"
}
add_flag config "${PLUMBLINE_CONFIG:-}"
add_flag target "${PLUMBLINE_TARGET:-}"
add_flag baseline "${PLUMBLINE_BASELINE:-}"
add_flag shard "${PLUMBLINE_SHARD:-}"
add_flag header "${PLUMBLINE_HEADERS:-}"
case ${PLUMBLINE_REQUIRE_COMPLETE:-false} in
  true) flags+=(--require-complete) ;;
  false) ;;
  *) refuse 'require-complete (PLUMBLINE_REQUIRE_COMPLETE) must be true or false.' ;;
esac

started=$(mktemp)
trap 'rm -f "$started"' EXIT

# The log quotes the target's replies, and GitHub would obey a workflow command in one.
resume=$(node -p 'crypto.randomUUID()')
[[ -z ${GITHUB_ACTIONS:-} ]] || echo "::stop-commands::$resume"
code=0
node "$home/dist/cli/main.js" run "${flags[@]}" "$@" -- "${suite_ids[@]}" || code=$?
[[ -z ${GITHUB_ACTIONS:-} ]] || echo "::$resume::"

# A run that could not start leaves an earlier run's reports in place, and they are not its verdict.
if [[ $out/results.json -nt $started ]]; then
  verdict=$(node -p 'JSON.parse(fs.readFileSync(0, "utf8")).verdict' <"$out/results.json")
  printf 'verdict=%s\nreport=%s\n' "$verdict" "$out" >>"${GITHUB_OUTPUT:-/dev/null}"
  # GitHub drops a summary of more than 1 MiB.
  head -c 1000000 <"$out/summary.md" >>"${GITHUB_STEP_SUMMARY:-/dev/null}"
else
  echo 'Plumbline could not start. The log of this step says why.' >>"${GITHUB_STEP_SUMMARY:-/dev/null}"
fi
exit "$code"
