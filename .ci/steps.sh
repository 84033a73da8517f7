# What .ci/run and .ci/release share. Source it at the project's root.
jobs=$(getconf _NPROCESSORS_ONLN)

# One line a result, in a file, so that steps that run in the background count too.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
results=$scratch/results

# step NAME COMMAND...
step() {
    local start=$SECONDS
    echo "== $1"
    if "${@:2}"; then
        echo "PASS $1" >>"$results"
    else
        echo "FAIL $1" >>"$results"
    fi
    echo "   $1: $((SECONDS - start)) s"
}

# Anything but a pass is a failure, a skip included.
finish() {
    local failed
    failed=$(grep -vc '^PASS' "$results")
    grep -v '^PASS' "$results"
    echo "$(grep -c '^PASS' "$results") passed, $failed failed"
    [ "$failed" -eq 0 ]
}

ADDRESS_CHECKS="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

# configure_sanitized FOLDER FLAGS: -g1 has the files and lines for a report, and compiles in two
# thirds of the time of -g.
configure_sanitized() {
    rm -rf "$1" && mkdir "$1" &&
        (cd "$1" && ../configure -q CFLAGS="-O1 -g1 -fno-omit-frame-pointer $2" "${@:3}")
}

c_files() {
    find src tests samples -name "$1" -print0
}

# tidy CHECKS: they are added to those of .clang-tidy. It needs the headers that make generates.
tidy() {
    local includes
    includes=$(sed -n '/^DEPS_CFLAGS = /{ s///; s/-I/-isystem /g; p; }' build/Makefile)
    # shellcheck disable=SC2086
    c_files '*.c' | xargs -0 -P "$jobs" -I{} clang-tidy --quiet --checks="$1" {} -- \
        -std=c11 -D_DEFAULT_SOURCE -Isrc -Ibuild -Ibuild/src $includes 2>&1 |
        { grep -v 'warnings\? generated' || true; }
}
