PYTHON ?= python3

.PHONY: run test lint lint-js

run: .venv/installed
	.venv/bin/sgica $(ARGS)

test: .venv/installed-dev
	.venv/bin/python -m pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

# These need Node.js. Nothing else does: the JavaScript has no build step.
lint-js:
	npx --yes @biomejs/biome@2.6.11 check --config-path .ci/biome.json sgica
	npx --yes -p typescript@7.1.2 tsc --allowJs --checkJs --noEmit --strict --target es2023 \
		--module esnext --lib es2023,dom,dom.iterable $(filter-out sgica/widgets/chart/%,$(wildcard sgica/widgets/*/*.js))

.venv/bin/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "sgica needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/bin/python
	.venv/bin/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/installed-dev: pyproject.toml | .venv/bin/python
	.venv/bin/python -m pip install --quiet -e '.[dev]'
	@touch $@ .venv/installed
