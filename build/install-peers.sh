#!/bin/sh
# Installs the solvers that `make bench-peers` runs beside Dikin: CSDP and SDPA with apt, and
# Clarabel, ECOS and HiGHS in the virtual environment bench/.venv. PYTHON names the interpreter,
# which is python3 by default.
set -eu
cd "$(dirname "$0")/.."
python=${PYTHON:-python3}

missing=""
command -v csdp >/dev/null || missing="$missing coinor-csdp"
command -v sdpa >/dev/null || missing="$missing sdpa"
[ -x /usr/bin/time ] || missing="$missing time"
"$python" -c 'import ensurepip' 2>/dev/null || missing="$missing python3-venv"

if [ -n "$missing" ] && command -v apt-get >/dev/null; then
	as_root=$([ "$(id -u)" = 0 ] || echo sudo)
	$as_root apt-get update -qq
	# shellcheck disable=SC2086 # one word a package
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
elif [ -n "$missing" ]; then
	echo "install-peers: without apt, install these yourself:$missing" >&2
fi

bench/.venv/bin/python -c 'import pip' 2>/dev/null || "$python" -m venv --clear bench/.venv
bench/.venv/bin/python -m pip install --quiet --disable-pip-version-check --requirement bench/requirements.txt
