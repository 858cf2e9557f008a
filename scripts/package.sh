#!/usr/bin/env bash
# Makes artifacts/edgevitals_VERSION_ARCH.deb and .tar.gz: self-contained, compiled ahead of time, with the face
# detector and the pose model inside.
# The optional face models go into edgevitals-faces_VERSION_all.deb and .tar.gz.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"
cd "$ROOT"
umask 022

architectures=(amd64 arm64)
opencv=false
while (($#)); do
  case "$1 ${2:-}" in
    '--arch amd64' | '--arch arm64')
      architectures=("$2")
      shift
      ;;
    '--opencv '*) opencv=true ;;
    *) die "package takes --arch amd64, --arch arm64 and --opencv, not: $*" ;;
  esac
  shift
done

# The manual, and the licence texts that .NET, ONNX Runtime and the models ask to be passed on.
copy_docs() {
  local runtime=$1 to=$2 package folder
  mkdir -p "$to/licences"
  cp -r docs/. config/station.yaml THIRD-PARTY-NOTICES.md "$to"
  cp LICENSE "$to/copyright"
  find deploy -mindepth 1 -maxdepth 1 ! -name debian -exec cp -r --parents {} "$to" \;
  cp artifacts/models/*/package/LICENSE "$to/licences/blazeface.txt"
  cat artifacts/pose-model/*/package/LICENSE /usr/share/common-licenses/Apache-2.0 >"$to/licences/movenet.txt"
  local cache
  cache=$(output_of dotnet nuget locals global-packages --list | sed 's/^[^ ]* //')
  for package in "microsoft.netcore.app.runtime.$runtime" "microsoft.aspnetcore.app.runtime.$runtime" \
    microsoft.ml.onnxruntime; do
    folder=$(find "$cache/$package" -mindepth 1 -maxdepth 1 | sort -V | tail -1)
    find "$folder" -maxdepth 1 \( -iname 'licen?e*' -o -iname 'third*' \) -exec cat {} + >"$to/licences/$package.txt"
  done
}

# Packs a tree whose DEBIAN/control is written.
pack_deb() {
  local tree=$1 file=$2
  (cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
  output_of dpkg-deb --root-owner-group -Zgzip -z6 --build "$tree" "$file" >/dev/null
}

make_deb() {
  local arch=$1 tree=$2 recommends='' glibc
  # Only OpenCV needs GTK, and ffmpeg stands in where OpenCV does not load.
  [[ ! -e $tree/usr/lib/edgevitals/libOpenCvSharpExtern.so ]] || recommends='libgtk-3-0t64 | libgtk-3-0, libatomic1'
  glibc=$(readelf -V "$tree"/usr/lib/edgevitals/{edgevitals,*.so} | grep -oP 'GLIBC_\K[0-9.]+' | sort -V | tail -1)
  mkdir "$tree/DEBIAN"
  cp deploy/debian/{conffiles,postinst,prerm,postrm} "$tree/DEBIAN"
  sed -e "s/@VERSION@/$version/; s/@ARCH@/$arch/; s/@GLIBC@/$glibc/; s/@SIZE@/$(du -sk "$tree" | cut -f1)/" \
    -e "s/@RECOMMENDS@/$recommends/; /^Recommends: $/d" deploy/debian/control >"$tree/DEBIAN/control"
  pack_deb "$tree" "artifacts/edgevitals_${version}_$arch.deb"
}

# One folder, edgevitals/, with the program at its top.
make_tarball() {
  local arch=$1 tree=$2
  tar -czf "artifacts/edgevitals_${version}_$arch.tar.gz" --owner=0 --group=0 --sort=name -C "$tree" \
    --transform 's,^usr/lib/systemd/system,edgevitals/systemd,;s,^usr/lib/,,' \
    --transform 's,^usr/share/doc/edgevitals,edgevitals/docs,;s,^etc/edgevitals,edgevitals/config,' \
    usr/lib/edgevitals usr/lib/systemd/system usr/share/doc/edgevitals etc/edgevitals
}

# The same for every architecture. The tarball unpacks over the program's.
make_faces_package() {
  local tree=artifacts/package/faces name=artifacts/edgevitals-faces_${version}_all
  local docs=$tree/usr/share/doc/edgevitals-faces
  rm -rf "$tree"
  scripts/face-models.sh "$ROOT/$tree/usr/lib/edgevitals/faces"
  mkdir -p "$docs" "$tree/DEBIAN"
  cp THIRD-PARTY-NOTICES.md "$docs/copyright"
  cp artifacts/face-sources/face-api/LICENSE "$docs/face-api.txt"
  cp artifacts/face-sources/human/LICENSE "$docs/human.txt"
  cp /usr/share/common-licenses/Apache-2.0 "$docs/mediapipe.txt"
  find "$tree" -type f -exec chmod 644 {} +
  tar -czf "$name.tar.gz" --owner=0 --group=0 --sort=name -C "$tree" \
    --transform 's,^usr/lib/,,;s,^usr/share/doc/edgevitals-faces,edgevitals/docs/licences/faces,' \
    usr/lib/edgevitals/faces usr/share/doc/edgevitals-faces
  sed "s/@VERSION@/$version/; s/@SIZE@/$(du -sk "$tree" | cut -f1)/" deploy/debian/control-faces >"$tree/DEBIAN/control"
  pack_deb "$tree" "$name.deb"
  ls -sh "$name".*
}

need_build_tools
need binutils
version=$(project_version)
for arch in "${architectures[@]}"; do
  say "packaging $version for $arch"
  runtime=linux-${arch/amd64/x64}
  tree=artifacts/package/$arch
  rm -rf "$tree"
  dotnet publish src/EdgeVitals -c Release -r "$runtime" --self-contained -p:WithOpenCv=$opencv \
    -o "$tree/usr/lib/edgevitals" -v quiet >&2
  mkdir -p "$tree"/{usr/bin,usr/lib/systemd/system,etc/edgevitals}
  ln -s ../lib/edgevitals/edgevitals "$tree/usr/bin/edgevitals"
  cp systemd/*.service "$tree/usr/lib/systemd/system"
  cp config/edgevitals.yaml "$tree/etc/edgevitals"
  copy_docs "$runtime" "$tree/usr/share/doc/edgevitals"
  find "$tree" -type f -exec chmod 644 {} +
  chmod 755 "$tree/usr/lib/edgevitals/edgevitals"
  make_tarball "$arch" "$tree" &
  make_deb "$arch" "$tree"
  wait $!
  ls -sh "artifacts/edgevitals_${version}_$arch".*
done
make_faces_package
