PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
PIP := $(BIN)/pip install --quiet --no-compile
LIST_NEEDS := import tomllib; p = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
  extras = p["optional-dependencies"]; print(*p["dependencies"], *extras["test"], *extras["lint"], sep="\n")
KERNELS := $(shell find search/kernels search/checker -type f)

.PHONY: demo test test-lowest lint verify records standards sanitize dist check-dist benchmark clean

demo: $(INSTALLED)
	mkdir -p build
	$(BIN)/stopset distance golay:24
	$(BIN)/stopset redundancy golay:24 --distance 8 --target 34 -o build/golay.json
	$(BIN)/stopset verify --strict build/golay.json

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal

test-lowest:
	PYTHON=$(PYTHON) .ci/lowest

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(KERNELS)

verify: $(INSTALLED)
	STOPSET_EXAMPLES=100 $(BIN)/pytest -n auto --dist worksteal -m "slow or not slow"

records:
	$(PYTHON) docs/records.py

standards: $(INSTALLED)
	$(BIN)/python docs/standards.py $(ARGS)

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
	build/peer/bin/pip install --quiet codedistance ldpc qldpc raptorq reed-solomon-leopard zfec
	touch $@

# The dependencies are fetched while the kernels compile.
$(INSTALLED): pyproject.toml CMakeLists.txt $(KERNELS)
	$(PYTHON) -m venv .venv
	$(BIN)/python -c '$(LIST_NEEDS)' > .venv/needs.txt
	$(PIP) --requirement .venv/needs.txt & $(PIP) --no-deps --editable . && wait $$!
	touch $@

clean:
	rm -rf .venv build dist
