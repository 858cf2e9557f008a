#!/usr/bin/env bash
# The packages, on emulated machines. Takes "arm64" or "machine" to run one part on the packages that are already in
# artifacts/.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
cd "$ROOT"
[[ $(uname -m) == x86_64 ]] || die "test-system needs an x86-64 host"
renice -n 15 $$ >/dev/null || true

parts=("$@")
if ((!$#)); then
  parts=(arm64 machine)
  scripts/package.sh
fi
VERSION=$(project_version)
export VERSION

mkdir -p artifacts/system
results=artifacts/system/results
: >"$results"
for part in "${parts[@]}"; do
  [[ $part == arm64 || $part == machine ]] || die "test-system takes arm64 or machine, not: $part"
  "tests/system/$part.sh" | tee -a "$results" || echo "FAIL $part.sh ran to its end" | tee -a "$results"
done
failed=$(grep -c '^FAIL' "$results" || true)
echo "$(grep -c '^ok' "$results") passed, $failed failed"
((failed == 0))
