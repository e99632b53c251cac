PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# Slow, and about rules more than queries, so not repeated on PostgreSQL.
SQLITE_ONLY := certification/test_workflow_table.py rooms/test_message.py rooms/test_readings.py
# The matrices are small, and idle BLAS threads would spin on the other test process's core.
test mutation: export OPENBLAS_NUM_THREADS = 1
# The tests start dozens of processes, which should not each compile the source again.
test: export PYTHONDONTWRITEBYTECODE =

.PHONY: demo test lint mutation translations

demo: .venv/product translations
	$(BIN)/emicert demo --port $(PORT)

test: .venv/tools translations
	$(BIN)/python -m pytest -q -n 2 --dist loadfile --no-loadscope-reorder
	$(BIN)/python -m tests.on_postgres -q -n 2 $(addprefix --ignore tests/,$(SQLITE_ONLY))

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutation: .venv/tools translations
	$(BIN)/python -m tests.mutation

translations: .venv/product
	@$(BIN)/python -m emicert.translations compile

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("emicert needs Python 3.11 or later: set PYTHON.")'
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e . polib
	touch $@

.venv/tools: .venv/product
	$(BIN)/python -m pip install -q -c constraints.txt -e '.[dev]'
	touch $@
