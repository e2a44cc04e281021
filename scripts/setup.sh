#!/bin/sh
# Installs what HiGHS needs to build, if it is missing: cmake, and libclang for its bindings.
# With the argument "cbc", also the CBC library and program.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

has_libclang() {
    for folder in "${LIBCLANG_PATH:-/nonexistent}" /usr/lib/llvm*/lib /usr/lib/llvm/*/lib* \
        /usr/lib /usr/lib64 /usr/lib/*-linux-* /usr/local/lib /usr/local/llvm*/lib \
        /Library/Developer/CommandLineTools/usr/lib \
        /Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib; do
        for file in "$folder"/libclang.so* "$folder"/libclang-[0-9]*.so* "$folder"/libclang.dylib; do
            [ -e "$file" ] || continue
            # Debian ships the library apart from the compiler headers that it needs.
            has apt-get || return 0
            for header in /usr/lib/llvm*/lib/clang/*/include/stddef.h "${LIBCLANG_PATH:-/nonexistent}"; do
                [ -e "$header" ] && return 0
            done
        done
    done
    return 1
}

if ! has cargo; then
    echo "Rust is missing. Install it from https://rustup.rs and run this again." >&2
    exit 1
fi

missing=""
has cmake || missing="$missing cmake"
has_libclang || missing="$missing libclang-dev"
has "${CXX:-c++}" || missing="$missing g++"
if [ "${1:-}" = cbc ]; then
    has pkg-config || missing="$missing pkg-config"
    pkg-config --exists cbc 2>/dev/null || missing="$missing coinor-libcbc-dev"
    has cbc || missing="$missing coinor-cbc"
fi
[ -n "$missing" ] || exit 0

if ! has apt-get; then
    cat >&2 <<HINT
To build haulcut, this system lacks what Debian calls:$missing. Install it and run this again.
  Fedora:  sudo dnf install cmake clang-devel gcc-c++
  Arch:    sudo pacman -S cmake clang gcc
  macOS:   xcode-select --install; brew install cmake
If libclang is in an unusual place, set LIBCLANG_PATH to its folder.
HINT
    exit 1
fi

sudo=""
if [ "$(id -u)" -ne 0 ]; then
    if ! has sudo; then
        echo "There is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
    sudo="sudo"
fi
echo "Installing$missing"
$sudo apt-get update -qq || echo "Some package lists could not be updated; trying those at hand." >&2
# shellcheck disable=SC2086 # The list is split into words on purpose.
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
