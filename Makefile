PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
KERNELS := $(wildcard search/kernels/*)

.PHONY: demo test lint verify benchmark clean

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
	$(BIN)/clang-format --dry-run --Werror $(KERNELS)

verify: $(INSTALLED)
	$(BIN)/stopset verify --time-limit 1800 solutions
	$(BIN)/pytest -m slow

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
	rm -rf .venv build
