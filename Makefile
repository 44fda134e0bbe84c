PYTHON ?= python3
ARGS ?= find 240 40
BIN := .venv/bin

.PHONY: run test lint benchmark ingredients atlas

run: .venv/product
	$(BIN)/pcdp $(ARGS)

test: .venv/tools
	$(BIN)/pytest -q -n 2

lint: .venv/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/product
	$(BIN)/python benchmarks/frontier.py
	$(BIN)/python benchmarks/scale.py

INGREDIENT = $(BIN)/pcdp ingredient --method search --time-limit 900 --format jsonl
PDM_ORDERS = 8,12,16,18,24,32,36,48,54,64,72,96,108,128,144,162,192,256,288,384

ingredients: .venv/product
	$(INGREDIENT) cdm 5:63:2 -o instances/cdm.jsonl
	$(INGREDIENT) hdm 8:64:2 -o instances/hdm.jsonl
	$(INGREDIENT) hdm 128 --hole 8 >> instances/hdm.jsonl
	$(INGREDIENT) hdm 144 --hole 24 >> instances/hdm.jsonl
	$(INGREDIENT) pdm $(PDM_ORDERS) -o instances/pdm.jsonl

# It starts from the shipped atlas, so no cell gets worse. GRID=--no-atlas starts from nothing.
atlas: .venv/product
	$(BIN)/pcdp grid --n 3:256 --m 2:255 --store atlas.db --time-limit 0.5 $(GRID)
	$(BIN)/pcdp grid --n 3:100 --m 2:255 --store atlas.db --time-limit 60 $(GRID)
	$(BIN)/pcdp grid --n 23 --m 3 --store atlas.db --time-limit 300 $(GRID)
	$(BIN)/pcdp table --store atlas.db --format atlas -o instances/atlas.jsonl
	$(BIN)/pcdp table -o docs/atlas.svg

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	touch $@ .venv/product
