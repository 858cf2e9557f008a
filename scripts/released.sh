#!/usr/bin/env bash
# Unpacks the last release's source in artifacts/released, and builds its program ("app") or its amd64 package
# ("package") there.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
commit=f6fb035
tree=$ROOT/artifacts/released

if [[ ! -e $tree/unpacked-$commit ]]; then
  git -C "$ROOT" cat-file -e "$commit^{commit}" 2>/dev/null ||
    die "this needs a clone whose history holds the release, $commit"
  rm -rf "$tree"
  mkdir -p "$tree"
  git -C "$ROOT" archive "$commit" | tar -x -C "$tree"
  touch "$tree/unpacked-$commit"
fi
case ${1:-} in
  app) [[ -x $tree/artifacts/app/edgevitals ]] || "$tree/build.sh" build ;;
  package) compgen -G "$tree/artifacts/*_amd64.deb" >/dev/null || "$tree/build.sh" package --arch amd64 ;;
  *) die "released.sh takes app or package" ;;
esac
