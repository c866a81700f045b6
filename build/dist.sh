#!/bin/sh
# Writes a release to dist/: an archive of the static command for each target, a wheel for
# this machine, and their checksums. The arguments, such as linux/amd64, replace the targets.
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

version=$(sed -n 's/^const Version = "\(.*\)"$/\1/p' dikin.go)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
build/python-env.sh pip
PATH="$PWD/python/.venv/bin:$PATH"
rm -rf dist
mkdir dist
dist=$PWD/dist

go build -trimpath -o "$stage/notices" ./build/notices

archive() (
	export CGO_ENABLED=0 GOOS="${1%/*}" GOARCH="${1#*/}"
	name=dikin-$version-$GOOS-$GOARCH
	echo "building $name"
	mkdir "$stage/$name"
	go build -trimpath -ldflags='-s -w' -o "$stage/$name/" ./cmd/dikin
	"$stage/notices" ./cmd/dikin >"$stage/$name/LICENSES.txt"
	find README.md docs examples -type f ! -name '*.go' >"$stage/files"
	tar -cf - -T "$stage/files" | tar -xf - -C "$stage/$name"
	cd "$stage"
	if [ "$GOOS" = windows ]; then
		python -m zipfile -c "$dist/$name.zip" "$name"
	else
		tar -czf "$dist/$name.tar.gz" "$name"
	fi
)

for target; do
	archive "$target"
done

echo "building the wheel"
python -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$stage" ./python
if [ "$(uname -s)" = Linux ]; then
	# The tag then names the oldest C library that has every symbol the wheel uses.
	build/python-env.sh auditwheel==6.8.2 patchelf==0.19.3.0
	auditwheel repair --wheel-dir dist "$stage"/*.whl
else
	mv "$stage"/*.whl dist
fi

cd dist
if command -v sha256sum >/dev/null; then sha256sum dikin-*; else shasum -a 256 dikin-*; fi >SHA256SUMS
ls
