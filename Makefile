PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
KERNELS := $(wildcard search/kernels/*)

.PHONY: demo test lint verify records sanitize dist check-dist benchmark clean

demo: $(INSTALLED)
	mkdir -p build
	$(BIN)/stopset distance golay:24
	$(BIN)/stopset redundancy golay:24 --distance 8 --target 34 -o build/golay.json
	$(BIN)/stopset verify --strict build/golay.json

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(KERNELS)

verify: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal -m slow

records:
	$(PYTHON) docs/records.py

sanitize: $(INSTALLED)
	.ci/sanitize address,undefined
	.ci/sanitize thread

dist: build/frontend/.installed
	rm -rf dist
	build/frontend/bin/python -m build

check-dist: dist
	.ci/check-install dist/*.whl
	.ci/check-install dist/*.tar.gz
	.ci/check-install "git+file://$(CURDIR)"

build/frontend/.installed:
	$(PYTHON) -m venv build/frontend
	build/frontend/bin/pip install --quiet build
	touch $@

# The peer packages have an environment of their own, so that they cannot change our dependencies.
benchmark: $(INSTALLED) build/peer/.installed
	$(BIN)/python -m compileall -q search
	$(BIN)/python benchmarks/run.py --peer-python build/peer/bin/python $(ARGS)

build/peer/.installed:
	$(PYTHON) -m venv build/peer
	build/peer/bin/pip install --quiet codedistance ldpc raptorq zfec
	touch $@

$(INSTALLED): pyproject.toml CMakeLists.txt $(KERNELS)
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable '.[test,lint]'
	touch $@

clean:
	rm -rf .venv build dist
