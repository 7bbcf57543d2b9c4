PYTHON ?= python3
# Those that lean on a library's version, and need no browser.
QUICK_TESTS = $(addprefix tests/,cli export io model trace ui/test_scheduler.py \
	features/compare features/own_data features/sweeps features/unmix \
	test_caches.py test_estimator.py test_workers.py solvers/test_recover.py solvers/test_doubts.py)
# Two processes, so BLAS's own threads would only fight over the cores.
PYTEST = OMP_NUM_THREADS=1 .venv/bin/python -m pytest -n 2 --dist loadfile

.PHONY: run test test-browser test-streamlit test-lowest test-js axe lint lint-js

run: .venv/installed
	.venv/bin/sgica $(ARGS)

test: .venv/installed-dev
	$(PYTEST) --ignore tests/browser $(ARGS)

test-browser: .venv/installed-dev
	$(PYTEST) $(or $(ARGS),tests/browser)

# The page leans on how Streamlit writes the history, so a new version must pass these first.
test-streamlit: .venv/installed-dev
	.venv/bin/python -m pip install --quiet --upgrade --no-deps --target .venv/trial "streamlit==$(VERSION).*"
	PYTHONPATH=$(CURDIR)/.venv/trial $(PYTEST) $(or $(ARGS),tests/browser)

# Every ">=" of pyproject.toml becomes "==", in an environment of its own.
test-lowest: .venv-lowest/installed
	.venv-lowest/bin/python -m pytest $(or $(ARGS),$(QUICK_TESTS))

lint: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

# These need Node.js. Nothing else does: the JavaScript has no build step.
lint-js:
	npx --yes @biomejs/biome@2.6.11 check --config-path .ci/biome.json sgica tests/js
	npx --yes -p typescript@7.1.2 tsc --allowJs --checkJs --noEmit --strict --target es2024 \
		--module esnext --moduleDetection force --lib es2024,dom,dom.iterable $(shell find sgica -name '*.js')

# For the tests of accessibility, which skip without it. package.json has its version.
axe:
	npm install --silent --no-package-lock --no-audit --no-fund --ignore-scripts

test-js:
	node --test tests/js/

.venv/bin/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "sgica needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/bin/python
	.venv/bin/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/installed-dev: pyproject.toml | .venv/bin/python
	.venv/bin/python -m pip install --quiet -e '.[dev]'
	@touch $@ .venv/installed

.venv-lowest/installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	grep -oE '"[a-z-]+(\[[a-z]+\])?>=[0-9.]+' pyproject.toml | sed 's/"//; s/>=/==/' > .venv-lowest/pins.txt
	.venv-lowest/bin/python -m pip install --quiet --no-compile -r .venv-lowest/pins.txt -e . pytest
	@touch $@
