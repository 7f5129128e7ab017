PYTHON ?= python3
BIN := .venv/bin
PACKAGES := analysis cli client engine events feeds projections streams tariff web

.PHONY: install demo test test-fast lint docs lock chaos bench

install: .venv/installed

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.lock
	$(BIN)/pip install --quiet --requirement requirements-dev.lock
	touch $@

demo: .venv/installed
	$(BIN)/tallywatt demo

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 3 --dist loadfile

# The events, the engine and the rules. Needs no broker, server or browser.
test-fast: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 -m 'not slow' tests/events tests/engine tests/tariff tests/project/test_docs.py

docs: .venv/installed
	$(BIN)/python -m ops.docs

# mypy cannot follow setuptools' package-dir mapping, so it gets the installed layout as symlinks.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/mypy/tallywatt
	for package in $(PACKAGES); do ln -sfn ../../../$$package .venv/mypy/tallywatt/$$package; done
	$(BIN)/mypy $(addprefix -p tallywatt.,$(PACKAGES)) -p ops

chaos: .venv/installed-dev
	$(BIN)/python -m ops.chaos --faults 100

bench: .venv/installed-dev
	$(BIN)/python -m ops.bench

# Needs uv.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -o requirements.lock
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml --extra dev \
		--constraint requirements.lock -o requirements-dev.lock
