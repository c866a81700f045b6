#!/bin/sh
# Installs what `go build -tags openblas` needs: a C compiler, and OpenBLAS with
# LAPACK. LAPACKE comes too, for programs that also use netlib's LAPACK wrappers.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

fail() {
	echo "install-openblas: $*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" -eq 0 ]; then
		"$@"
	elif has sudo; then
		sudo "$@"
	else
		fail "run this as root, or install sudo: $*"
	fi
}

with_apt() {
	packages="gcc libc6-dev libopenblas-dev liblapacke-dev"
	missing=""
	for package in $packages; do
		case $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) in
		*"ok installed") ;;
		*) missing="$missing $package" ;;
		esac
	done
	[ -n "$missing" ] || return 0
	as_root apt-get update
	# shellcheck disable=SC2086 # one word a package
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
}

flags=""
if [ "$(uname -s)" = Darwin ]; then
	has brew || fail "install Homebrew first: https://brew.sh"
	brew install openblas
elif has apt-get; then
	with_apt
elif has dnf; then
	as_root dnf install -y gcc openblas-devel lapack-devel
	# Here -lopenblas is the library without threads.
	flags="CGO_LDFLAGS=-lopenblasp "
elif has zypper; then
	as_root zypper --non-interactive install gcc libopenblas_pthreads-devel lapacke-devel
elif has pacman; then
	as_root pacman -S --needed --noconfirm gcc openblas lapacke
elif has apk; then
	as_root apk add gcc musl-dev openblas-dev lapack-dev
	# Here LAPACK is a library of its own.
	flags="CGO_LDFLAGS=-llapack "
else
	fail "no known package manager; install a C compiler and OpenBLAS with LAPACK, and set CGO_LDFLAGS=-L<its folder>"
fi

echo "OpenBLAS is installed. Build with: ${flags}go build -tags openblas -o bin/dikin ./cmd/dikin"
