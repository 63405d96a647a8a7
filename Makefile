PYTHON ?= python3
BIN := .venv/bin
CDK := node_modules/.bin/cdk
EMULATE := tests/sales/emulate/node_modules/.bin/emulate
PROVIDER := tests/accounts/provider/node_modules/oidc-provider
# setuptools warns of folders that are named like our packages, and the checkout's top has none.
PIP := $(BIN)/python -W "ignore:Editable installation" -m pip install --disable-pip-version-check
STAGE ?= prod
API_TYPES := .build/openapi.d.ts
PYTEST := $(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 --check-permissions

.PHONY: install demo test stress check format bench synth doctor bootstrap diff deploy smoke rehearse

# Only doctor, bootstrap, diff and deploy have any business with an AWS account.
demo test stress bench synth smoke rehearse: export AWS_EC2_METADATA_DISABLED := true

install: .venv/installed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Safelight needs Python 3.11 or later: make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv

# Safelight and what it runs on, at the pinned versions. The CDK and the tools are most of a full install.
.venv/runnable: pyproject.toml requirements/dev.txt | $(BIN)/pip
	@echo "Installing Safelight and its libraries in .venv"
	@$(PIP) --quiet --constraint requirements/dev.txt --upgrade pip
	@$(PIP) --constraint requirements/dev.txt --editable .
	@touch $@

.venv/installed: pyproject.toml requirements/dev.txt | $(BIN)/pip
	@echo "Installing Safelight, the CDK and the tools for development in .venv"
	@$(PIP) --quiet --constraint requirements/dev.txt --upgrade pip
	@$(PIP) --requirement requirements/dev.txt
	@$(PIP) --quiet --no-deps --editable .
	@touch .venv/runnable $@

demo: .venv/runnable
	@exec $(BIN)/safelight demo $(if $(PHOTOS),"$(PHOTOS)") $(if $(PORT),--port $(PORT))

test: install
	$(PYTEST) --dist loadfile --no-loadscope-reorder -m "not slow"

stress: install $(EMULATE) $(PROVIDER)
	$(PYTEST) -m slow

check: install $(API_TYPES)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/biome ci
	$(BIN)/python -m tests.scripts.type_check

format: install $(CDK)
	$(BIN)/ruff check --fix
	$(BIN)/ruff format
	node_modules/.bin/biome check --write

bench: install
	$(BIN)/python -m bench $(ONLY)

$(CDK): package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@

$(API_TYPES): functions/delivery/static/openapi.json $(CDK)
	node_modules/.bin/openapi-typescript $< --output $@ --default-non-nullable=false

$(EMULATE): tests/sales/emulate/package.json
$(PROVIDER): tests/accounts/provider/package.json
$(EMULATE) $(PROVIDER):
	npm install --prefix $(firstword $(subst /node_modules, ,$@)) --no-package-lock --no-audit --no-fund --ignore-scripts
	@touch $@

# cdk-nag is part of every synthesis.
synth: install $(CDK)
	$(CDK) synth --quiet --no-notices --context stage=$(STAGE)
	$(BIN)/cfn-lint cdk.out/Safelight-$(STAGE).template.json

doctor: .venv/runnable
	@$(BIN)/safelight doctor --stage $(STAGE)

bootstrap diff deploy: install $(CDK)
	$(CDK) $@ --context stage=$(STAGE)

smoke: install
	$(if $(and $(SMOKE_URL),$(SMOKE_OPERATOR_KEY)),,$(error Set SMOKE_URL and SMOKE_OPERATOR_KEY to what `safelight init` printed))
	$(BIN)/pytest --verbose tests/smoke

rehearse: install $(CDK)
	$(BIN)/pytest --verbose rehearsal
