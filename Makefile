GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

export CGO_ENABLED := 0

.PHONY: build test lint

build:
	go build -o bin/dslist .

test:
	@command -v cckdcdsk >/dev/null || echo "Hercules is not installed: the tests that it judges are skipped."
	go test ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go vet ./...
	go run $(GOLANGCI_LINT) run ./...
