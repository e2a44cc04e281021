# HiGHS compiles for some minutes, once per Cargo profile, so every target uses the release one.
# FEATURES=cbc adds `--engine cbc-mip`.
FEATURES ?=
CARGO_FLAGS = --release --locked --features "$(FEATURES)"

.PHONY: demo build install test lint bench check-bench microbench setup

demo: setup
	cargo run $(CARGO_FLAGS) --bin haulcut -- solve instances/harbour.json

build: setup
	cargo build $(CARGO_FLAGS)

install: setup
	cargo install --locked --features "$(FEATURES)" --path .

# TESTS="--test cli" runs only some of the tests.
test: setup
	cargo test $(CARGO_FLAGS) $(TESTS)

lint: setup
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc $(CARGO_FLAGS) --no-deps

# BASE=path/to/haulcut adds another build. BENCH takes the options of `python -m benches --help`.
BENCH ?= --peers
PYTHON = target/python/bin/python
BINARY = $(or $(CARGO_TARGET_DIR),target)/release/haulcut

bench: build $(PYTHON)
	$(PYTHON) -m benches haulcut=$(BINARY) $(if $(BASE),base=$(BASE)) $(BENCH)

# Any build will do, also that of the tests.
check-bench: $(BINARY) $(PYTHON)
	$(PYTHON) -m ruff check --no-cache benches
	$(PYTHON) -m ruff format --no-cache --check benches
	$(PYTHON) -m mypy --config-file benches/pyproject.toml --cache-dir target/mypy benches
	HAULCUT=$(BINARY) $(PYTHON) -m unittest benches.tests.test_bench

$(BINARY):
	$(MAKE) build

$(PYTHON): benches/requirements.txt
	python3 -m venv --clear --copies target/python
	$(PYTHON) -m pip install --quiet -r benches/requirements.txt || { rm -r target/python; exit 1; }

microbench: setup
	cargo bench --locked --bench separators --bench solve

setup:
	@sh scripts/setup.sh $(FEATURES)
