#!/bin/sh
# Makes the virtual environment python/.venv, and passes its arguments to `pip install` there.
# With apt, it first installs Python and a C compiler if they are missing. PYTHON names the
# interpreter, which is python3 by default.
set -eu
cd "$(dirname "$0")/.."
python=${PYTHON:-python3}

ready() {
	"$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' &&
		echo '#include <stdlib.h>' | $(go env CC) -E -
} >/dev/null 2>&1

if ! ready && command -v apt-get >/dev/null; then
	as_root=$([ "$(id -u)" = 0 ] || echo sudo)
	$as_root apt-get update -qq
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
		python3-venv gcc libc6-dev
fi
if ! ready; then
	echo "python-env: install Go, a C compiler, and Python 3.11 or later with its module venv" >&2
	exit 1
fi

python/.venv/bin/python -c 'import pip' 2>/dev/null || "$python" -m venv --clear python/.venv
python/.venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile "$@"
