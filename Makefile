# Each target sets up what it needs in .venv. Choose the interpreter with `make PYTHON=python3.12 ...`.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin

.PHONY: demo test lint vsix bench bytecode

# `locfaults check` exits with 1 when it finds a violation, which is what the demo is for.
demo: .venv/.installed
	.venv/bin/locfaults check fixtures/demo/Shipping.java; test $$? -eq 1

# VS Code and its browser need the machine to themselves.
test: .venv/.installed-dev bytecode
	PATH="$(BIN):$$PATH" lint-imports --no-cache
	PATH="$(BIN):$$PATH" pytest --numprocesses auto --dist loadgroup --ignore tests/vscode
	PATH="$(BIN):$$PATH" pytest tests/vscode

lint: .venv/.installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

vsix: .venv/.installed
	cd vscode-extension && export PATH="$(BIN):$$PATH" && npm ci && npm run package

bench: .venv/.installed-dev bytecode
	PATH="$(BIN):$$PATH" python bench/run.py

# A normal install has bytecode. An editable one, under PYTHONDONTWRITEBYTECODE, would compile at every start.
bytecode: .venv/pyvenv.cfg
	.venv/bin/python -m compileall -q server

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit("locfaults needs Python 3.11 or later" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.installed: pyproject.toml .venv/pyvenv.cfg
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml .venv/pyvenv.cfg
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/.installed
