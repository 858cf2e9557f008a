#!/usr/bin/env bash
# released.sh app|package [VERSION]: builds a release's program or its amd64 package, in artifacts/released/VERSION.
# The default is the last release.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
version=${2:-0.2.0}
case $version in
  0.1.0) commit=f6fb035 ;;
  0.2.0) commit=9783905 ;;
  *) die "there is no release $version" ;;
esac
tree=$ROOT/artifacts/released/$version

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
