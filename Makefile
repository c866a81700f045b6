.PHONY: build openblas test test-openblas lint bench clean

# build needs only Go.
build:
	CGO_ENABLED=0 go build -o bin/dikin ./cmd/dikin

# openblas installs OpenBLAS where it is missing, and builds with it.
openblas:
	build/install-openblas.sh
	CGO_ENABLED=1 go build -tags openblas -o bin/dikin ./cmd/dikin

test:
	CGO_ENABLED=0 go test ./...

test-openblas:
	CGO_ENABLED=1 go test -tags openblas ./...

lint:
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go vet ./...
	go vet -tags noasm ./blas/... ./lapack/...
	go vet -tags openblas ./blas/... ./lapack/...
	golangci-lint run ./...
	golangci-lint run --build-tags openblas ./blas/... ./lapack/...

# bench passes ARGS to the suite; ARGS=-h lists them.
bench:
	go run ./bench $(ARGS)

clean:
	rm -rf bin bench/results
