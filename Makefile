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

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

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
lint: .venv/installed-dev node_modules/.package-lock.json
	npx --no-install eslint --max-warnings 0 .
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/mypy/tallywatt
	for package in $(PACKAGES); do ln -sfn ../../../$$package .venv/mypy/tallywatt/$$package; done
	$(BIN)/mypy $(addprefix -p tallywatt.,$(PACKAGES)) -p ops

chaos: .venv/installed-dev
	$(BIN)/pytest tests/faults/test_replicated.py
	$(BIN)/python -m ops.chaos --faults 100

bench: .venv/installed-dev
	$(BIN)/python -m ops.bench $(if $(FAMILIES),--families $(FAMILIES))

# Needs uv.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -o requirements.lock
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml --extra dev \
		--constraint requirements.lock -o requirements-dev.lock

# Copies the page's libraries in the versions of package.json. Without an import map, which the page's security
# policy rules out, a browser cannot find "preact", so the hooks are given its path.
VENDOR := web/static/vendor
vendor: node_modules/.package-lock.json
	for name in htm preact uplot; do install -D -m 644 node_modules/$$name/LICENSE $(VENDOR)/$$name/LICENSE; done
	cp node_modules/htm/dist/htm.mjs $(VENDOR)/htm/htm.js
	sed '/^\/\/# sourceMappingURL/d' node_modules/preact/dist/preact.mjs >$(VENDOR)/preact/preact.js
	sed '/^\/\/# sourceMappingURL/d; s|from"preact"|from"./preact.js"|' node_modules/preact/hooks/dist/hooks.mjs >$(VENDOR)/preact/hooks.js
	cp node_modules/uplot/dist/uPlot.esm.js node_modules/uplot/dist/uPlot.min.css $(VENDOR)/uplot/
