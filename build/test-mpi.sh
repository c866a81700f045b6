#!/bin/sh
# Installs Open MPI and ScaLAPACK where they are missing, and tests the command under
# mpirun on 1 to 4 ranks of this machine.
set -eu
cd "$(dirname "$0")/.."

build/install-mpi.sh
export CGO_ENABLED=1
go vet -tags openblas,mpi ./lapack/...
go test -count=1 -tags openblas,mpi "$@" ./lapack/internal/scalapack
