#!/usr/bin/env bash
# Runs as root inside the emulated machine: the life of the package, from installing to purging. Emulation is slow, so
# deadlines are long.
set -uo pipefail
# shellcheck source=tests/system/check.sh
source "$(dirname "$0")/check.sh"
[[ $(hostname) == box && -e /mnt/this.deb ]] || exit 2

eventually() {
  local end=$((SECONDS + 180))
  until "$@" >/dev/null 2>&1; do
    if ((SECONDS > end)); then
      journalctl -n 20 --no-pager -u 'edgevitals*'
      return 1
    fi
    sleep 1
  done
}
property() { systemctl show --value -p "$1" "${2:-edgevitals}"; }
is() { [[ $(property "$1" "${3:-}") == "$2" ]]; }
reading() { mosquitto_sub -h 127.0.0.1 -p "${1:-1883}" -t 'edgevitals/+/beds/+/vitals' -C "${2:-1}" -W 30; }
is_blind() { reading | grep -q no_camera; }
sees() { local text && text=$(reading "${1:-1883}" 3) && [[ $text != *no_camera* ]]; }
logged() { journalctl -t edgevitals -t systemd "${@:2}" | grep "$1" >/dev/null; }
has_new_process() { is ActiveState active && ! is MainPID "$1"; }
load_cameras() { modprobe vivid n_devs=2 node_types=1,1 num_inputs=1,1 input_types=0,0 && udevadm settle; }

# A patch of skin needs no face search, which takes the emulator seconds a frame.
settings() {
  printf '%s\n' "camera: { source: $1, width: 320, height: 180, fps: 10, $2 }" 'beds: [{ id: main, site: skin }]' \
    "${@:3}"
}
configure() { settings /dev/video0 "$@" >/etc/edgevitals/edgevitals.yaml; }

installs() {
  ! command -v dotnet && dpkg -i /mnt/this.deb && systemctl is-enabled edgevitals && eventually is ActiveState active
}
is_unprivileged() {
  ps -o user:16=,supgrp= -p "$(property MainPID)" | grep '^edgevitals .*video' | grep i2c | grep render | xargs
}
is_hardened() {
  grep -qx WatchdogSec=30 /usr/lib/systemd/system/edgevitals.service &&
    systemd-analyze verify edgevitals.service edgevitals@x.service edgevitals-station.service &&
    systemd-analyze security --threshold=25 edgevitals
}
waits_for_camera() {
  configure 'decoder: opencv' && systemctl restart edgevitals && eventually is_blind &&
    logged 'plugged in' -p warning "_PID=$(property MainPID)"
}
finds_camera() {
  load_cameras && eventually sees && grep -q OpenCvSharpExtern "/proc/$(property MainPID)/maps" && is NRestarts 0
}
is_healthy() {
  eventually curl -fs http://127.0.0.1:8750/healthz &&
    curl -fs http://127.0.0.1:8750/metrics | grep -c '^edgevitals_' | sed 's/.*/\n& metrics/'
}

# vivid's picture changes only in the counters that it draws.
notices_freezing() {
  v4l2-ctl -c osd_text_mode=2 && eventually is_blind && eventually logged frozen && v4l2-ctl -c osd_text_mode=0 &&
    eventually sees
}

# vivid plugs itself in again once nobody has it open.
survives_unplugging() {
  local process
  process=$(property MainPID)
  { v4l2-ctl -c disconnect=1; eventually is_blind; } 9</dev/video0 && eventually sees && is MainPID "$process"
}

survives_clock_step() {
  local before after
  before=$(reading | grep -oP '"t":\K\d+') && date -s '+3 years' >/dev/null && eventually sees &&
    after=$(reading | grep -oP '"t":\K\d+') &&
    echo "t went from $before to $after" && ((after > before && after < before + 200))
}

is_restarted_by_watchdog() {
  local process
  process=$(property MainPID)
  is NRestarts 0 && kill -STOP "$process" && eventually has_new_process "$process" && logged 'Watchdog timeout' &&
    eventually sees
}

uses_ffmpeg() {
  configure 'decoder: ffmpeg' && systemctl restart edgevitals && eventually sees && pgrep -xc ffmpeg >/dev/null
}

