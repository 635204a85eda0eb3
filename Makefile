# `make theorems` and `make test` set up a virtual environment of their own, and need only Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: theorems test lint audit

theorems: $(VENV)/installed
	$(BIN)/pytest -q -n auto properties

test: $(VENV)/installed
	$(BIN)/pytest -q -n auto

# mypy has to see the two renamed packages under their installed names.
lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(VENV)/names
	ln -sfn "$(CURDIR)/strategies" $(VENV)/names/pirouette_strategies
	ln -sfn "$(CURDIR)/properties" $(VENV)/names/pirouette_properties
	MYPYPATH=$(VENV)/names $(BIN)/mypy -p pirouette_check -p pirouette_strategies -p pirouette_properties

# Regenerate the committed audit: the two pages, and the counterexamples that they cite.
audit: $(VENV)/installed
	rm -rf reports/counterexamples reports/audit.*
	$(BIN)/pirouette-check audit --out reports
	rm reports/audit.json reports/junit.xml

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e '.[dev]'
	touch $@
