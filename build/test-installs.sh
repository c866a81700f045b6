#!/bin/sh
# Solves a problem after each way of installing in docs/install.md, in an empty temporary folder.
# The archive and the wheel come from `make dist`, and the others from the last commit. The
# user's git and Go settings and Go's module cache stay as they are.
set -eu
cd "$(dirname "$0")/.."
clone=$PWD
module=github.com/dikin-solver/dikin
if [ ! -f dist/SHA256SUMS ]; then
	echo "test-installs: run make dist first" >&2
	exit 1
fi
build/install-openblas.sh >/dev/null

scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"

# expect WAY PATTERN COMMAND... fails unless the command succeeds and prints the pattern.
expect() {
	way=$1 pattern=$2
	shift 2
	if output=$("$@") && echo "$output" | grep -q "$pattern"; then
		echo "ok    $way"
	else
		echo "FAIL  $way: want $pattern, got: $output" >&2
		exit 1
	fi
}

tar -xzf "$clone"/dist/dikin-*-"$(go env GOOS)-$(go env GOARCH)".tar.gz --strip-components 1
expect "the archive" '^objective  *2\.23606' ./dikin solve --quiet examples/pentagon.dat-s

# Both programs minimise t subject to t ≥ ‖(3, 4)‖.
cat >solve.py <<'END'
import dikin
solution = dikin.solve([1], [[-1], [0], [0]], [0, 3, 4], [dikin.cones.SecondOrder(3)])
print(solution.status, f"{solution.objective:.5f}")
END
with_pip() {
	"${PYTHON:-python3}" -m venv --clear venv
	venv/bin/pip install --quiet --disable-pip-version-check --no-compile "$2"
	expect "$1" '^optimal 5\.00000$' venv/bin/python solve.py
}
with_pip "the wheel" "$clone"/dist/*.whl
with_pip "pip from git" "git+file://$clone#subdirectory=python"

mkdir program
cd program
cat >main.go <<END
package main

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"$module"
	"$module/barrier"
	"$module/blas"
)

func main() {
	solution, err := dikin.Solve(context.Background(), &dikin.Problem{
		C: []float64{1}, A: mat.NewDense(3, 1, []float64{-1, 0, 0}), B: []float64{0, 3, 4},
		Cones: []barrier.Cone{barrier.SecondOrder(3)},
	}, dikin.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v %.5f %s\n", solution.Status, solution.Objective, blas.Backend())
}
END
# The user's module cache serves as the first proxy of a temporary one.
GOPROXY="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)"
export GOPROXY GOMODCACHE="$scratch/modules" GOWORK=off GIT_ALLOW_PROTOCOL=file
export GOPRIVATE="${module%/*}"
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$clone.insteadOf" GIT_CONFIG_VALUE_0="https://$module"
go mod init example.com/program
go get "$module@HEAD"
expect "a Go module" '^optimal 5\.00000 go' env CGO_ENABLED=0 go run -trimpath .
expect "a Go module with OpenBLAS" '^optimal 5\.00000 openblas$' env CGO_ENABLED=1 go run -trimpath -tags openblas .
