#!/bin/sh
# Installs what `go build -tags openblas,mpi` needs beside OpenBLAS: Open MPI,
# ScaLAPACK built for it, and pkg-config, through which cgo finds Open MPI.
set -eu

if ! command -v apt-get >/dev/null 2>&1; then
	echo "install-mpi: this script needs apt-get; docs/cluster.md says how to build without it" >&2
	exit 1
fi
"$(dirname "$0")/install-openblas.sh" >/dev/null

packages="openmpi-bin libopenmpi-dev libscalapack-openmpi-dev pkg-config"
# shellcheck disable=SC2086 # one word a package
if [ "$(dpkg-query -W -f '${Status}\n' $packages 2>/dev/null | grep -c 'ok installed')" -lt 4 ]; then
	as_root=$([ "$(id -u)" -eq 0 ] || echo sudo)
	$as_root apt-get update -qq
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
fi

echo "Open MPI and ScaLAPACK are installed. Build with: go build -tags openblas,mpi -o bin/dikin ./cmd/dikin"
