PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal
# As pip does for an installed package. Where Python may not write bytecode, each run would compile the source again.
COMPILE := $(BIN)/python -m compileall -q src
EXAMPLES := examples/*.ttl

.PHONY: demo test test-all release-check lint site bench generated clean

demo: .venv/.installed  ## Validate, infer and publish the examples
	$(BIN)/frsad validate $(EXAMPLES)
	$(BIN)/frsad infer $(EXAMPLES) -o build/demo/inferred.ttl
	$(BIN)/frsad publish $(EXAMPLES) -o build/demo/site
	@echo "Now open build/demo/site/index.html, or run: $(BIN)/frsad serve build/demo/site"

test: .venv/.dev  ## Run the quick tests
	$(COMPILE)
	$(PYTEST) -m 'not slow and not sweep'

test-all: test  ## Then run those that are slow, or need a browser, a web server or the corpus
	$(PYTEST) -m 'slow and not sweep'

release-check: export ALL_SEEDS = 1
release-check: test-all  ## Those with all their random cases, then the whole corpus and the exhaustive comparisons
	$(PYTEST) -m sweep

lint: .venv/.dev  ## Check style, types and the order of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

site: .venv/.installed  ## Publish the bundled ontology
	$(BIN)/frsad publish --config ontology/frsad.toml -o build/site

bench: .venv/.bench  ## Run the usual sections of the benchmark, those named in ONLY, or ONLY=all
	$(COMPILE)
	$(BIN)/python benchmarks/run.py $(ONLY)

generated: .venv/.dev  ## Renew the files that are derived from others
	$(BIN)/python scripts/derive_twins.py > build/rda-twins.ttl && mv build/rda-twins.ttl ontology/
	$(BIN)/python scripts/write_namespaces.py
	$(BIN)/python scripts/write_keywords.py
	$(BIN)/python scripts/write_reference.py
	$(BIN)/python scripts/write_messages.py

clean:
	rm -rf .venv build dist

.venv/.installed: pyproject.toml
	mkdir -p build
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.dev: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

.venv/.bench: .venv/.dev
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev,bench]'
	touch $@
