#!/usr/bin/env bash
# The arm64 package under qemu's user-mode emulator, as a Raspberry Pi 4's processor. Its ffmpeg child is the host's.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
# shellcheck source=tests/system/check.sh
source "$ROOT/tests/system/check.sh"
need ffmpeg python3 qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# ONNX Runtime reads /proc/cpuinfo, and crashes on an x86 one.
mkdir -p sysroot/proc
ln -s /usr/aarch64-linux-gnu/lib sysroot/lib
for ((core = 0; core < $(nproc --all); core++)); do
  printf 'processor\t: %d\nFeatures\t: fp asimd crc32\nCPU implementer\t: 0x41\nCPU architecture: 8\nCPU part\t: 0xd08\n\n' "$core"
done >sysroot/proc/cpuinfo
on_arm() { QEMU_CPU=cortex-a72 timeout 30m qemu-aarch64-static -L "$work/sysroot" "$@"; }

same_readings() {
  amd64/usr/bin/edgevitals measure "$1" --json >amd64.json &&
    on_arm arm64/usr/lib/edgevitals/edgevitals measure "$1" --json >arm64.json &&
    python3 "$ROOT/tests/system/same-readings.py" amd64.json arm64.json
}

# Only the pose model can tell that someone sits up.
sees_getting_up() {
  amd64/usr/bin/edgevitals simulate sits.y4m --scene sits-up --seconds 46 --fps 10 --size 272x352 >/dev/null 2>&1 &&
    on_arm arm64/usr/lib/edgevitals/edgevitals measure sits.y4m --config sits.beds.yaml --set beds.0.bed_exit=on \
      --site body --events | grep -o getting_up
}

has_no_foreign_library() {
  ! readelf -h arm64/usr/lib/edgevitals/*.so | grep 'Machine:' | grep -v AArch64
}

tarball_runs() {
  tar -xzf "$ROOT/artifacts/edgevitals_${VERSION}_amd64.tar.gz" &&
    ls edgevitals/{systemd/edgevitals.service,config/edgevitals.yaml} &&
    edgevitals/edgevitals measure simulated.mp4 --json | grep -c '"pulse":{"bpm":[0-9]' |
    sed 's/$/ readings with a pulse/; /^0 /q1'
}

for arch in amd64 arm64; do
  dpkg-deb -x "$ROOT/artifacts/edgevitals_${VERSION}_$arch.deb" "$arch"
done
amd64/usr/bin/edgevitals simulate simulated.y4m --seconds 35 >/dev/null 2>&1
ffmpeg -v error -nostdin -i simulated.y4m -preset ultrafast -qp 0 simulated.mp4

check "the amd64 tarball measures a video" tarball_runs
check "the arm64 package holds arm64 libraries only" has_no_foreign_library
check "arm64 (ffmpeg) reads a simulated patient as amd64 (OpenCV) does" same_readings simulated.mp4
check "arm64 runs the pose model" sees_getting_up
face=$ROOT/../shared/data/video/face.mp4
if [[ -e $face ]]; then
  check "arm64 (ffmpeg) reads a real face as amd64 (OpenCV) does" same_readings "$face"
fi

dotnet publish "$ROOT/tests/EdgeVitals.Benchmarks" -c Release -r linux-arm64 --self-contained \
  -p:PublishReadyToRun=false -o kernels -v quiet >&2
check "the NEON kernels agree with the plain ones" on_arm kernels/EdgeVitals.Benchmarks kernels
