#!/usr/bin/env bash
# Builds, runs, tests and packages EdgeVitals. Needs the .NET SDK; installs the Debian packages that it lacks.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=scripts/common.sh
source "$ROOT/scripts/common.sh"

usage() {
  cat <<'TEXT'
Usage: ./build.sh COMMAND

  run [ARGS]     Build, then `edgevitals run --demo`; with ARGS, `edgevitals ARGS`
  build          A Release build for this machine, at artifacts/app/edgevitals
  faces          The same, with the face models added
  test           Format check, analysers, and all tests but the slow ones
  test-quick [FILTER]
                 The tests that start no other process and film no scene; or those whose name holds FILTER
  test-slow [FILTER]
                 The slow tests; or those of them whose name holds FILTER
  test-system    The packages, on emulated machines
  bench [ARGS]   The benchmarks, beside the OpenCV baseline
  train [DATA]   The pulse's weights again, from their seed; DATA is ../shared/data by default
  package [--arch amd64|arm64] [--opencv]
                 A self-contained .deb and .tar.gz in artifacts/, both architectures by default, and edgevitals-faces
TEXT
}

# All output goes to standard error, so that `./build.sh run measure --json` prints readings only.
build() {
  need_build_tools
  need ffmpeg
  say "building artifacts/app/edgevitals"
  dotnet publish "$ROOT/src/EdgeVitals" -c Release --use-current-runtime --no-self-contained -o "$ROOT/artifacts/app" \
    -v quiet >&2
}

add_face_models() { "$ROOT/scripts/face-models.sh" "$ROOT/artifacts/app/faces"; }

lint() {
  say "checking the format, the scripts and the pages"
  dotnet tool restore >&2
  dotnet csharpier check . >&2 || die "to mend the layout, run: dotnet csharpier format ."
  grep -rlZE '^#!.*\b(ba)?sh$' . --exclude-dir={.git,artifacts,node_modules} |
    xargs -0 shellcheck --external-sources >&2
  if [[ -f package.json ]]; then
    npm ci --no-audit --no-fund --loglevel=error >&2
    npm run --silent check >&2
  fi
}

need_test_tools() {
  # shellcheck disable=SC2046 # One package a word.
  need $(grep -v '^#' scripts/test-packages.txt)
  need_promtool
}

# The analysers and the style rules of .editorconfig run as a part of this build, unless an argument turns them off.
build_tests() {
  need_build_tools
  say "building the tests"
  # One compiler for all projects loads the analysers once. It is shut down, so that it does not outlive the call.
  local status=0
  UseSharedCompilation=true dotnet build EdgeVitals.sln -c Release -v quiet "$@" >&2 || status=$?
  dotnet build-server shutdown --vbcscompiler >/dev/null || true
  return "$status"
}

# Runs the tests that match a filter, and closes with the totals of all test projects.
run_tests() {
  local results=artifacts/test-results status=0
  rm -rf "$results"
  mkdir -p "$results"
  dotnet test EdgeVitals.sln -c Release --no-build --filter "$1" --logger trx --results-directory "$results" ||
    status=$?
  find "$results" -name '*.trx' -exec grep -ho '<Counters [^>]*' {} + |
    awk -F'"' '{ total += $2; ran += $4; passed += $6 }
      END { printf "%d passed, %d failed, %d skipped\n", passed, ran - passed, total - ran; exit !total }' ||
    die "no test matches $1"
  return "$status"
}

command=${1:-}
shift || true
case $command in
  run)
    build
    (($#)) || set -- run --demo
    exec "$ROOT/artifacts/app/edgevitals" "$@"
    ;;
  build) build ;;
  faces)
    build
    add_face_models
    ;;
  test)
    cd "$ROOT"
    need_test_tools
    build_tests
    lint
    run_tests 'Category!=Slow'
    ;;
  test-quick)
    cd "$ROOT"
    (($# == 0)) || need_test_tools
    build_tests -p:RunAnalyzers=false
    run_tests "Category!=Slow&(${1:-Category!=Process&FullyQualifiedName!~.Scenarios.})"
    ;;
  test-slow)
    cd "$ROOT"
    need_test_tools
    build_tests
    need rabbitmq-server
    add_face_models
    run_tests "Category=Slow${1:+&($1)}"
    ;;
  bench)
    build
    [[ $# != 0 && " $* " != *' faces '* ]] || add_face_models
    if [[ $# == 0 || " $* " == *' box '* ]]; then
      need mosquitto mosquitto-clients
      "$ROOT/scripts/released.sh" app 0.1.0
    fi
    dotnet publish "$ROOT/tests/EdgeVitals.Benchmarks" -c Release -o "$ROOT/artifacts/bench" -v quiet >&2
    exec dotnet "$ROOT/artifacts/bench/EdgeVitals.Benchmarks.dll" "$@"
    ;;
  train)
    need_build_tools
    need ffmpeg
    rm -rf "$ROOT/artifacts/films"
    exec dotnet run --project "$ROOT/tools/EdgeVitals.Training" -c Release -- \
      "${1:-$ROOT/../shared/data}" "$ROOT/artifacts/films" "$ROOT/src/EdgeVitals.Core/Pulse/Judging/TrainedWeights.g.cs"
    ;;
  package) exec "$ROOT/scripts/package.sh" "$@" ;;
  test-system) exec "$ROOT/tests/system/run.sh" "$@" ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
