# Set-up only: the work is in the Snakefile and the tests.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: all test lock

all: .venv/ready
	@$(BIN)/lifeaudit replicate

test: .venv/ready
	$(BIN)/python -m pytest -n 2 --dist loadfile

.venv/ready: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lifeaudit needs Python 3.11 or later: run make PYTHON=python3.11")'
	if command -v uv >/dev/null; then \
	    uv venv --quiet --allow-existing --python "$$(command -v $(PYTHON))" .venv && \
	    install="uv pip install --quiet --compile-bytecode --python $(BIN)/python"; \
	else \
	    $(PYTHON) -m venv .venv && install="$(BIN)/python -m pip install --quiet"; \
	fi && \
	$$install --no-deps -r requirements.lock && \
	$$install --no-deps --no-build-isolation -e .
	@$(BIN)/python -m compileall -q src
	@touch $@

lock:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
	    --extra slurm --group dev pyproject.toml -o requirements.lock
