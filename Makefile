GOLANGCI_LINT_VERSION := v2.15.0
BUILDIFIER_VERSION := v0.0.0-20260904073137-eaa4d125b423
GAZELLE_VERSION := v0.47.0

CACHE := $(CURDIR)/.cache
GOLANGCI_LINT := $(CACHE)/$(GOLANGCI_LINT_VERSION)/golangci-lint
BUILDIFIER := $(CACHE)/$(BUILDIFIER_VERSION)/buildifier
GAZELLE := $(CACHE)/$(GAZELLE_VERSION)/gazelle
PROTOC_GEN_GO := $(CACHE)/protoc-gen-go
PROTOC := protoc --plugin=$(PROTOC_GEN_GO) --go_opt=paths=source_relative proto/*.proto
RELEASE_FLAGS := -buildvcs=false -ldflags='-s -w -buildid='

# The Bazel rules build the checker with these settings. Sharing them compiles each package once.
export CGO_ENABLED := 0
export GOFLAGS := $(shell go env GOFLAGS 2>/dev/null) -trimpath

.PHONY: build example bootstrap setup test lint linters lint-format lint-go lint-starlark lint-generated lint-build-files generate build-files dist

build:
	go build ./tools/sparkcheck

example:
	tools/setup bazel z3 cvc5
	bazel build //...:spark_check
	@cat bazel-bin/examples/autopilot/spark_check.spark/report.txt

# Bazel builds the checker with rules_go, and that checker must verify the example.
bootstrap:
	tools/setup bazel z3 cvc5
	tools/setup --unpack bazel-skylib
	bazel build //tools/sparkcheck
	bazel-bin/tools/sparkcheck/sparkcheck_/sparkcheck check --no-cache examples

setup:
	tools/setup bazel z3 cvc5 gnatmake git ip protoc
	tools/setup --unpack nginx bazel-bootstrap-source

# "make lint" runs go vet's analysers.
test: setup
	go test -count=1 -vet=off -timeout 30m ./...

lint: lint-format lint-go lint-starlark lint-generated lint-build-files

linters: $(GOLANGCI_LINT) $(BUILDIFIER) $(GAZELLE)

lint-format:
	@unformatted=$$(gofmt -l aspects examples frontend proto stages tools); \
	test -z "$$unformatted" || { echo "gofmt would change:" $$unformatted; exit 1; }

lint-go: $(GOLANGCI_LINT)
	go vet ./...
	$(GOLANGCI_LINT) run ./...

lint-starlark: $(BUILDIFIER)
	$(BUILDIFIER) -r -mode=check -lint=warn aspects examples tools/rulesgo
	$(BUILDIFIER) -mode=check -lint=warn BUILD.bazel MODULE.bazel WORKSPACE

# The line that names the version of protoc may differ.
lint-generated: $(PROTOC_GEN_GO)
	tools/setup protoc
	rm -rf $(CACHE)/proto && $(PROTOC) --go_out=$(CACHE)
	@diff -ru -x '*.proto' -x '*.bazel' -I '^//.*protoc  *v' proto $(CACHE)/proto || { echo "run: make generate"; exit 1; }

lint-build-files: $(GAZELLE)
	@tools/rulesgo/generate $(GAZELLE) --check || { echo "run: make build-files"; exit 1; }

build-files: $(GAZELLE)
	tools/rulesgo/generate $(GAZELLE)

generate: $(PROTOC_GEN_GO)
	tools/setup protoc
	$(PROTOC) --go_out=.
	go test ./tools/explain -run TestReference -update
	go run ./tools/sparkcheck build-files
	$(MAKE) build-files

# The archive holds the rules and a checker for this platform, and its bytes depend only on theirs.
DIST ?= dist/sparkcheck-$(shell go env GOOS)-$(shell go env GOARCH).tar.gz
dist:
	@mkdir -p $(dir $(DIST))
	set -e; stage=$$(mktemp -d); trap 'rm -rf "$$stage"' EXIT; \
	go build $(RELEASE_FLAGS) -o "$$stage/sparkcheck/prebuilt/sparkcheck" ./tools/sparkcheck; \
	cp --parents BUILD.bazel MODULE.bazel README.md go.mod aspects/*.b* aspects/private/*.b* docs/* "$$stage/sparkcheck"; \
	head -n 1 WORKSPACE > "$$stage/sparkcheck/WORKSPACE"; \
	tar -C "$$stage" --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner --mode=go=rX -cf "$$stage/release.tar" sparkcheck; \
	gzip -n "$$stage/release.tar"; mv "$$stage/release.tar.gz" $(DIST)

$(GOLANGCI_LINT):
	GOBIN=$(@D) go install -ldflags='-s -w' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

$(BUILDIFIER):
	GOBIN=$(@D) go install github.com/bazelbuild/buildtools/buildifier@$(BUILDIFIER_VERSION)

$(GAZELLE):
	GOBIN=$(@D) go install github.com/bazelbuild/bazel-gazelle/cmd/gazelle@$(GAZELLE_VERSION)

$(PROTOC_GEN_GO): go.mod
	go build -o $@ google.golang.org/protobuf/cmd/protoc-gen-go
