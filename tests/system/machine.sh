#!/usr/bin/env bash
# Boots an emulated Debian machine, without a network, that runs guest.sh on the amd64 package.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
need debootstrap e2fsprogs qemu-system-x86
PATH=$PATH:/usr/sbin
work=$ROOT/artifacts/system
as_root "$ROOT/tests/system/base-image.sh" "$work/base"

# There is an upgrade from each release, and one to the same package under a later version.
rm -rf "$work"/{payload,next,payload.img}
mkdir "$work/payload"
cp "$ROOT"/tests/system/{guest,check}.sh "$work/payload"
cp "$ROOT/artifacts/edgevitals_${VERSION}_amd64.deb" "$work/payload/this.deb"
for release in 0.1.0 0.2.0; do
  "$ROOT/scripts/released.sh" package "$release"
  cp "$ROOT/artifacts/released/$release/artifacts/edgevitals_${release}_amd64.deb" "$work/payload/$release.deb"
done
dpkg-deb -R "$work/payload/this.deb" "$work/next"
sed -i 's/^Version: .*/&+next/' "$work/next/DEBIAN/control"
dpkg-deb --root-owner-group -Znone --build "$work/next" "$work/payload/next.deb" >/dev/null
mkfs.ext4 -q -d "$work/payload" "$work/payload.img" 1G >/dev/null
rm -rf "$work"/{payload,next}

say "booting the emulated machine (its console goes to $work/console.log)"
timeout 60m qemu-system-x86_64 -accel tcg -cpu Westmere -smp 2 -m 2048 -nic none -display none -no-reboot \
  -monitor none \
  -kernel "$work/base/kernel" -initrd "$work/base/initrd" \
  -append 'root=/dev/vda rw console=ttyS0 panic=-1 mitigations=off quiet systemd.journald.forward_to_console=1' \
  -drive "file=$work/base/disk.img,format=raw,if=virtio,snapshot=on" \
  -drive "file=$work/payload.img,format=raw,if=virtio,readonly=on" \
  -serial "file:$work/console.log" -serial stdio </dev/null | sed -u 's/\r//g' | tee "$work/guest.log"
rm "$work/payload.img"
grep -q '^All checks have run' "$work/guest.log"