reads_directly() {
  configure 'decoder: auto' && systemctl restart edgevitals && eventually sees && ! pgrep -P "$(property MainPID)" &&
    ! grep -q OpenCvSharpExtern "/proc/$(property MainPID)/maps" &&
    grep -c /dev/video0 "/proc/$(property MainPID)/maps" | sed 's/$/ buffers/'
}

# The unit would start without the secret only if it could read the folder, which it cannot.
loads_secret() {
  echo hunter2 >/etc/edgevitals/secrets/broker && ! runuser -u edgevitals cat /etc/edgevitals/secrets/broker &&
    configure 'decoder: ffmpeg' 'mqtt: { url: "mqtt://127.0.0.1:1884", username: a, password_file: broker }' &&
    systemctl restart edgevitals && ! logged hunter2 && echo
}

runs_second_camera() {
  settings /dev/video1 'decoder: ffmpeg' 'sensor_id: second' \
    'mqtt: { listen: "127.0.0.1:1884" }' 'web: { listen: "127.0.0.1:8752" }' >/etc/edgevitals/second.yaml
  systemctl enable -q --now edgevitals@second && eventually sees 1884 && eventually sees &&
    test -d /var/lib/edgevitals/cameras/second
}

runs_station() {
  printf '%s\n' 'mqtt: { url: "mqtt://127.0.0.1:1883" }' 'web: { listen: "127.0.0.1:8760" }' \
    >/etc/edgevitals/station.yaml
  edgevitals --help | grep station >/dev/null && systemctl start edgevitals-station &&
    eventually curl -fs http://127.0.0.1:8760/ &&
    test -s /var/lib/edgevitals/station/station.db && systemctl stop edgevitals-station
}

stops_on_wrong_settings() {
  configure 'frobnicate: 1'
  ! systemctl -q restart edgevitals 2>/dev/null && sleep 8 && is ActiveState failed && is ExecMainStatus 2 &&
    is NRestarts 0 && logged frobnicate
}

stops_cleanly() { systemctl stop edgevitals && is Result success && is ExecMainStatus 0 && ! pgrep -x ffmpeg; }

# The camera's picture has no pulse, so the doctor ends with status 1.
doctor_sees_camera() {
  configure 'decoder: ffmpeg'
  edgevitals doctor | grep -E '^\S+ +camera .*320x180'
  ((PIPESTATUS[1] == 0))
}

upgrades() {
  local process
  process=$(property MainPID)
  cp /etc/edgevitals/edgevitals.yaml /tmp/before.yaml && touch /var/lib/edgevitals/kept &&
    dpkg -i /mnt/next.deb </dev/null &&
    cmp /tmp/before.yaml /etc/edgevitals/edgevitals.yaml &&
    ls /var/lib/edgevitals/kept /etc/edgevitals/secrets/broker &&
    eventually has_new_process "$process" && is ActiveState active edgevitals@second &&
    is ActiveState inactive edgevitals-station &&
    eventually sees && dpkg-query -W edgevitals
}

