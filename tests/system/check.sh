#!/usr/bin/env bash
# Shared by the host's and the guest's checks, which source it.

# check DESCRIPTION COMMAND...: one line of result. A command that fails has its output shown; one that passes, its last
# line.
check() {
  local description=$1 output
  shift
  if output=$("$@" 2>&1); then
    echo "ok   $description${output:+ (${output##*$'\n'})}"
  else
    echo "FAIL $description"
    tail -n 30 <<<"$output" | sed 's/^/     /'
  fi
}
