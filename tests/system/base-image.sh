#!/usr/bin/env bash
# Makes a minimal Debian 12 with systemd, a kernel and no .NET in the folder $1, unless this recipe has made it already.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
base=$1
recipe=$(sha256sum <"$0")
[[ $(cat "$base/done" 2>/dev/null) != "$recipe" ]] || exit 0

say "making the emulated machine's base system (once; the log is $base/log)"
rm -rf "$base"
mkdir -p "$base"
exec >"$base/log" 2>&1
debootstrap --variant=minbase bookworm "$base/root" "${DEBIAN_MIRROR:-http://deb.debian.org/debian}"

guest() { DEBIAN_FRONTEND=noninteractive chroot "$base/root" "$@"; }
printf '#!/bin/sh\nexit 101\n' >"$base/root/usr/sbin/policy-rc.d"
chmod +x "$base/root/usr/sbin/policy-rc.d"
mkdir -p "$base/root/etc/initramfs-tools/conf.d"
printf 'MODULES=list\nRESUME=none\n' >"$base/root/etc/initramfs-tools/conf.d/small"
guest apt-get -o Acquire::Check-Valid-Until=false update
# The machine has no network, so what the package depends on and recommends is installed here, beside the tools of the
# checks.
guest apt-get -o Dpkg::Options::=--force-unsafe-io install -y --no-install-recommends \
  systemd systemd-sysv udev kmod dbus procps curl v4l-utils mosquitto mosquitto-clients \
  linux-image-amd64 ffmpeg libgtk-3-0 libatomic1 libssl3 ca-certificates
printf '%s\n' virtio_pci virtio_blk ext4 crc32c_generic >>"$base/root/etc/initramfs-tools/modules"
guest update-initramfs -u
guest apt-get clean
rm "$base/root/usr/sbin/policy-rc.d"
echo box >"$base/root/etc/hostname"
echo '127.0.0.1 localhost box' >"$base/root/etc/hosts"

# On booting, the machine runs guest.sh from its second disk, reports on its second serial port, and switches off.
echo '/dev/vdb /mnt ext4 ro 0 0' >"$base/root/etc/fstab"
cat >"$base/root/etc/systemd/system/checks.service" <<'UNIT'
[Unit]
After=multi-user.target
SuccessAction=poweroff-immediate
FailureAction=poweroff-immediate
[Service]
ExecStart=/bin/sh -c 'exec /mnt/guest.sh >/dev/ttyS1 2>&1'
[Install]
WantedBy=multi-user.target
UNIT
guest systemctl enable checks.service
guest systemctl disable mosquitto.service
guest systemctl mask serial-getty@ttyS0.service apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer \
  e2scrub_reap.service
cp "$base"/root/boot/vmlinuz-* "$base/kernel"
cp "$base"/root/boot/initrd.img-* "$base/initrd"
mkfs.ext4 -q -d "$base/root" "$base/disk.img" 4G
rm -rf "$base/root"
echo "$recipe" >"$base/done"