# The steps of docs/install.md, with the broker, the sensor and its key all on this machine.
joins_ward() {
  local robot=/srv/ward/clients/rover
  edgevitals ward init /srv/ward --host box && edgevitals ward add /srv/ward sensor bed-12 &&
    edgevitals ward add /srv/ward robot rover &&
    ln -sf /srv/ward/mosquitto.conf /etc/mosquitto/mosquitto.conf &&
    install -D -m 644 -t /etc/systemd/system/mosquitto.service.d \
      /usr/share/doc/edgevitals/deploy/mosquitto/no-reload.conf &&
    systemctl daemon-reload && systemctl restart mosquitto &&
    pgrep -u mosquitto -x mosquitto &&
    cp /srv/ward/clients/bed-12/* /etc/edgevitals/ &&
    sed -i 's,/dev/video0,/dev/video9,' /etc/edgevitals/edgevitals.yaml && systemctl restart edgevitals &&
    mosquitto_sub -h box -p 8883 --cafile $robot/ca.pem --cert $robot/client.pem --key $robot/client.key \
    -t 'edgevitals/+/beds/+/events' -C 1 -W 180 |
    grep -o camera_lost && edgevitals ward remove /srv/ward bed-12 >/dev/null && systemctl reload mosquitto &&
    eventually logged 'expired or removed'
}

ask() { mosquitto_rr -h 127.0.0.1 -t edgevitals/box/beds/main/command -e edgevitals/box/beds/main/reply -m "$1" -W 30; }
standing() { mosquitto_sub -h 127.0.0.1 -t edgevitals/box/beds/main/alarms -C 1 -W 30 | grep -oP '"id":"\K[^"]+'; }
says_info() { mosquitto_sub -h 127.0.0.1 -t edgevitals/box/info -C 1 -W 30 | grep -q "$1"; }

upgrades_release() {
  local release=$1 alarm
  dpkg -i "/mnt/$release.deb" >/dev/null &&
    settings /dev/video9 'decoder: auto' 'mqtt: { commands: true }' >/etc/edgevitals/edgevitals.yaml &&
    systemctl restart edgevitals && eventually standing && alarm=$(standing) &&
    ask '{"id":"1","command":"admit","patient":"4711"}' | grep true &&
    says_info "\"version\":\"$release" && dpkg -i --force-confold /mnt/this.deb </dev/null &&
    eventually says_info '"admitted":true' &&
    [[ $(standing) == "$alarm" ]] && ask '{"id":"1","command":"admit","patient":"4711"}' | grep repeat &&
    dpkg-query -W edgevitals
}

purges() {
  dpkg --purge edgevitals >/dev/null && ! pgrep -u edgevitals &&
    ! find /etc /usr /var/lib /run -name '*edgevitals*' -not -path '/run/systemd/*' -not -path '/run/credentials/*' |
    grep .
}

# Emulated, the daemon starts tens of times more slowly than on a box: give it more time, and spare the emulator .NET's
# remapping of code.
for unit in edgevitals edgevitals@; do
  mkdir -p "/run/systemd/system/$unit.service.d"
  printf '[Service]\nWatchdogSec=90\nTimeoutStartSec=300\nTimeoutStopSec=60\n' \
    >"/run/systemd/system/$unit.service.d/slow.conf"
done
systemctl set-environment DOTNET_EnableWriteXorExecute=0
export DOTNET_EnableWriteXorExecute=0

check "the package installs without .NET or a network, and its unit becomes active" installs
check "the daemon is unprivileged" is_unprivileged
check "the units are valid, and the exposure is 2.5 or less" is_hardened
check "a camera missing at the start gives no_camera, and a warning in the journal" waits_for_camera
check "a camera plugged in later is read, through OpenCV" finds_camera
check "/healthz and /metrics answer" is_healthy
check "a frozen camera gives no_camera, and recovers" notices_freezing
check "an unplugged camera gives no_camera, and recovers (OpenCV)" survives_unplugging
check "the watchdog restarts a daemon stopped with SIGSTOP" is_restarted_by_watchdog
check "the camera is read from the kernel's buffers, with no child and no decoder" reads_directly
check "a frozen camera gives no_camera, and recovers (direct)" notices_freezing
check "an unplugged camera gives no_camera, and recovers (direct)" survives_unplugging
check "the camera is read through ffmpeg" uses_ffmpeg
check "an unplugged camera gives no_camera, and recovers (ffmpeg)" survives_unplugging
check "a step of the wall clock leaves the readings' time alone" survives_clock_step
check "a secret arrives as a credential" loads_secret
check "a stop is clean, and leaves no child" stops_cleanly
check "wrong settings end in status 2, without a restart" stops_on_wrong_settings
check "the doctor sees the camera" doctor_sees_camera
systemctl start edgevitals
check "the station's unit serves its page" runs_station
check "a second camera runs in a unit of its own" runs_second_camera
check "an upgrade keeps settings and state, and restarts what ran" upgrades
systemctl stop edgevitals@second
check "a ward's folders only have to be copied, and a removed sensor is refused" joins_ward
systemctl stop mosquitto
check "a purge leaves nothing" purges
check "an upgrade from 0.1.0 keeps its patient, its alarm and its commands" upgrades_release 0.1.0
check "a purge after that upgrade leaves nothing" purges
check "an upgrade from 0.2.0 keeps its patient, its alarm and its commands" upgrades_release 0.2.0
echo "All checks have run."
sleep 1
