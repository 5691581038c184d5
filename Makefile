PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint bench clean

demo: $(VENV)/.with-demo
	$(BIN)/contest-robot demo --out var/demo $(if $(CONTEST),--contest $(CONTEST))

test: $(VENV)/.with-test
	$(BIN)/pytest -n 2

lint: $(VENV)/.with-lint $(VENV)/.with-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.with-bench
	$(BIN)/python -m bench $(ONLY)

clean:
	rm -rf $(VENV) .venv-* var/demo var/bench

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[$*]"
	$(BIN)/python -m compileall -q robot
	touch $@
