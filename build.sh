#!/bin/sh
# Builds batten in build/, after installing what is missing.
set -eu
cd "$(dirname "$0")"

BUILD_PACKAGES="build-essential autoconf automake libtool pkg-config libxml2-dev libcairo2-dev
    libpng-dev libjpeg-dev zlib1g-dev libinih-dev libharfbuzz-dev libfreetype-dev libfontconfig-dev libfribidi-dev
    fonts-dejavu-core hershey-fonts-data ghostscript poppler-utils"
TEST_PACKAGES="libcmocka-dev python3 python3-ezdxf librsvg2-bin libxml2-utils hp2xx groff-base time
potrace libjpeg-turbo-progs"

usage() {
    cat <<EOF
Usage: ./build.sh [COMMAND]

  build              build build/batten (the default)
  configure          only prepare build/ for make
  demo               build, then smooth, flatten and preview a sample sketch
  check              build, then run all tests
  bench              build, then print speed ratios
  packages [NAME...] install what the tests need, and these Debian packages too
EOF
}

installed_packages() {
    dpkg-query -W -f '${Provides}, ${Package}, ${Status}\n' 2>/dev/null |
        grep -E 'ok installed$' | tr ',' '\n' | awk '{ print $1 }'
}

# Elsewhere the packages have other names, so look for the things themselves.
check_without_apt() {
    missing=
    for program in cc make autoreconf automake pkg-config; do
        command -v "$program" >/dev/null || missing="$missing $program"
    done
    command -v libtoolize >/dev/null || command -v glibtoolize >/dev/null || missing="$missing libtool"
    for library in libxml-2.0 cairo libpng libjpeg zlib inih harfbuzz freetype2 fontconfig fribidi; do
        pkg-config --exists "$library" 2>/dev/null || missing="$missing $library"
    done
    if [ -n "$missing" ]; then
        echo "Please install these, with their development files:$missing" >&2
        echo "Reading PostScript needs Ghostscript and poppler; the tests, cmocka and Python 3." >&2
        exit 1
    fi
}

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        check_without_apt
        return
    fi
    missing=
    installed=$(installed_packages)
    for package in "$@"; do
        echo "$installed" | grep -qxF "$package" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Please run as root: apt-get install$missing" >&2
            exit 1
        fi
        as_root=sudo
    fi
    echo "Installing missing packages${as_root:+ through sudo}:$missing"
    $as_root apt-get update -qq
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
}

run_make() {
    make -C build -s --no-print-directory -j "$(getconf _NPROCESSORS_ONLN)" "$@"
}

configure() {
    [ -x configure ] || { mkdir -p m4 && autoreconf -i; }
    mkdir -p build
    [ -f build/Makefile ] || (cd build && ../configure -q)
}

build() {
    configure
    run_make
}

demo() {
    out=build/demo
    mkdir -p $out
    for words in \
        "smooth samples/sketch.svg -o $out/smooth.svg --preview $out/smooth.png" \
        "flatten $out/smooth.svg -o $out/flat.svg --preview $out/flat.png --nodes" \
        "preview $out/smooth.svg -o $out/smooth.pdf --compare samples/sketch.svg --nodes --comb"; do
        echo "\$ batten $words"
        # shellcheck disable=SC2086
        build/batten $words
    done
    echo "Previews:"
    for picture in smooth.png flat.png smooth.pdf; do
        echo "  $PWD/$out/$picture"
    done
}

check() {
    # The tests' packages may have come after the build was configured.
    if grep -q '^S\["CAN_TEST_TRUE"\]="#"' build/config.status; then
        (cd build && ./config.status --recheck >/dev/null && ./config.status -q)
    fi
    run_make check
}

command=${1:-build}
[ $# -eq 0 ] || shift
# shellcheck disable=SC2086
case $command in
build) install_packages $BUILD_PACKAGES; build ;;
configure) install_packages $BUILD_PACKAGES; configure ;;
demo) install_packages $BUILD_PACKAGES; build; demo ;;
check) install_packages $BUILD_PACKAGES $TEST_PACKAGES; build; check ;;
bench) install_packages $BUILD_PACKAGES $TEST_PACKAGES; build; run_make bench ;;
packages) install_packages $BUILD_PACKAGES $TEST_PACKAGES "$@" ;;
-h | --help | help) usage ;;
*) usage >&2; exit 2 ;;
esac
