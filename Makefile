PYTHON ?= python3
ARGS ?= find 240 40
BUDGET ?= 3600
BIN := .venv/bin

.PHONY: run test lint fuzz mutants benchmark ingredients atlas gap-names

run: .venv/product
	$(BIN)/pcdp $(ARGS)

test: .venv/tools
	$(BIN)/pytest -q -n 2 --dist worksteal

lint: .venv/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

fuzz: .venv/tools
	$(BIN)/python benchmarks/fuzz.py 600

mutants: .venv/tools
	$(BIN)/python -m pip install -q --upgrade --target .venv/mutmut mutmut==3.10.0
	PYTHONPATH=.venv/mutmut $(BIN)/python benchmarks/mutation.py .venv/mutants.log

benchmark: .venv/tools
	$(BIN)/python benchmarks/frontier.py
	$(BIN)/python benchmarks/grids.py
	$(BIN)/python benchmarks/solvers.py
	$(BIN)/python benchmarks/sets.py
	$(BIN)/python benchmarks/measures.py
	$(BIN)/python benchmarks/scale.py
	$(BIN)/python benchmarks/stopping.py

# It searches again for each stored matrix, and replaces a table only when all of it is found.
ingredients: .venv/product
	$(BIN)/python benchmarks/ingredients.py

# It starts from the shipped atlas, so no cell gets worse. GRID=--no-atlas starts from nothing.
atlas: .venv/product
	$(BIN)/pcdp grid --n 3:256 --m 2:255 --store atlas.db --budget $(BUDGET) --time-limit 120 $(GRID)
	$(BIN)/pcdp grid --n 29:47 --m 3 --store atlas.db --time-limit 6000 $(GRID)
	$(BIN)/pcdp table --store atlas.db --format atlas -o instances/atlas.jsonl
	$(BIN)/pcdp table -o docs/atlas.svg

gap-names:
	gap -q -A benchmarks/gap_names.g </dev/null >instances/gap-names.new
	mv instances/gap-names.new instances/gap-names.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	touch $@ .venv/product
