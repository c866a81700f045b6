#!/bin/sh
# Builds and installs the Python package, and runs ruff, mypy and pytest, which gets the arguments.
set -eu
cd "$(dirname "$0")/.."

build/python-env.sh --requirement python/requirements-test.txt ./python
PATH="$PWD/python/.venv/bin:$PATH"

ruff check --config python/pyproject.toml .
ruff format --config python/pyproject.toml --check --exclude '*.md' .
cd python
mypy
pytest --quiet "$@"
