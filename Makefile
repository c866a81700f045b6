.PHONY: build openblas mpi test-mpi test test-openblas test-python lint bench bench-peers dist test-installs clean

# build needs only Go.
build:
	CGO_ENABLED=0 go build -o bin/dikin ./cmd/dikin

# openblas installs OpenBLAS where it is missing, and builds with it.
openblas:
	build/install-openblas.sh
	CGO_ENABLED=1 go build -tags openblas -o bin/dikin ./cmd/dikin

# mpi does the same with Open MPI and ScaLAPACK as well.
mpi:
	build/install-mpi.sh
	CGO_ENABLED=1 go build -tags openblas,mpi -o bin/dikin ./cmd/dikin

test:
	CGO_ENABLED=0 go test ./...

test-openblas:
	CGO_ENABLED=1 go test -tags openblas ./...

test-mpi:
	build/test-mpi.sh

# test-python installs its tools in python/.venv, and runs ruff, mypy and pytest.
test-python:
	build/test-python.sh

lint:
	! gofmt -l . | grep .
	go vet ./...
	go vet -tags noasm ./blas/... ./lapack/...
	go vet -tags openblas ./blas/... ./lapack/...
	golangci-lint run ./...
	golangci-lint run --build-tags openblas ./blas/... ./lapack/...
	golangci-lint run --build-tags openblas,mpi ./lapack/...

# bench passes ARGS to the suite; ARGS=-h lists them.
bench:
	go run ./bench $(ARGS)

# bench-peers installs other solvers and runs them beside Dikin; ARGS="-problems DIR" names the instances.
bench-peers:
	build/install-peers.sh
	go run ./bench peers $(ARGS)

# dist writes the release archives and this machine's wheel to dist/.
dist:
	build/dist.sh

# test-installs tries dist/ and the last commit in each way that docs/install.md gives.
test-installs:
	build/test-installs.sh

clean:
	rm -rf bin dist bench/results bench/.venv python/.venv
