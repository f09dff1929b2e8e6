PYTHON ?= python3
BIN := .venv/bin
SOURCES := extract pipelines checks warehouse
PYTEST := $(BIN)/pytest -q -n auto --dist loadfile

.PHONY: all quick test test-lowest lint golden accuracy bench docs specimens

all: .venv/.installed
	$(BIN)/gearhouse sync
	$(BIN)/gearhouse select --catalog gsm-rxo-tr --n1-rpm 1450 --n2-rpm 150 --torque-nm 3000

.venv/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[ocr,cluster,web,dev]"
	$(BIN)/python -m compileall -q gearhouse $(SOURCES)
	touch $@

# The oldest DuckDB that must be able to run the stored macros, kept apart from ours.
.venv/oldest-duckdb: | .venv/.installed
	$(BIN)/python -m pip install --quiet --no-deps --target $@ duckdb==1.4.2

# The tests start many processes, and each would compile a changed source anew where Python may not write bytecode.
quick: .venv/.installed
	$(BIN)/python -m compileall -q gearhouse $(SOURCES)
	$(PYTEST) -m "not slow"

test: .venv/.installed .venv/oldest-duckdb
	$(BIN)/python -m compileall -q gearhouse $(SOURCES)
	$(PYTEST)

# The oldest versions that pyproject.toml admits, on the tests that touch each library.
test-lowest: .venv/.installed
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct -e ".[ocr,web]"
	$(BIN)/uv pip install --quiet --python build/lowest pytest pytest-xdist httpx reportlab
	build/lowest/bin/pytest -q -n auto --dist loadfile tests/pipelines/library tests/checks/test_own_suites.py \
		tests/extract/scan tests/gearhouse/web/test_http.py

# mypy must see the folders under the names they install as.
lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typing && mkdir -p build/typing/gearhouse
	for path in gearhouse/* $(SOURCES); do ln -s "$(CURDIR)/$$path" build/typing/gearhouse/; done
	cd build/typing && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p gearhouse

golden: .venv/.installed
	$(BIN)/python -m tests.golden

accuracy: .venv/.installed
	$(BIN)/python -m benchmarks.accuracy
	$(BIN)/python -m benchmarks.fresh

bench: .venv/.installed
	$(BIN)/python -m compileall -q gearhouse $(SOURCES)
	$(BIN)/python -m benchmarks.speed

docs: .venv/.installed
	$(BIN)/python docs/generate.py

specimens: .venv/.installed
	$(BIN)/python -m tests.specimens
