# The recipes are in recipes/recipes.mk. This file adds the set-up that a checkout needs.
PYTHON ?= python3
VENV ?= .venv
HTS ?= $(VENV)/bin/hts
PAPERS := configs/papers
SETUP := $(if $(filter $(VENV)/bin/hts,$(HTS)),$(VENV)/.installed)
# A network is trained with an extra, which is installed when a build first asks for one.
SETUP := $(SETUP) $(if $(SETUP),$(if $(filter network model=network,$(value MODEL) $(value SET)),$(VENV)/.installed-network))

.PHONY: help test test-quick test-long test-histories lint bench
help:
	@sed -n '3,6s/^#  *//p' recipes/recipes.mk
	@echo "make test | test-quick | test-long | test-histories | lint | bench CORPUS=dir | listening OLD=voice WORK=dir CORPUS=dir"
	@echo "make english-voice | multilingual-base CORPORA=dir"

include recipes/recipes.mk recipes/english.mk recipes/multilingual.mk recipes/listening.mk

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' || \
	  { echo "error: hts-cli needs Python 3.11 to 3.14. Name one: make PYTHON=python3.12" >&2; exit 1; }
	@for compiler in "$${CC:-cc}" "$${CXX:-c++}"; do $$compiler --version >/dev/null 2>&1 || \
	  { echo "error: no C and C++ compiler was found, and pysptk and pyworld are built from source." \
	    "Install one (Debian: apt install build-essential python3-dev; macOS: xcode-select --install)." >&2; \
	    exit 1; }; done
	@echo "Installing into $(VENV); this happens once." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[demo,languages,cluster]'
	@$(VENV)/bin/python -m compileall -q hts_cli
	@touch $@

$(VENV)/.installed-network: $(VENV)/.installed
	@$(VENV)/bin/python -c 'import importlib.util as u; exit(not (u.find_spec("jax") and u.find_spec("optax")))' || \
	  { echo "Installing JAX into $(VENV); this happens once." >&2; \
	    $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[network]'; }
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	@$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

test: $(VENV)/.installed-dev
	$(VENV)/bin/pytest -q -n auto --dist loadfile --no-loadscope-reorder -m "not long"

test-long: $(VENV)/.installed-dev
	$(VENV)/bin/pytest -q -n auto -m long

test-quick: $(VENV)/.installed-dev
	$(VENV)/bin/pytest -q -n auto --dist loadfile -m "not slow"

test-histories: $(VENV)/.installed-dev
	HTS_HISTORIES=30 $(VENV)/bin/pytest -q -n auto tests/pipeline/test_histories.py

lint: $(VENV)/.installed-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports --no-cache

bench: $(VENV)/.installed-dev
	$(VENV)/bin/python benchmarks/speed.py "$$CORPUS" --parts trees
