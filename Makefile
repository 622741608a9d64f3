GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

PREFIX ?= /usr/local
FUZZTIME ?= 1m

# The newest tag, as 1.2.0, or three commits later as 1.2.0+3.g1a2b3c4.
ifndef VERSION
VERSION := $(shell git describe --tags --match 'v[0-9]*' --always --dirty=.dirty 2>/dev/null | \
	sed -E 's/^[0-9a-f]/0.0.0+g&/; s/^v//; s/-([0-9]+)-g/+\1.g/')
VERSION := $(or $(VERSION),0.0.0-devel)
endif

# Only bash expands the tilde in PREFIX=~/.local.
root = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))
completions := bash-completion/completions/dslist zsh/site-functions/_dslist fish/vendor_completions.d/dslist.fish
release := go run ./internal/release -version '$(VERSION)'

export CGO_ENABLED := 0

.PHONY: build install uninstall dist test test-long race fuzz bench lint cross clean

build:
	go build -ldflags '-X dslist/internal/cli.version=$(VERSION)' -o bin/dslist .

install: build
	rm -rf bin/share
	$(release) share bin/share
	mkdir -p "$(root)/bin"
	install -m 755 bin/dslist "$(root)/bin/dslist"
	@set -e; for file in $$(cd bin && find share -type f); do \
		mkdir -p "$(root)/$${file%/*}"; install -m 644 "bin/$$file" "$(root)/$$file"; \
	done

uninstall:
	rm -f "$(root)/bin/dslist" "$(root)"/share/man/man1/dslist.1 "$(root)"/share/man/man1/dslist-*.1
	rm -f $(foreach file,$(completions),"$(root)/share/$(file)")

dist:
	rm -rf dist
	$(release) dist dist $(TARGETS)

test:
	@command -v cckdcdsk >/dev/null || echo "Hercules is not installed: the tests that it judges are skipped."
	go test ./...

test-long:
	go test -tags long -timeout 3h ./...

race:
	CGO_ENABLED=1 go test -race -timeout 1h ./...

# Go fuzzes one target at a time. A failure does not keep the others from their turn.
fuzz:
	@failed=; for target in $$(grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z0-9_]*' . | sed 's|/[^/]*:func |:|' | grep -E '$(or $(FUZZ),.)' | sort); do \
		echo "== $$target"; \
		go test "$${target%:*}" -run '^$$' -fuzz "^$${target#*:}$$" -fuzztime $(FUZZTIME) || failed="$$failed $$target"; \
	done; test -z "$$failed" || { echo "failed:$$failed"; exit 1; }

bench: build
	go run ./internal/bench $(BENCHFLAGS)

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go vet -tags long ./...
	go run $(GOLANGCI_LINT) run ./...

# With -trimpath, what is compiled here serves dist too.
cross:
	GOOS=darwin GOARCH=arm64 go vet -trimpath -tags long ./...
	GOOS=windows GOARCH=amd64 go vet -trimpath -tags long ./...

clean:
	rm -rf bin dist
